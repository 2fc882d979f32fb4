name: patrol
duration: 90
time_step: 0.5
area: {size: [120, 80], origin: {lat: 47.55, lon: 9.3}, keep_out: [{polygon: [[55, 60], [65, 60], [65, 70], [55, 70]]}]}
target: [{gaussian: {mean: [40, 40], sigma: 15}}, {uniform: {}}]
agents:
  - {name: scout, count: 2, max_speed: 4, start: [[20, 20], [40, 20]], sensor: {radius: 10}, battery: {endurance: 120, recharge: 20, charge: 0.7}}
  - {name: cart, dynamics: unicycle, max_speed: 2, max_turn_rate: 1, start: [100, 40], heading: 270, sensor: {radius: 2}}
planner: {modes: [4, 3]}
comms: {scheme: range_limited, range: 150, period: 2}
safety: {separation: 2}
stations: [{position: [60, 20], slots: 1}]
coordinator: {bands: auto, min_active: 1}
events: [{at: 10, kill: cart-1}, {at: 14, restart: cart-1}]
hosts: [{ssh: rover-1, address: 127.0.0.1}]
