# The colon cancer trial: does the treatment effect start late, or end?
# Run: ripen fit colon-changes.yaml
#
# Real data, with their full follow-up. Each model but the first lets the effect change once, at an unknown time.
# The control's hazard may change then too, and here that is what places the change; `baseline: constant` forbids it.
version: 1

trial:
  file: colon.csv
  unit: months
  control: Obs

horizon: 20 years
inference: bayes

models:
  - {name: proportional, family: weibull, effect: constant}
  - {name: delayed, family: weibull, effect: delay}                  # no effect until the change
  - {name: lost, family: weibull, effect: loss, change-after: 12}    # no effect after a change, which comes after month 12

# Beyond the trial, add the general population's hazard at the patients' mean age.
background:
  table: us-life-table-1990.csv
