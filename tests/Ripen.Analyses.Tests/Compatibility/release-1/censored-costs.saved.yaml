version: 1
trial:
  file: ../censored-costs.csv
  unit: years
  control: control
design:
  model: weibull-gamma
  censored-costs: ignore
  wtp: [100, 150, 250]
  priors:
    cost-start: {gamma: [10, 0.1]}
    cost-rate: {gamma: [10, 0.1]}
seed: 1
draws: 10000
