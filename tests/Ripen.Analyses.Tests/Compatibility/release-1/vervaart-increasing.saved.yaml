version: 1
trial:
  file: ../vervaart-increasing.csv
  unit: months
  control: standard
horizon: 240
models: [weibull, gamma, lognormal, loglogistic]
research:
  follow-up: [12, 24, 36, 48]
  population: {incidence: 5, horizon: 120, prevalence: 0}
  cost: {running: 5, fixed: 0, patient: 0}
  method: regression
  dropout: 0
  lag: 0
draws: 200
discount: 0
inference: ml
weights: aic
seed: 1
times: [1 year, 5 years, 10 years, 20 years]
cycle: 1 month
