version: 1
trial:
  unit: months
reconstruct:
  curve: ../colon-digitised.csv
  at-risk: ../colon-at-risk.csv
  events: [168, 123]
