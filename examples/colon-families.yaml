# The colon cancer trial at 24 months, with four parametric families in place of drift
# Run: ripen evsi colon-families.yaml
#
# Real data: levamisole with fluorouracil (Lev+5FU) against observation after surgery,
# as they stood when every patient had been followed for 24 months.
version: 2

trial:
  file: colon.csv
  unit: months
  control: Obs
  cut: 24

horizon: 20 years

# Each arm gets its own fits, averaged by Akaike's criterion. For all seven standard families,
# write `weights: aic` in place of this line.
models: [weibull, gamma, lognormal, loglogistic]

# With no `economics`, net benefit is months of life.
research:
  follow-up: [6, 12, 24, 36, 48]    # months from now
  method: regression                # or nested, the exact method
  population:                       # illustrative
    incidence: 100                  # new patients per month
    horizon: 10 years               # how long the decision will stand
