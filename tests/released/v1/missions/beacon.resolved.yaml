version: 1
name: "beacon"
duration: 300
seed: 1
time_step: 0.1
area:
  size: [200, 200]
target:
  - uniform: {}
    weight: 1
agents:
  - name: "agent"
    dynamics: "single_integrator"
    max_speed: 5
    start:
      - [20, 20]
      - [180, 20]
    sensor:
      radius: 40
      detection: 1
    count: 2
planner:
  method: "horizon"
  modes: 8
  iterations: 12
  align: false
comms:
  scheme: "none"
  period: 2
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
search:
  leeway: 0
  spread: 0
  hidden: 1
  localize:
    readings: "bearing"
    false_alarm: 0.1
    noise: 45
    interval: 2
