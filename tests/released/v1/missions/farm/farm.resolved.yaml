version: 1
name: "farm"
duration: 60
seed: 1
time_step: 0.1
area:
  file: "farm.geojson"
  where:
    "use": "field"
  crs: "local"
  swap_axes: false
  close_lines: true
  keep_out:
    - file: "farm.geojson"
      where:
        "use": ["barn"]
      crs: "local"
target:
  - file: "prior.asc"
    origin: "north"
    invert: true
    stretch: true
    weight: 2
  - file: "sightings.csv"
    as: "points"
    columns:
      x: "east"
      y: "north"
      weight: "count"
    smooth: 5
    weight: 1
  - file: "farm.geojson"
    where:
      "use": "bed"
    crs: "local"
    property: "share"
    per: "polygon"
    weight: 1
agents:
  - name: "plane"
    dynamics: "single_integrator"
    max_speed: 10
    start: [100, 50]
    sensor:
      radius: 20
      detection: 1
    count: 1
  - name: "rover"
    dynamics: "single_integrator"
    max_speed: 2
    start:
      - [20, 50]
      - [180, 50]
    sensor:
      radius: 2
      detection: 1
    count: 2
planner:
  method: "horizon"
  modes: [4, 3]
  iterations: 12
  align: true
comms:
  scheme: "all_to_all"
  period: 1
  loss: 0
  latency: 0
  jitter: 0
  reorder: 0
  duplicate: 0
  one_way: []
  jammed: []
safety:
  separation: 0
  clearance: 0
  timeout: 10
events: []
hosts: []
stations: []
coordinator:
  bands:
    file: "learned.yaml"
  recharge: false
