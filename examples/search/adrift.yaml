# Three life rafts drift from where a boat went down, with the current and 3% of the wind.
name: adrift
duration: 1200
time_step: 0.5
area: {size: [4000, 3000]}
target:
  - {gaussian: {mean: [900, 1100], sigma: 350}}
wind: {velocity: [5, 5]}
agents:
  - name: plane
    count: 2
    dynamics: dubins
    max_speed: 20
    max_turn_rate: 0.4
    start: [[3600, 400], [3600, 600]]
    sensor: {radius: 60, detection: 0.8}
search:
  drift: [1.2, 0.4]
  leeway: 0.03
  spread: 2
  hidden: 3
