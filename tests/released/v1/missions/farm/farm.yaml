name: farm
duration: 60
area:
  file: farm.geojson
  where: {use: field}
  crs: local
  swap_axes: false
  close_lines: true
  keep_out: [{file: farm.geojson, crs: local, where: {use: [barn]}}]
target:
  - {file: prior.asc, stretch: true, invert: true, origin: north, weight: 2}
  - {file: sightings.csv, as: points, columns: {x: east, y: north, weight: count}, smooth: 5}
  - {file: farm.geojson, crs: local, where: {use: bed}, property: share, per: polygon}
agents:
  - {name: plane, max_speed: 10, start: [100, 50], sensor: {radius: 20}}
  - {name: rover, count: 2, max_speed: 2, start: [[20, 50], [180, 50]], sensor: {radius: 2}}
planner: {modes: [4, 3]}
coordinator: {bands: {file: learned.yaml}}
