version: 1
trial:
  file: ../stanford.csv
  unit: years
  cut: 2
horizon: 10
times: [1, 5, 10]
inference: bayes
models:
  - piecewise
  - {name: two-changes, family: piecewise, changes: 2}
  - weibull
  - lognormal
draws: 200
weights: waic
seed: 1
cycle: 1 month
