name: tour
duration: 60
area: {size: [40, 30, 10]}
agents: [{name: drone, max_speed: 5, start: [5, 5, 2], goal: [35, 25, 2]}]
planner: {modes: 3}
plan:
  metric: fourier
  optimizer: nlp
  minimize: energy
  bound: 0.05
  steps: 30
  bandwidth: 3
  iterations: 5000
  starts: 2
  barrier_rate: 0.4
  candidates: 1
  disturbance: 0.5
  waypoints: 20
