version: 1
name: "ridge"
duration: 600
seed: 18446744073709551615
time_step: 0.2
area:
  size: [400, 300]
  origin:
    lat: 47.55
    lon: 9.3
  keep_out:
    - circle:
        center: [150, 200]
        radius: 20
    - polygon:
        - [0, 300]
        - [0, 260]
        - [40, 300]
target:
  - gaussian:
      mean: [60, 70]
      sigma: [20, 10]
    weight: 2
  - gaussian:
      mean:
        lat: 47.5518
        lon: 9.304
      cov:
        - [900, 300]
        - [300, 400]
    weight: 1
  - uniform: {}
    weight: 0.5
  - grid:
      - [0, 1, 0]
      - [0, 2, 4]
    weight: 1
  - samples:
      - [120, 250]
      - [130, 240]
    weight: 0.1
agents:
  - name: "scout"
    dynamics: "double_integrator"
    max_speed: 10
    max_accel: [3, 2]
    start:
      - [200, 40]
      - [220, 40]
    altitude: 20
    altitude_step: 10
    position_noise: 0.25
    sensor:
      radius: 15
      detection: 0.9
    battery:
      endurance: 900
      recharge: 300
      reserve: 0.2
      idle: 0.5
      charge: 0.8
    count: 2
  - name: "wing"
    dynamics: "dubins"
    max_speed: 15
    max_turn_rate: 0.6
    start: [300, 150]
    heading: [180]
    altitude: 60
    altitude_step: 0
    count: 1
  - name: "cart"
    dynamics: "unicycle"
    max_speed: 4
    max_turn_rate: 1
    start: [60, 150]
    heading: [90]
    altitude: 5
    altitude_step: 0
    count: 1
  - name: "spare"
    dynamics: "single_integrator"
    max_speed: 6
    start: [100, 100]
    altitude: 45
    altitude_step: 0
    count: 1
planner:
  method: "smc"
  source: "deficit"
  modes: [4, 3]
  horizon: 20
  iterations: 15
  align: false
comms:
  scheme: "range_limited"
  period: 2
  range: 120
  bandwidth: 8000
  patience: 30
  loss: 0.2
  burst:
    good: 30
    bad: 5
    loss: 0.9
  latency: 0.3
  jitter: 0.1
  reorder: 0.01
  duplicate: 0.02
  one_way:
    - from: "wing"
      to: ["scout-1", "scout-2"]
  jammed:
    - circle:
        center: [200, 150]
        radius: 30
    - polygon:
        - [400, 0]
        - [340, 0]
        - [400, 60]
safety:
  separation: 5
  clearance: 1
  timeout: 8
wind:
  velocity: [2, -1]
  gust: 0.5
events:
  - at: 50
    join: "spare"
  - at: 100
    kill: "scout-2"
  - at: 150
    restart: "scout-2"
  - at: 160
    kill: coordinator
  - at: 170
    restart: coordinator
  - at: 200
    partition:
      - "wing"
      - ["scout-1", "scout-2"]
  - at: 300
    heal: true
  - at: 310
    send: "pause"
    agent: "cart-1"
    via: "scout-1"
  - at: 320
    send: "resume"
  - at: 330
    target:
      - gaussian:
          mean: [300, 100]
          sigma: 30
        weight: 1
  - at: 340
    target: mission
  - at: 350
    keep_out:
      - polygon:
          - [0, 0]
          - [30, 0]
          - [0, 30]
  - at: 360
    keep_out: []
  - at: 370
    keep_out: mission
  - at: 500
    send: "recall"
  - at: 580
    send: "land"
  - at: 590
    send: "stop"
hosts:
  - "pi@rover-1.example.org"
  - ssh: "mast"
    address: "2001:db8::7"
    port: 7500
    agents: ["wing", "scout-1"]
    program: "bin/ergoswarm-agent"
stations:
  - position: [210, 80]
    slots: 2
    rate: 1.5
  - position: [250, 250]
    slots: 1
    rate: 1
    route:
      - [350, 250]
    speed: 1
coordinator:
  bands:
    - agents: "wing"
      longer_than: 500
      outside: 0.04
      sharp: true
    - agents: ["scout-1", "scout-2"]
      shorter_than: 500
      outside: 0.02
      sharp: false
    - agents: "cart"
      weights: [1, 1, 1, 1, 0.25, 0.25, 0.25, 0.25, 0, 0, 0, 0]
  recharge: true
  min_active: 2
