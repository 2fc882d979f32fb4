name: rafts
duration: 900
area: {size: [600, 400], origin: {lat: -33.9, lon: 151.3}}
wind: {velocity: [2, 0]}
agents:
  - name: drone
    count: 2
    max_speed: 8
    start: [[50, 50], [50, 80]]
    altitude: 30
    altitude_step: 5
    sensor: {radius: 25, detection: 0.8, detector: ["tcp://127.0.0.1:7700", "tcp://127.0.0.1:7701"]}
    vehicle:
      mavlink: ["udp://127.0.0.1:14540", "serial_flowcontrol:///dev/serial0:921600"]
      system: [3, 4]
      signing_key: /etc/ergoswarm/mavlink.key
      team_timeout: 120
      operator_timeout: 300
planner: {method: hedac, source: exponential, modes: [12, 8]}
comms: {period: 5}
search: {drift: [0.1, 0.2], leeway: 0.05, spread: 0.5, stale: 600, hidden: [[300, 200], [400, 100]]}
