version: 1
trial:
  file: ../colon.csv
  unit: months
  control: Obs
  cut: 24
horizon: 20 years
models: [weibull, gamma, lognormal, loglogistic]
research:
  follow-up: [6, 12, 24, 36, 48]
  method: regression
  population: {incidence: 100, horizon: 10 years, prevalence: 0}
  dropout: 0
  cost: {fixed: 0, running: 0, patient: 0}
  lag: 0
draws: 200
discount: 0
inference: ml
weights: aic
seed: 1
times: [1 year, 5 years, 10 years, 20 years]
cycle: 1 month
