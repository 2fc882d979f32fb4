# Three rovers take bearings on a radio beacon, which they can hear from 80 m.
name: beacon
duration: 300
area: {size: [500, 500]}
agents:
  - name: rover
    count: 3
    max_speed: 5
    start: [[20, 20], [30, 20], [40, 20]]
    sensor: {radius: 80, detection: 0.8}
search:
  localize: {readings: bearing, noise: 15, false_alarm: 0.05}
