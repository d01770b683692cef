version: 1
trial:
  file: ../colon.csv
  unit: months
  control: Obs
horizon: 20 years
inference: bayes
models:
  - {name: proportional, family: weibull, effect: constant}
  - {name: delayed, family: weibull, effect: delay}
  - {name: lost, family: weibull, effect: loss, change-after: 12}
background:
  table: ../us-life-table-1990.csv
  mix: static
  apply: after-trial
draws: 200
weights: waic
seed: 1
times: [1 year, 5 years, 10 years, 20 years]
cycle: 1 month
