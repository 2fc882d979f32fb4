# Three drones look for a walker, who is most likely near one of eight places.
#   ergoswarm sweep examples/search/lost-walker.yaml --seeds 200 --vary planner.method=forage,lawnmower -o compared
name: lost-walker
duration: 900
time_step: 0.5
area: {size: [1500, 1500]}
target:
  - {gaussian: {mean: [260, 320], sigma: 70}, weight: 2}
  - {gaussian: {mean: [1180, 240], sigma: 50}}
  - {gaussian: {mean: [720, 560], sigma: 90}, weight: 2}
  - {gaussian: {mean: [1260, 860], sigma: 60}, weight: 1.5}
  - {gaussian: {mean: [330, 1010], sigma: 45}}
  - {gaussian: {mean: [820, 1240], sigma: 80}, weight: 1.5}
  - {gaussian: {mean: [200, 1350], sigma: 40}, weight: 0.5}
  - {gaussian: {mean: [1330, 1330], sigma: 55}, weight: 0.5}
  - {uniform: {}}
agents:
  - name: drone
    count: 3
    max_speed: 10
    start: [750, 50]
    sensor: {radius: 30, detection: 0.7}
search: {}
