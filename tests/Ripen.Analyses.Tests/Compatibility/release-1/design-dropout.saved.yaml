version: 1
trial:
  unit: years
design:
  model: weibull-gamma
  control: {shape: 0.75, scale: 0.9, cost-shape: 1.2, cost-start: 50, cost-rate: 75}
  treatment: {shape: 0.5, scale: 1.5, cost-shape: 3, cost-start: 100, cost-rate: 60}
  censoring: {uniform: [2.5, 3.5]}
  dropout:
    share: 0.2
    time: {uniform: [0, 2.5]}
  n: [100, 200, 400]
  wtp: [250, 150, 100]
  censored-costs: ignore
  threshold: 0.95
  trials: 2000
seed: 1
