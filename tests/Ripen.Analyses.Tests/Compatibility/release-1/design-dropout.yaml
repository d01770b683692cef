# Power of a cost-effectiveness trial in which a fifth of patients drop out
# Run: ripen design design-dropout.yaml
#
# Beavers and Stamey (2018), section 4.3: design-power.yaml with early drop-out.
version: 1
trial: {unit: years}
design:
  model: weibull-gamma
  control: {shape: 0.75, scale: 0.9, cost-shape: 1.2, cost-start: 50, cost-rate: 75}
  treatment: {shape: 0.5, scale: 1.5, cost-shape: 3, cost-start: 100, cost-rate: 60}
  censoring: {uniform: [2.5, 3.5]}
  dropout: {share: 0.2, time: {uniform: [0, 2.5]}}
  n: [100, 200, 400]
  wtp: [250, 150, 100]
