# The colon trial with costs and QALYs
# Run: ripen evsi colon-costs.yaml
#
# The patients are real. The utilities, costs and population are illustrative.
version: 1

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
  wtp: [20000, 30000]                         # a QALY; the first drives the verdict
  utility:
    progression-free: {beta: [80, 20]}
    progressed: {beta: [60, 40]}
  costs:
    all:
      progression-free: 100                   # a month
      progressed: {gamma: [25, 0.05]}         # a month; the mean is 500
      death: 5000
    Lev+5FU:
      start: 25000

research:
  follow-up: [12, 24, 48]
  dropout: 0.002                              # a month
  lag: 3                                      # months from the data cut to the new decision
  population: {incidence: 100, horizon: 10 years}
  cost: {fixed: 100000, running: 20000}
