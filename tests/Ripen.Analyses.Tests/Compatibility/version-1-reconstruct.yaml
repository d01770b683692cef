version: 1
trial: {unit: months}
reconstruct: {curve: colon-digitised.csv, at-risk: colon-at-risk.csv, events: [168, 123]}

# gives arms: arm patients events followed median
# gives contrasts: arm hazardRatio lower upper logRankP proportionalHazardsP
# gives agreement: arm points meanGap largestGap events publishedEvents
# gives atRisk: arm time published rebuilt
# gives repairs: arm row repair time survival newTime newSurvival
