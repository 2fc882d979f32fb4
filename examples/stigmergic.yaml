# Slow ground robots with no radio. Each leaves its records at the places it passes, and reads those
# that others have left nearby.
#   ergoswarm sim examples/stigmergic.yaml -o runs/stigmergic
name: stigmergic
duration: 400
area:
  size: [12, 8]
target:
  - grid: # densities in equal cells; the first row is the southernmost
      - [4, 4, 1, 0]
      - [1, 1, 1, 0]
      - [0, 1, 4, 4]
agents:
  - {name: rover, count: 5, max_speed: 0.3, start: [0.5, 7.5]}
comms:
  scheme: stigmergic
  range: 1.5 # metres within which a record can be read
