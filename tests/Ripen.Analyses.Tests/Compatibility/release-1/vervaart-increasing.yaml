# Vervaart's synthetic trial with increasing hazards
# Run: ripen evsi vervaart-increasing.yaml
#
# 200 patients an arm, followed for 12 months. Add `--models weibull` for the paper's
# single-model analysis, or `--method nested` for the exact answer.
version: 1

trial: {file: vervaart-increasing.csv, unit: months, control: standard}
horizon: 240
models: [weibull, gamma, lognormal, loglogistic]

research:
  follow-up: [12, 24, 36, 48]
  population: {incidence: 5, horizon: 120}
  cost: {running: 5}                # months of life, for each month of follow-up
