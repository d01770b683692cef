version: 1
trial: {file: colon.csv, unit: months, cut: 24, progression: {time: pfs_time, event: pfs_event}}
horizon: 240
discount: {costs: 0.04, effects: 0.015}
draws: 500
inference: ml
weights: bic
models: [exponential, weibull]
waning: {from: 60, to: 96}
economics:
  wtp: [20000, 30000]
  utility: {progression-free: 0.8, progressed: {beta: [60, 40]}}
  costs:
    all: {progression-free: 100, progressed: 500, death: 5000}
    Lev+5FU: {start: 20000, alive: {gamma: [4, 1]}}
research:
  follow-up: [12, 2 years]
  method: regression
  dropout: 0.01
  recruit: {patients: 200, over: 12, into: this-trial}
  population: {incidence: 5, prevalence: 10, horizon: 120}
  cost: {fixed: 100, running: 5, patient: 1}
  lag: 3

# gives arms: arm patients events followed median
# gives contrasts: arm hazardRatio lower upper logRankP proportionalHazardsP
# gives models: model arm status reason parameters logLikelihood aic bic dbar dic waic looic pml ess rhat weight tailEss divergences
# gives parameters: model arm name estimate mean median lower upper ess mcse
# gives sources: model arm source logLikelihood dbar dic
# gives formulas: model arm formula
# gives progressionModels: model arm status reason parameters logLikelihood aic bic dbar dic waic looic pml ess rhat weight tailEss divergences
# gives progressionParameters: model arm name estimate mean median lower upper ess mcse
# gives estimates: model arm versus quantity time estimate mean median lower upper mcse
# gives decision: option wtp netBenefit cost effect icer probabilityBest
# gives value: measure wtp followUp parameters study n method value se events
# gives enbs: policy followUp study n benefit cost enbs se
# gives recommendation: policy followUp study n enbs
