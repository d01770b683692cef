version: 1
trial: {file: colon.csv, unit: months, control: Obs, cut: 24, progression: {time: pfs_time, event: pfs_event}}
horizon: 30 years
models: [weibull, gamma, lognormal, loglogistic]
background: {table: us-life-table-1990.csv}
discount: 0.035
economics:
  wtp: [25000, 35000]
  utility: {progression-free: {beta: [80, 20]}, progressed: {beta: [60, 40]}}
  costs: {all: {progression-free: 100, progressed: 500, death: 5000}, Lev+5FU: {start: 20000}}
research: {follow-up: [6, 12, 24, 48], population: {incidence: 100, horizon: 10 years}}
