# A search changes course. The operator reaches one scout only, and the rest learn each command from
# their neighbours: a new lead to follow, a landing zone to keep out of, and the recall.
#   ergoswarm sim examples/change-of-plan.yaml -o runs/change-of-plan
name: change-of-plan
duration: 360
area:
  size: [300, 200]
target:
  - {gaussian: {mean: [90, 110], sigma: 35}}
agents:
  - {name: scout, count: 5, max_speed: 8}
comms:
  scheme: range_limited
  range: 120 # metres
safety: {separation: 4}
events:
  - {at: 100, via: scout-1, target: [{gaussian: {mean: [210, 100], sigma: 30}}]}
  - {at: 180, via: scout-1, keep_out: [{circle: {center: [200, 90], radius: 22}}]}
  - {at: 310, via: scout-1, send: recall}
