# Floor robots on an occupancy map, which is given with --set area.file=MAP.yaml.
duration: 600
agents: [{count: 4, max_speed: 1, max_accel: 1, max_turn_rate: 2, sensor: {radius: 1}}]
