# Power of a cost-effectiveness trial with normal survival times and costs
# Run: ripen design design-normal.yaml
#
# Beavers and Stamey (2018), section 4.4 and Table 2. Ripen warns that the paper's prior for cost-start, normal(0, 100),
# conflicts with the treatment's 539.9; remove the marks before `priors` to see what that does.
version: 1
trial: {unit: months}
design:
  model: normal-normal
  control: {mean: 25, sd: 8.5, cost-sd: 28.6, cost-start: 103.5, cost-rate: 1.06}
  treatment: {mean: 33.5, sd: 8.5, cost-sd: 93, cost-start: 539.9, cost-rate: 4.78}
  censoring: {normal: [36, 2.4]}     # the paper also tries a mean of 48
  # priors: {cost-start: {normal: [0, 1000]}}
  n: [100, 200, 400]
  wtp: [100, 150, 250]               # for a month alive
