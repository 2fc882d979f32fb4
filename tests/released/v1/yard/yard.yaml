name: yard
duration: 10
time_step: 0.2
area: {size: [20, 12]}
agents:
  - {name: rover, max_speed: 1, start: [3, 4], sensor: {radius: 2, detector: "tcp://127.0.0.1:7700"}, vehicle: {bridge: "tcp://127.0.0.1:7600"}}
  - {name: ghost, max_speed: 1, start: [6, 4], sensor: {radius: 2}}
planner: {modes: [4, 3]}
comms: {scheme: stigmergic, range: 10, period: 1}
search: {}
