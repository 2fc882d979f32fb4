bands_version: 1
source: "a curve over the spectrum, learned from 40 targets with seed 1"
modes: [4, 3]
bands:
  - agents: "plane"
    weights: [
      1, 1, 0.80647, 0.61515,
      0.80647, 0.75792, 0.64629, 0.52066,
      0.46561, 0.44969, 0.4086, 0.35531,
      ]
  - agents: "rover"
    weights: [
      0.15688, 0.15688, 0.45496, 0.73086,
      0.45496, 0.52634, 0.69118, 0.85653,
      0.91559, 0.93066, 0.96887, 1,
      ]
