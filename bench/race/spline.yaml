version: 1
trial: {file: bonner.csv, unit: months, control: radiotherapy}
inference: bayes
horizon: 900
times: [12, 120, 240]
models:
  - {family: spline, effect: varying, knots: [29.666, 186.793], boundary: [1, 720.539]}
evidence:
  - {name: seer, counts: bonner-seer.csv}
  - name: population
    counts: [{start: 408, stop: 420, at-risk: 30196, survived: 23080}]
  - name: hr
    opinion: hazard-ratio
    at: [72, 84, 96, 108, 120, 132, 144, 156, 168, 180, 192, 204, 216, 228, 240, 252, 264, 276, 288, 300, 312, 408, 420]
    experts: [{normal: [1, 0.1]}]
