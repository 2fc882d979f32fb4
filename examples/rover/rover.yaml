# A rover behind a bridge, with a simulated teammate. docs/bridge.md has the steps.
name: yard
duration: 120
area:
  size: [20, 12]
  keep_out: [{circle: {center: [10, 6], radius: 2}}]
safety: {clearance: 0.5, separation: 1.5}
agents:
  - {name: rover, max_speed: 1, start: [2, 2], vehicle: {bridge: "tcp://127.0.0.1:7600"}}
  - {name: ghost, max_speed: 1, start: [18, 10]}
