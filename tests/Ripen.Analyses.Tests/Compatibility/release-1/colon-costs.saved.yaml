version: 1
trial:
  file: ../colon.csv
  unit: months
  control: Obs
  cut: 24
  progression: {time: pfs_time, event: pfs_event}
horizon: 30 years
discount: 0.035
models: [weibull, lognormal, loglogistic]
background:
  table: ../us-life-table-1990.csv
  mix: dynamic
  apply: after-trial
economics:
  wtp: [20000, 30000]
  utility:
    progression-free: {beta: [80, 20]}
    progressed: {beta: [60, 40]}
  costs:
    all:
      progression-free: 100
      progressed: {gamma: [25, 0.05]}
      death: 5000
    Lev+5FU: {start: 25000}
research:
  follow-up: [12, 24, 48]
  dropout: 0.002
  lag: 3
  population: {incidence: 100, horizon: 10 years, prevalence: 0}
  cost: {fixed: 100000, running: 20000, patient: 0}
  method: regression
draws: 200
inference: ml
weights: aic
seed: 1
times: [1 year, 5 years, 10 years, 20 years]
cycle: 1 month
