version: 1
trial: {file: colon.csv, unit: months, control: Obs, cut: 24}
horizon: 20 years
research: {follow-up: [6, 12, 24, 48], population: {incidence: 100, horizon: 10 years}}
inference: bayes
