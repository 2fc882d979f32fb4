# For `ergoswarm plan`: from rest to rest across the unit square, covering it evenly on the way.
area: {size: [1, 1]}
agents: [{dynamics: double_integrator, max_accel: [1, 1], max_speed: 10, start: [0.1, 0.1], goal: [0.9, 0.9]}]
planner: {modes: 8}
plan: {minimize: time, bound: 0.01}
