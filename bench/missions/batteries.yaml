# The three peaks for a working day, with six agents that share two slots.
duration: 28800
area: {size: [200, 200]}
target:
  - {gaussian: {mean: [60, 70], sigma: 20}, weight: 0.5}
  - {gaussian: {mean: [140, 50], sigma: 12}, weight: 0.2}
  - {gaussian: {mean: [120, 150], sigma: 16}, weight: 0.3}
agents:
  - {name: scout, count: 6, max_speed: 10, battery: {endurance: 900, recharge: 300, reserve: 0.15}}
stations: [{position: [0, 0], slots: 2}]
coordinator: {min_active: 3}
comms: {loss: 0.3}
