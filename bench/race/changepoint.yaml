version: 1
trial: {file: e1690.csv, unit: years, control: observation}
horizon: 15
inference: bayes
models:
  - {name: change, family: weibull, effect: loss}
