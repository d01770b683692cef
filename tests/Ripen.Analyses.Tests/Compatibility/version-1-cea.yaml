version: 1
trial: {file: censored-costs.csv, unit: years, control: control}
design: {model: weibull-gamma, censored-costs: ignore, wtp: [100, 250], priors: {cost-rate: {gamma: [10, 0.1]}}}

# gives arms: arm patients events followed median
# gives contrasts: arm hazardRatio lower upper logRankP proportionalHazardsP
# gives parameters: model arm name median lower upper ess
# gives means: arm versus effect effectLower effectUpper cost costLower costUpper
# gives decision: option wtp netBenefit cost effect icer probabilityBest
# gives inmb: wtp median lower upper probabilityPositive se seOfMedian
