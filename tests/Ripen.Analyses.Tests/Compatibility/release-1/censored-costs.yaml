# Net benefit in a finished trial with censored costs
# Run: ripen cea censored-costs.yaml
#
# 200 simulated patients of Beavers and Stamey's (2018) Weibull-gamma scenario. Each row has a time, whether the patient
# died then, and the total cost up to that time, in thousands.
version: 1
trial:
  file: censored-costs.csv
  unit: years
  control: control
design:
  model: weibull-gamma        # weibull-lognormal checks the cost distribution
  censored-costs: ignore      # accrual also uses the costs of those still alive
  wtp: [100, 150, 250]        # for a year alive, in the costs' units
  priors:                     # the defaults; they suit costs near 100, so change them for other money
    cost-start: {gamma: [10, 0.1]}
    cost-rate: {gamma: [10, 0.1]}
