# A strip 85 m wide, along the diagonal of a square.
duration: 500
area:
  size: [1000, 1000]
  keep_out:
    - {polygon: [[0, 60], [940, 1000], [0, 1000]]}
    - {polygon: [[60, 0], [1000, 0], [1000, 940]]}
agents: [{count: 4, max_speed: 10, sensor: {radius: 8}}]
