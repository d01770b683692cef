# The colon cancer trial at 24 months: adopt now, or wait?
# Run: ripen evsi colon.yaml
#
# Real data: levamisole with fluorouracil (Lev+5FU) against observation after surgery,
# as they stood when every patient had been followed for 24 months.
version: 1

trial:
  file: colon.csv
  unit: months
  control: Obs
  cut: 24

horizon: 20 years

# Each arm gets its own fits, averaged by AIC. Remove this line to use all seven standard families.
models: [weibull, gamma, lognormal, loglogistic]

# With no `economics`, net benefit is months of life.
research:
  follow-up: [6, 12, 24, 36, 48]    # months from now
  method: regression                # or nested, the exact method
  population:                       # illustrative
    incidence: 100                  # new patients a month
    horizon: 10 years               # how long the decision will stand
