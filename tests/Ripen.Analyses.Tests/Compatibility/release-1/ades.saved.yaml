version: 1
psa:
  parameters: ../ades-parameters.csv
  costs: ../ades-costs.csv
  effects: ../ades-effects.csv
  effect-unit: QALY
  wtp: [75000, 50000]
  evppi: [P_SE, Q_E, logOR, P_C, [P_C, logOR]]
  studies:
    - {name: side-effects, binomial: P_SE, n: [15, 30, 60, 120, 240, 480], recruitment: 300}
    - {name: quality, normal: Q_E, link: logit, sd: 1.414, n: [25, 50, 100, 200, 400], recruitment: 300}
    - name: trial
      binary-trial: [P_C, P_T]
      n: [50, 100, 200, 400, 800]
      recruitment: 300
      duration: 1
      cost: {fixed: 2000000, patient: 12000, running: 0}
      summary: counts
      effect: none
trial:
  unit: years
discount: 0.035
research:
  population: {incidence: 1000, horizon: 10, prevalence: 0}
  cost: {fixed: 1000000, patient: 10000, running: 0}
  lag: 0.5
seed: 1
