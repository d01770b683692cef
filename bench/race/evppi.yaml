version: 1
psa:
  parameters: ades-parameters.csv
  costs: ades-costs.csv
  effects: ades-effects.csv
  wtp: 75000
  evppi: [P_SE, Q_E, logOR, [P_C, logOR], [P_C, logOR, Q_E]]
