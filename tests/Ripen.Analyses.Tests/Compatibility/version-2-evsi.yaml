version: 2
trial:
  file: colon-appraisal.csv
  unit: months
  control: Obs
  stage: early
  cut: 36
  progression: {time: pfs_time, event: pfs_event}
  treatment: {time: ttd, event: ttd_event}
horizon: 30 years
discount: 0.035
draws: 1000
background: {table: us-life-table-1990.csv, apply: floor, ratio: 1.2}
waning: {from: {lognormal: {mean: 60, se: 12}}, over: 36, scale: hazard}
economics:
  wtp: [25000, 35000]
  utility: {progression-free: {beta: {mean: 0.8, se: 0.03}}, progressed: 0.6, by-age: ara-brazier}
  severity: nice
  items:
    - {name: drug, arms: [Lev+5FU], cost: 900, every: 3 weeks, while: on-treatment, until: 2 years, rebate: 0.3, priced: true}
    - {name: care, cost: 4800/year, while: progressed}
    - {name: last months, utility: -0.2, while: {last: 3 months}}
research:
  follow-up: [12, 24]
  looks: [12, 24]
  most-draws: 1000
  interim-rebate: 0.4
  reversal: 0.8
  lag: {awr: 3, oir: 0}
  population: {incidence: 480/year, horizon: 10 years}
report: {title: A version 2 appraisal, unit: years, currency: GBP, labels: {Obs: Observation}}
# gives results: option lifeYears qalys cost incrementalLifeYears incrementalQalys incrementalCost icer deterministicIcer netHealthBenefit extrapolatedShare
# gives breakdown: option item cost qalys
# gives severity: expected withControl absolute proportional weight
# gives policies: policy option followUp enbs se verdict
# gives enbsParts: policy followUp evsi patientsAfter lossMeanwhile patientsMeanwhile researchCost enbs
# gives prices: wtp followUp rebate lower upper
# gives rebates: rebate icer probabilityBest evpi policy followUp enbs
# gives plan: policy enbs se meanFollowUp
# gives looks: policy followUp probabilityStop lower upper
# gives driftPrior: stage probability trendLower trendUpper hazardRatio persistence
# gives beyondData: arm versus observed checked unchecked extrapolatedShare
