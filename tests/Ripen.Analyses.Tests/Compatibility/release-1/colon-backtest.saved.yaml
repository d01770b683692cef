version: 1
trial:
  file: ../colon.csv
  unit: months
  control: Obs
  cut: 36
horizon: 7 years
models: [exponential, weibull, gompertz, lognormal, loglogistic]
draws: 200
inference: ml
weights: aic
seed: 1
