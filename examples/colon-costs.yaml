# The colon trial with progression, costs and utilities
# Run: ripen evsi colon-costs.yaml
#
# The patients are real. The utilities, costs and population are illustrative.
version: 2

report: {currency: GBP}

trial:
  file: colon.csv
  unit: months
  control: Obs
  cut: 24
  progression: {time: pfs_time, event: pfs_event}

horizon: 30 years
discount: 0.035
models: [weibull, lognormal, loglogistic]
background: {table: us-life-table-1990.csv, mix: dynamic}    # age and sex come from the trial

economics:
  wtp: [20000, 30000]                         # per quality-adjusted life-year (QALY); the first drives the verdict
  utility:
    progression-free: {beta: {mean: 0.8, se: 0.04}}
    progressed: {beta: {mean: 0.6, se: 0.05}}
  costs:
    all:
      progression-free: 100                   # per month
      progressed: {gamma: {mean: 500, se: 100}}    # per month
      death: 5000
    Lev+5FU:
      start: 25000

research:
  follow-up: [12, 24, 48]
  dropout: 0.002                              # per month
  lag: 3                                      # months from the data cut to the new decision
  population: {incidence: 100, horizon: 10 years}
  cost: {fixed: 100000, running: 20000}
