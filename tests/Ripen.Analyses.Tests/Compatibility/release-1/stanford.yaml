# Stanford heart transplants: when does the hazard settle?
# Run: ripen fit stanford.yaml
#
# Real data, censored at 2 years. The hazard is high after surgery and then falls. A piecewise-exponential
# model lets the data choose how many times it changes, and when; its last hazard carries the extrapolation.
# `ripen backtest stanford.yaml` compares the predictions with the full follow-up.
version: 1

trial:
  file: stanford.csv
  unit: years
  cut: 2

horizon: 10
times: [1, 5, 10]

# Change-point models have no regular maximum, so every model is fitted this way, and weighted by WAIC.
inference: bayes

models:
  - piecewise                                       # averaged over 0 to 6 changes
  - {name: two-changes, family: piecewise, changes: 2}
  - weibull
  - lognormal
