# Seven clinicians' judgements of survival four years after tisagenlecleucel
# Run: ripen elicit seven-experts.yaml
#
# The judgements are those of Cope et al. (2019), as given in Table 7.2 of Cooney's thesis (2024).
version: 1
trial:
  unit: months              # add `file` to compare each expert's information with the trial's
evidence:
  - name: four-years
    opinion: survival
    at: 48
    pool: linear            # or log
    experts:
      # Each gave a lowest and a highest plausible value, read as the 0.5% and 99.5% points, and a most likely value.
      # `fit` is best, normal, t, lognormal, gamma or beta; `weight` sets an expert's share of the pool.
      - {name: E1, quantiles: {0.005: 0.43, 0.995: 0.78}, mode: 0.59, fit: best}
      - {name: E2, quantiles: {0.005: 0.48, 0.995: 0.72}, mode: 0.66, fit: best}   # no family can meet all three, and Ripen says so
      - {name: E3, quantiles: {0.005: 0.11, 0.995: 0.86}, mode: 0.46, fit: best}
      - {name: E4, quantiles: {0.005: 0.19, 0.995: 0.72}, mode: 0.49, fit: best}
      - {name: E5, quantiles: {0.005: 0.18, 0.995: 0.80}, mode: 0.45, fit: best}
      - {name: E6, quantiles: {0.005: 0.18, 0.995: 0.87}, mode: 0.55, fit: best}
      - {name: E7, quantiles: {0.005: 0.28, 0.995: 0.78}, mode: 0.58, fit: best}
