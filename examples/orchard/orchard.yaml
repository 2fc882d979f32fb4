# A made-up place on the Earth: an L-shaped orchard with a pond, a barn and a mast.
#   ergoswarm check examples/orchard/orchard.yaml
#   ergoswarm sim examples/orchard/orchard.yaml -o runs/orchard
name: orchard
duration: 300
area:
  file: orchard.geojson
  where: {use: survey} # the features that make the outline
  keep_out:
    - {file: orchard.geojson, where: {use: building}}
    - {circle: {center: {lat: 47.5507, lon: 9.3032}, radius: 15}}
agents:
  - name: drone
    count: 4
    dynamics: double_integrator
    max_speed: 6
    max_accel: 3
    start: [[20, 15], [30, 15], [40, 15], [50, 15]]
    sensor: {radius: 8}
  - {name: wing, dynamics: dubins, max_speed: 12, max_turn_rate: 1, sensor: {radius: 12}}
safety: {separation: 5, clearance: 2}
wind: {velocity: [1.5, 0], gust: 0.3}
