# Power of a cost-effectiveness trial with censored survival and costs
# Run: ripen design design-power.yaml
#
# Beavers and Stamey (2018), section 4.1. Money is in thousands. Fixed values give power.
version: 1
trial: {unit: years}
design:
  model: weibull-gamma
  # Survival is Weibull; total cost is gamma, with mean cost-start + cost-rate × survival time.
  control: {shape: 0.75, scale: 0.9, cost-shape: 1.2, cost-start: 50, cost-rate: 75}
  treatment: {shape: 0.5, scale: 1.5, cost-shape: 3, cost-start: 100, cost-rate: 60}
  censoring: {uniform: [2.5, 3.5]}   # three years of follow-up on average; the paper also tries [3.5, 4.5]
  n: [100, 200, 400]                 # both arms together
  wtp: [250, 150, 100]               # for a year alive
  threshold: 0.95                    # the trial succeeds if P(incremental net benefit > 0) reaches this
  target: 0.8                        # search for the size with this power
