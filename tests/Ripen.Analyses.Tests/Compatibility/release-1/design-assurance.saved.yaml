version: 1
trial:
  unit: years
design:
  model: weibull-gamma
  control:
    shape: {normal: [0.75, 0.1]}
    scale: {normal: [0.9, 0.1]}
    cost-shape: {normal: [1.2, 0.15]}
    cost-start: {normal: [50, 10]}
    cost-rate: {normal: [75, 15]}
  treatment:
    shape: {normal: [0.5, 0.05]}
    scale: {normal: [1.5, 0.2]}
    cost-shape: {normal: [3, 0.2]}
    cost-start: {normal: [100, 18]}
    cost-rate: {normal: [60, 15]}
  censoring: {uniform: [2.5, 3.5]}
  n: [100, 200, 400]
  wtp: [100, 150, 250]
  censored-costs: ignore
  threshold: 0.95
  trials: 2000
discount: 0.035
research:
  population: {incidence: 200, horizon: 15, prevalence: 0}
  cost: {fixed: 500, patient: 8, running: 0}
  lag: 1
seed: 1
