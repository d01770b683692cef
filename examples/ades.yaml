# Which study would pay? The decision tree of Ades and colleagues, from its draws
# Run: ripen voi ades.yaml
#
# A new treatment prevents a critical event but has side effects. The three files hold 5,000 draws of the model,
# matched by row; put your own model's in their place. The population and the costs of research are illustrative.
version: 1
report: {currency: $}
psa:
  parameters: ades-parameters.csv   # one column per parameter
  costs: ades-costs.csv             # one column per option, the comparator first
  effects: ades-effects.csv
  effect-unit: QALY
  wtp: [75000, 50000]               # the first drives the answer
  evppi: [P_SE, Q_E, logOR, P_C, [P_C, logOR]]   # without this key, each parameter alone
  studies:                          # n is the total size; recruitment is in patients per year
    - name: side-effects            # count side effects in treated patients
      binomial: P_SE
      n: [15, 30, 60, 120, 240, 480]
      recruitment: 300
    - name: quality                 # measure quality of life after the event, on the logit scale
      normal: Q_E
      link: logit
      sd: 1.414
      n: [25, 50, 100, 200, 400]
      recruitment: 300
    - name: trial                   # randomise, and count critical events in each arm over a year
      binary-trial: [P_C, P_T]
      n: [50, 100, 200, 400, 800]
      recruitment: 300
      duration: 1
      cost: {fixed: 2000000, patient: 12000}   # in place of research.cost
trial:
  unit: years
discount: 0.035
research:
  population: {incidence: 1000, horizon: 10}
  cost: {fixed: 1000000, patient: 10000}   # in the same money as the costs
  lag: 0.5
