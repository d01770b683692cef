# Assurance of a cost-effectiveness trial, and the size that pays best
# Run: ripen design design-assurance.yaml
#
# Beavers and Stamey (2018), section 4.2. Money is in thousands. Distributions give assurance: power averaged over what
# might be true. The population and the trial's costs are illustrative, and not from the paper.
version: 1
trial: {unit: years}
design:
  model: weibull-gamma
  control:
    shape: {normal: [0.75, 0.1]}
    scale: {normal: [0.9, 0.1]}
    cost-shape: {normal: [1.2, 0.15]}
    cost-start: {normal: [50, 10]}
    cost-rate: {normal: [75, 15]}
  treatment:
    shape: {normal: [0.5, 0.05]}
    scale: {normal: [1.5, 0.2]}
    cost-shape: {normal: [3, 0.2]}
    cost-start: {normal: [100, 18]}
    cost-rate: {normal: [60, 15]}
  censoring: {uniform: [2.5, 3.5]}
  n: [100, 200, 400]
  wtp: [100, 150, 250]        # the first drives the recommended size
discount: 0.035
research:
  population: {incidence: 200, horizon: 15}   # new patients a year, and how long the decision will matter
  cost: {fixed: 500, patient: 8}
  lag: 1
