version: 1
trial: {unit: years}
design:
  model: weibull-gamma
  control: {shape: 0.75, scale: {normal: [0.9, 0.1]}, cost-shape: 1.2, cost-start: 50, cost-rate: 75}
  treatment: {shape: 0.5, scale: 1.5, cost-shape: 3, cost-start: 100, cost-rate: 60}
  priors: {cost-start: {gamma: [10, 0.1]}}
  censoring: {uniform: [2.5, 3.5]}
  dropout: {share: 0.2, time: {uniform: [0, 2.5]}}
  censored-costs: accrual
  n: [100, 200]
  wtp: [150, 250]
  threshold: 0.95
  target: 0.6
  trials: 200
research: {population: {incidence: 1000, horizon: 10}, cost: {fixed: 100, patient: 1}}

# gives power: n wtp probability se events unreliable
# gives sampleSize: wtp n se ceiling seOfCeiling
# gives value: measure wtp followUp parameters study n method value se events
# gives enbs: policy followUp study n benefit cost enbs se
# gives recommendation: policy followUp study n enbs
