# A search from the place last seen. The prior is given with --set 'target=[{file: MAP.npy}]'.
duration: 2000
area: {size: [3600, 3600]}
agents: [{count: 5, max_speed: 10, start: [1800, 1800], sensor: {radius: 33.1}}]
search: {}
