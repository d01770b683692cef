version: 2
trial: {file: colon.csv, unit: months, control: Obs, cut: 36, where: {sex: female}}
horizon: 20 years
draws: 500
models:
  - {name: a, family: lognormal, arms: [Obs]}
  - {name: b, family: exponential, arms: [Lev+5FU], kaplan-meier-until: 12}
families: by-arm
comparators:
  - {name: Rival, versus: Obs, hazard-ratio: {lognormal: {lower: 0.6, upper: 0.95}}}
economics:
  wtp: 25000
  items:
    - {name: drug, arms: [Lev+5FU, Rival], cost: {gamma: {mean: 20000, se: 2000}}, at: start}
scenarios:
  - {name: short horizon, horizon: 10 years}
sensitivity: true
# gives scenarios: scenario option incrementalCost incrementalQalys icer probabilityBest
# gives sensitivity: input model option low high netBenefitLow netBenefitHigh icerLow icerHigh
# gives curveInputs: input distribution mean lower upper
# gives partialEvpi: wtp parameters followUpInforms value se
