version: 2
trial: {file: colon.csv, unit: months, control: Obs, stage: early, cut: 24}
horizon: 20 years
research:
  follow-up: [6, 12, 24, 48]
  looks: [6, 12, 18, 24, 36, 48]
  population: {incidence: 100, horizon: 10 years}
