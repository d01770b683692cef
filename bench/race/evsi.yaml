version: 1
trial: {file: vervaart-increasing.csv, unit: months, control: standard}
horizon: 240
models: [weibull, gamma, lognormal, loglogistic]
research:
  follow-up: [12, 24, 36, 48]
