name: beacon
duration: 300
area: {size: [200, 200]}
agents: [{count: 2, max_speed: 5, start: [[20, 20], [180, 20]], sensor: {radius: 40}}]
planner: {modes: 8}
comms: {scheme: none, period: 2}
search:
  hidden: 1
  localize: {readings: bearing, false_alarm: 0.1, noise: 45, interval: 2}
