# From a published curve to a price: the tutorial's analysis
# Run: ripen evsi colon-price.yaml
#
# The patients are those that `ripen reconstruct` rebuilds from colon-digitised.yaml.
# The price, costs, utility and population are illustrative: they describe no real medicine or decision.
version: 2

report:
  title: An illustrative price for adjuvant therapy in colon cancer
  currency: GBP
  labels: {Obs: Observation}

trial: {file: colon-rebuilt.csv, unit: months, control: Obs, stage: early, cut: 24}

horizon: 30 years
discount: 0.035

# Nobody's hazard falls below the general population's. Rebuilt patients have no age or sex, so give the trial's.
background: {table: us-life-table-1990.csv, age: 60, male: 0.5, apply: floor}

economics:
  wtp: 30000                        # the threshold, per quality-adjusted life-year
  utility: {alive: {beta: {mean: 0.78, se: 0.03}}}
  items:
    - {name: drug, arms: [Lev+5FU], cost: 1500, every: 1 month, until: 1 year, rebate: 0.3, priced: true}
    - {name: follow-up care, cost: 900/year}
    - {name: end of life, cost: {gamma: {mean: 7000, se: 1000}}, at: death}

research:
  follow-up: [12, 24, 36, 48]       # months from now
  lag: 6 months                     # from the data cut to the new decision
  population: {incidence: 1200/year, horizon: 10 years}
  cost: {fixed: 200000, running: 300000/year}
