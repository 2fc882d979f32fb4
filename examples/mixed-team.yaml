# Two kinds of agent that share the spectrum between them. docs/bands.md compares ways to do so.
#   ergoswarm sim examples/mixed-team.yaml -o runs/mixed-team
name: mixed-team
duration: 400
area:
  size: [600, 600]
target:
  - {gaussian: {mean: [190, 390], sigma: 75}, weight: 3}
  - {gaussian: {mean: [450, 430], sigma: 25}}
  - {gaussian: {mean: [400, 160], sigma: [55, 25]}, weight: 1.5}
agents:
  - name: plane # fast, wide and coarse: it cannot turn in less than 50 m
    count: 3
    dynamics: dubins
    max_speed: 20
    max_turn_rate: 0.4
    sensor: {radius: 40, detection: 0.6}
  - name: rover # slow, narrow and precise
    count: 3
    max_speed: 4
    sensor: {radius: 8, detection: 0.95}
coordinator:
  bands: auto # the planes take the long waves, and the rovers the short
