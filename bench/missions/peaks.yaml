# The mission of most coverage figures.
duration: 200
area: {size: [200, 200]}
target:
  - {gaussian: {mean: [60, 70], sigma: 20}, weight: 0.5}
  - {gaussian: {mean: [140, 50], sigma: 12}, weight: 0.2}
  - {gaussian: {mean: [120, 150], sigma: 16}, weight: 0.3}
agents: [{name: scout, count: 8, max_speed: 10}]
