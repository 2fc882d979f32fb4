# The three peaks, moved to the same places in a field four times as long as it is wide.
duration: 200
area: {size: [400, 100]}
target:
  - {gaussian: {mean: [120, 35], sigma: 20}, weight: 0.5}
  - {gaussian: {mean: [280, 25], sigma: 12}, weight: 0.2}
  - {gaussian: {mean: [240, 75], sigma: 16}, weight: 0.3}
agents: [{name: scout, count: 8, max_speed: 10}]
