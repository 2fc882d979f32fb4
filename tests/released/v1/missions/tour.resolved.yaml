version: 1
name: "tour"
duration: 60
seed: 1
time_step: 0.05
area:
  size: [40, 30, 10]
target:
  - uniform: {}
    weight: 1
agents:
  - name: "drone"
    dynamics: "single_integrator"
    max_speed: 5
    start: [5, 5, 2]
    count: 1
    goal: [35, 25, 2]
planner:
  method: "horizon"
  modes: 3
  iterations: 12
  align: true
comms:
  scheme: "all_to_all"
  period: 1
  loss: 0
  latency: 0
  jitter: 0
  reorder: 0
  duplicate: 0
  one_way: []
  jammed: []
safety:
  separation: 0
  clearance: 0
  timeout: 10
events: []
hosts: []
stations: []
plan:
  metric: "fourier"
  optimizer: "nlp"
  minimize: "energy"
  bound: 0.05
  steps: 30
  bandwidth: 3
  iterations: 5000
  starts: 2
  barrier_rate: 0.4
  candidates: 1
  disturbance: 0.5
  waypoints: 20
