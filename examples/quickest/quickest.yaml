# For `ergoswarm plan`: the quickest survey by two drones that end where they began.
# Their waypoint files hold no timing. To fly those, add `altitude_step: 10`, which keeps them apart.
name: quickest
area:
  size: [300, 200]
  origin: {lat: 47.3972, lon: 8.5445}
  keep_out: [{circle: {center: [150, 100], radius: 25}}]
target:
  - {gaussian: {mean: [230, 140], sigma: 25}}
  - {uniform: {}}
safety: {clearance: 5, separation: 10}
agents:
  - name: drone
    count: 2
    dynamics: double_integrator
    max_speed: 10
    max_accel: 2
    altitude: 40
    start: [[20, 20], [40, 20]]
    goal: start
plan: {minimize: time, bound: 0.005}
