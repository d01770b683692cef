version: 1
trial: {unit: years}
psa:
  parameters: ades-parameters.csv
  costs: ades-costs.csv
  effects: ades-effects.csv
  wtp: [75000]
  evppi: [P_SE, [P_C, logOR]]
  studies:
    - {name: side-effects, binomial: P_SE, n: [60]}
    - {name: quality, normal: Q_E, link: logit, sd: 1.414, n: [100]}
    - {name: trial, binary-trial: [P_C, P_T], summary: log-odds-ratio, n: [400]}
research: {population: {incidence: 1000, horizon: 10}, cost: {fixed: 1000000, patient: 10000}, lag: 0.5}

# gives decision: option wtp netBenefit cost effect icer probabilityBest
# gives value: measure wtp followUp parameters study n method value se events
# gives populationValue: measure wtp parameters patients value se
# gives diagnostics: measure wtp parameters study n edf rSquared residualSd misfit chance
# gives enbs: policy followUp study n benefit cost enbs se
# gives recommendation: policy followUp study n enbs
