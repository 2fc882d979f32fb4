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
  - {name: drone, count: 4, max_speed: 6, start: [[20, 15], [30, 15], [40, 15], [50, 15]]}
