# Everything at once, in a made-up valley. Drones and a fixed wing look for three walkers, on
# batteries and over a poor radio. A witness changes the target, a drone crashes and is mended, another
# is lost, and the coordinator is down for five minutes.
#   ergoswarm sim examples/rescue/rescue.yaml -o runs/rescue
#   ergoswarm run examples/rescue/rescue.yaml -o runs/rescue-live --speedup 10 --gateway
name: rescue
duration: 1500
time_step: 0.2
area:
  file: valley.geojson
  where: {use: search}
  keep_out:
    - {file: valley.geojson, where: {use: no-fly}}
    - {circle: {center: {lat: 46.6052, lon: 8.2102}, radius: 35}} # a mast
target:
  - {file: prior.asc, crs: "EPSG:4326"}
search: {hidden: 3}
agents:
  - name: drone
    count: 4
    dynamics: double_integrator
    max_speed: 8
    max_accel: 4
    start: [[60, 70], [75, 70], [90, 70], [105, 70]]
    altitude: 30
    position_noise: 0.3
    sensor: {radius: 12, detection: 0.7}
    battery: {endurance: 700, recharge: 150, reserve: 0.15}
  - name: wing
    dynamics: dubins
    max_speed: 15
    max_turn_rate: 0.8
    start: [200, 120]
    altitude: 60
    sensor: {radius: 25, detection: 0.3}
    battery: {endurance: 1200, recharge: 200, reserve: 0.15}
stations:
  - {position: {lat: 46.6014, lon: 8.2018}, slots: 1}
  - {position: {lat: 46.6038, lon: 8.2088}, slots: 1}
coordinator: {min_active: 2}
comms: {scheme: range_limited, range: 300, loss: 0.3, latency: 0.2}
safety: {separation: 5, clearance: 3}
wind: {velocity: [1.5, 0.5], gust: 0.3}
events:
  - {at: 300, kill: drone-2}
  - {at: 380, restart: drone-2}
  - {at: 600, kill: coordinator}
  - at: 700
    via: wing-1
    target:
      - {gaussian: {mean: {lat: 46.6056, lon: 8.2078}, sigma: 60}}
      - {file: prior.asc, crs: "EPSG:4326"}
  - {at: 900, restart: coordinator}
  - {at: 1100, kill: drone-4}
