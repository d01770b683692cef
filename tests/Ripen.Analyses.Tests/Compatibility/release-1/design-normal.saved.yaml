version: 1
trial:
  unit: months
design:
  model: normal-normal
  control: {mean: 25, sd: 8.5, cost-sd: 28.6, cost-start: 103.5, cost-rate: 1.06}
  treatment: {mean: 33.5, sd: 8.5, cost-sd: 93, cost-start: 539.9, cost-rate: 4.78}
  censoring: {normal: [36, 2.4]}
  n: [100, 200, 400]
  wtp: [100, 150, 250]
  censored-costs: ignore
  threshold: 0.95
  trials: 2000
seed: 1
