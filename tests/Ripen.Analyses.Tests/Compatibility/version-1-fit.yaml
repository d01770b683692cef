version: 1
trial: {file: colon.csv, unit: months, control: Obs, only: [Obs, Lev+5FU], cut: 36, columns: {time: time, event: event, arm: arm, age: age, sex: sex}}
horizon: 20 years
times: [60, 10 years]
draws: 1000
seed: 2
inference: bayes
weights: {weibull: 0.4, ph: 0.2, rp: 0.1, cure: 0.1, two: 0.1, late: 0.1}
models:
  - weibull
  - {name: ph, family: exponential, effect: constant, covariates: [sex], priors: {hazardRatio: {lognormal: [0, 1]}}}
  - {name: rp, family: spline, knots: [18], boundary: [1, 36], scale: odds}
  - {name: cure, family: loglogistic, cure: non-mixture}
  - {name: two, family: piecewise, changes: 1}
  - {name: late, family: exponential, effect: delay, change-after: 2, baseline: constant}
background: {table: us-life-table-1990.csv, age: 60, male: 0.5, mix: dynamic, apply: after-trial}
evidence:
  - {name: registry, counts: [{start: 60, stop: 72, at-risk: 50, survived: 45}], arm: Obs}
  - {population: {start: 0, stop: 240, at-risk: 1000}, bound: upper}
  - {opinion: survival, at: 120, pool: linear, experts: [{beta: [8, 14]}]}

# gives notes: level text
# gives arms: arm patients events followed median
# gives contrasts: arm hazardRatio lower upper logRankP proportionalHazardsP
# gives models: model arm status reason parameters logLikelihood aic bic dbar dic waic looic pml ess rhat weight tailEss divergences
# gives parameters: model arm name estimate mean median lower upper ess mcse
# gives sources: model arm source logLikelihood dbar dic
# gives formulas: model arm formula
# gives experts: opinion expert weight distribution parameters mean sd lower upper essNormal essBeta essExponential essWeibull
# gives pools: opinion pool mean sd median lower upper
# gives changePoints: model arm count probability logMarginalLikelihood bayesFactor selected se
# gives estimates: model arm versus quantity time estimate mean median lower upper mcse
