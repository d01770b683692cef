# An illustrative appraisal: doses, severity, a rebate and scenarios
# Run: ripen evsi appraisal.yaml
#
# ILLUSTRATIVE. Survival and progression are those of the real colon trial. The times on treatment are simulated,
# and the price, costs, utilities and population are invented: they describe no real medicine or decision.
version: 2

report: {title: "Illustrative appraisal: adjuvant therapy in colon cancer", currency: GBP}

trial:
  file: colon-appraisal.csv
  unit: months
  control: Obs
  cut: 36
  progression: {time: pfs_time, event: pfs_event}
  treatment: {time: ttd, event: ttd_event}

horizon: 40 years
discount: 0.035
models:
  - weibull
  - {family: lognormal, endpoints: [overall, progression]}
  - {family: loglogistic, endpoints: [overall, progression]}
background: {table: us-life-table-1990.csv, mix: dynamic}    # age and sex come from the trial
waning: {from: {lognormal: {mean: 5 years, se: 18 months}}, over: 3 years}

economics:
  wtp: [25000, 35000]                         # per QALY; the first drives the verdict
  severity: nice
  utility:
    progression-free: {beta: {mean: 0.80, se: 0.02}}
    progressed: {beta: {mean: 0.62, se: 0.04}}
    by-age: ara-brazier
  items:
    # The new treatment: every three weeks, for at most two years, with a confidential rebate
    - {name: drug, arms: [Lev+5FU], cost: 2600, every: 3 weeks, while: on-treatment, until: 2 years,
       rebate: 0.48, priced: true}
    - {name: infusion visit, arms: [Lev+5FU], cost: {gamma: {mean: 290, se: 40}}, every: 3 weeks,
       while: on-treatment, until: 2 years}
    - {name: blood tests, arms: [Lev+5FU], cost: 45, while: on-treatment, until: 2 years}
    - {name: marker test, arms: [Lev+5FU], cost: 380, at: start}
    - {name: severe diarrhoea, arms: [Lev+5FU], cost: 1900, qalys: -0.008, at: start, share: {beta: [21, 283]}}
    - {name: neutropenia, arms: [Lev+5FU], cost: 3100, qalys: -0.01, at: start, share: {beta: [12, 292]}}
    - {name: burden of treatment, arms: [Lev+5FU], utility: {normal: {lower: -0.05, upper: -0.01}},
       while: on-treatment, until: 2 years}
    # Care in both arms
    - {name: surveillance scans, cost: 210, every: 6 months, while: progression-free, from: 6, until: 5 years}
    - {name: later treatment, cost: {gamma: {mean: 24000, se: 5000}}, at: progression, until: 10 years,
       share: {beta: {mean: 0.6, se: 0.05}}}
    - {name: care after progression, cost: {gamma: {mean: 4800, se: 900}, per: year}, while: progressed}
    - {name: last months, utility: {normal: {mean: -0.15, se: 0.04}}, while: {last: 3 months}}
    - {name: end of life, cost: {gamma: {mean: 7000, se: 1000}}, at: death}

research:
  follow-up: [12, 24, 36]
  looks: [12, 24, 36, 48]                     # an agreement could stop and decide at any of these
  lag: 6                                      # months from the data cut to the new decision
  population: {incidence: 40, horizon: 10 years}    # new patients per month
  cost: {fixed: 150000, running: 10000}             # running costs are per month

sensitivity: true                             # each uncertain input at its 95% limits, and each model alone
scenarios:
  - {name: no waning, waning: null}
  - {name: 20-year horizon, horizon: 20 years}
  - {name: utilities constant with age, economics: {utility: {by-age: null}}}
  - {name: lower utility after progression, economics: {utility: {progressed: 0.5}}}
  - {name: severity weight of 1.2, economics: {severity: 1.2}}
  - {name: discounting at 1.5%, discount: 0.015}
