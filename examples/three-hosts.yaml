# Six scouts on two companion computers, and a slow relay on a third. Put in your own SSH
# destinations; each needs ergoswarm-agent. `sim` and `run --local` need none of them.
#   ergoswarm run examples/three-hosts.yaml -o runs/three-hosts
name: three-hosts
duration: 180
area:
  size: [200, 120]
target:
  - {gaussian: {mean: [50, 60], sigma: 18}}
  - {gaussian: {mean: [150, 70], sigma: 25}, weight: 2}
agents:
  - {name: scout, count: 6, max_speed: 6, start: [100, 0]}
  - {name: relay, max_speed: 2, start: [100, 60]}
hosts:
  - pi@rover-1.example.org # These two share the scouts.
  - pi@rover-2.example.org
  - {ssh: mast.example.org, port: 7500, agents: relay}
events:
  - {at: 60, kill: scout-2}
  - {at: 90, restart: scout-2}
