version: 1
trial:
  file: ../colon.csv
  unit: months
  control: Obs
  cut: 24
horizon: 20 years
models: [weibull, gamma, lognormal, loglogistic]
inference: bayes
background:
  table: ../us-life-table-1990.csv
  mix: dynamic
  apply: after-trial
evidence:
  - name: illustrative for Obs
    opinion: survival
    arm: Obs
    at: 10 years
    experts:
      - quantiles: {0.05: 0.2, 0.5: 0.32, 0.95: 0.45}
        fit: beta
  - name: illustrative for Lev+5FU
    opinion: survival
    arm: Lev+5FU
    at: 10 years
    experts:
      - quantiles: {0.05: 0.22, 0.5: 0.38, 0.95: 0.55}
        fit: beta
research:
  follow-up: [6, 12, 24, 36, 48]
  population: {incidence: 100, horizon: 10 years, prevalence: 0}
  method: regression
  dropout: 0
  cost: {fixed: 0, running: 0, patient: 0}
  lag: 0
draws: 200
discount: 0
weights: dic
seed: 1
times: [1 year, 5 years, 10 years, 20 years]
cycle: 1 month
