version: 1
evidence:
  - opinion: survival
    at: 48
    pool: log
    experts:
      - {beta: [40, 60]}
      - {name: B, weight: 2, quantiles: {0.005: 0.43, 0.995: 0.78}, mode: 0.59, fit: best}

# gives experts: opinion expert weight distribution parameters mean sd lower upper essNormal essBeta essExponential essWeibull
# gives judgements: opinion expert judgement probability stated fitted
# gives pools: opinion pool mean sd median lower upper
