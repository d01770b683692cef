version: 1
trial: {file: colon.csv, unit: months, cut: 36, later: colon.csv}
horizon: 7 years
draws: 500
models: [weibull, lognormal]

# gives arms: arm patients events followed median
# gives contrasts: arm hazardRatio lower upper logRankP proportionalHazardsP
# gives models: model arm status reason parameters logLikelihood aic bic dbar dic waic looic pml ess rhat weight tailEss divergences
# gives parameters: model arm name estimate mean median lower upper ess mcse
# gives sources: model arm source logLikelihood dbar dic
# gives formulas: model arm formula
# gives scores: model arm time predicted observed error logScore lower upper se observedSe absoluteError logScoreGap logScoreGapSe
