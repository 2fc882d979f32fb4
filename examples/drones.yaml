# Three drones, as PX4's simulator starts them. docs/drone.md has the steps.
name: drones
duration: 300
area:
  size: [160, 120]
  origin: {lat: 47.39720, lon: 8.54453}   # The lower left. PX4's simulators start inside.
  keep_out: [{circle: {center: [40, 25], radius: 15}}]
target:
  - {gaussian: {mean: [40, 85], sigma: 18}}
  - {uniform: {}}
safety: {clearance: 3, separation: 4}
agents:
  - name: drone
    count: 3
    max_speed: 4
    altitude: 10
    altitude_step: 5
    vehicle:
      mavlink: ["udp://127.0.0.1:14540", "udp://127.0.0.1:14541", "udp://127.0.0.1:14542"]
