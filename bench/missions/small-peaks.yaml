# As many peaks as agents, each finer than the planner's shortest wave.
duration: 200
area: {size: [200, 200]}
target:
  - {gaussian: {mean: [30, 40], sigma: 8}}
  - {gaussian: {mean: [100, 25], sigma: 8}}
  - {gaussian: {mean: [170, 50], sigma: 8}}
  - {gaussian: {mean: [65, 95], sigma: 8}}
  - {gaussian: {mean: [135, 105], sigma: 8}}
  - {gaussian: {mean: [25, 160], sigma: 8}}
  - {gaussian: {mean: [95, 170], sigma: 8}}
  - {gaussian: {mean: [175, 165], sigma: 8}}
agents: [{name: scout, count: 8, max_speed: 10}]
