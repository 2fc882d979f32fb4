# What `ergoswarm demo` flies: six scouts search three likely spots over a link that loses a third
# of their messages. One fails on the way, and the others take over its share until it is back.
name: demo
duration: 140 # seconds; on a terminal, `demo` makes it four hours
area:
  size: [300, 200] # metres east and north
target:
  - {gaussian: {mean: [70, 135], sigma: 22}, weight: 3}
  - {gaussian: {mean: [215, 125], cov: [[900, 400], [400, 380]]}, weight: 3}
  - {gaussian: {mean: [140, 45], sigma: [26, 14]}, weight: 2}
agents:
  - {name: scout, count: 6, max_speed: 12, start: [140, 100]} # all from one depot
comms:
  loss: 0.33
events:
  - {at: 30, kill: scout-3}
  - {at: 70, restart: scout-3}
