# A plain mission to start from, and the one that docs/experiments.md sweeps.
#   ergoswarm sim examples/hot-spots.yaml -o runs/hot-spots
name: hot-spots
duration: 150 # seconds
area:
  size: [240, 180] # metres east and north
target: # where to spend time: layers, summed by weight
  - {gaussian: {mean: [50, 125], sigma: 18}, weight: 2}
  - {gaussian: {mean: [185, 130], sigma: 14}}
  - {gaussian: {mean: [135, 45], sigma: [24, 12]}, weight: 2}
agents:
  - {name: scout, count: 6, max_speed: 10, start: random}
