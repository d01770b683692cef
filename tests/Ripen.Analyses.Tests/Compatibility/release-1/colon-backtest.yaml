# The colon cancer trial: which model would have predicted the full follow-up?
# Run: ripen backtest colon-backtest.yaml
#
# Real data. The models see each patient's first 36 months, and are scored against all the rest.
# With two files, name the early one in `file` and the later one in `later`, and leave out `cut`.
version: 1

trial:
  file: colon.csv
  unit: months
  control: Obs
  cut: 36

# The comparison ends here, or at an arm's last time if that is sooner.
horizon: 7 years

models: [exponential, weibull, gompertz, lognormal, loglogistic]
