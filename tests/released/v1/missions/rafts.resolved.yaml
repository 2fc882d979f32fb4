version: 1
name: "rafts"
duration: 900
seed: 1
time_step: 0.1
area:
  size: [600, 400]
  origin:
    lat: -33.9
    lon: 151.3
target:
  - uniform: {}
    weight: 1
agents:
  - name: "drone"
    dynamics: "double_integrator"
    max_speed: 8
    max_accel: 1.5
    start:
      - [50, 50]
      - [50, 80]
    altitude: 30
    altitude_step: 5
    position_noise: 0.3
    sensor:
      radius: 25
      detection: 0.8
      detector: ["tcp://127.0.0.1:7700", "tcp://127.0.0.1:7701"]
    count: 2
    vehicle:
      mavlink: ["udp://127.0.0.1:14540", "serial_flowcontrol:///dev/serial0:921600"]
      system: [3, 4]
      signing_key: "/etc/ergoswarm/mavlink.key"
      team_timeout: 120
      operator_timeout: 300
planner:
  method: "hedac"
  source: "exponential"
  modes: [12, 8]
  iterations: 12
  align: false
comms:
  scheme: "all_to_all"
  period: 5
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
wind:
  velocity: [2, 0]
  gust: 0
events: []
hosts: []
stations: []
search:
  drift: [0.1, 0.2]
  leeway: 0.05
  spread: 0.5
  stale: 600
  hidden:
    - [300, 200]
    - [400, 100]
