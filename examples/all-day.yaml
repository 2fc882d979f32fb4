# Eight hours over three hot spots, on batteries that last a quarter of an hour. The coordinator
# takes turns at the two slots so that at least three of the six are always covering.
name: all-day
duration: 28800
area:
  size: [240, 180]
target:
  - {gaussian: {mean: [50, 120], sigma: 18}, weight: 2}
  - {gaussian: {mean: [120, 60], sigma: 14}}
  - {gaussian: {mean: [180, 130], sigma: 16}}
agents:
  - name: scout
    count: 6
    max_speed: 10
    battery: {endurance: 900, recharge: 300, reserve: 0.15}
stations:
  - {position: [230, 10], slots: 2}
coordinator: {recharge: true, min_active: 3}
comms: {loss: 0.3}
