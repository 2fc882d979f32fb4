# Two groups relay news over short-range radios. They are cut off from each other for a minute, in
# which one agent fails. The report plots how far their views drift apart, and how they recover.
#   ergoswarm run examples/split-team.yaml -o runs/split-team --speedup 10
name: split-team
duration: 240
area:
  size: [300, 150]
target:
  - {gaussian: {mean: [70, 75], sigma: 25}}
  - {gaussian: {mean: [220, 75], sigma: [35, 20]}, weight: 2}
agents:
  - {name: west, count: 4, max_speed: 8, start: [0, 75]}
  - {name: east, count: 4, max_speed: 8, start: [300, 75]}
comms:
  scheme: range_limited
  range: 100 # metres
events:
  - {at: 80, partition: [west, east]}
  - {at: 100, kill: east-2}
  - {at: 140, heal: true}
