# A mixed team on a poor radio: messages are lost, late and repeated, and one region is jammed.
#   ergoswarm sim examples/lossy-link.yaml -o runs/lossy-link
name: lossy-link
duration: 240
area:
  size: [400, 300]
target:
  - {gaussian: {mean: [100, 210], sigma: 35}, weight: 2}
  - {gaussian: {mean: [290, 100], sigma: 45}, weight: 2}
  - {uniform: {}} # a fifth of the time goes to everywhere else
agents:
  - {name: scout, count: 4, max_speed: 14}
  - {name: heavy, count: 2, dynamics: double_integrator, max_speed: 8, max_accel: 3}
comms:
  period: 2 # seconds between broadcasts
  loss: 0.4
  burst: {good: 30, bad: 8} # each link also goes dead for about 8 s at a time
  latency: 0.3
  jitter: 0.4
  duplicate: 0.05
  jammed:
    - {circle: {center: [290, 100], radius: 40}}
