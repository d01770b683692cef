# The colon cancer trial at 24 months: adopt now, or wait?
# Run: ripen evsi colon.yaml
#
# Real data: levamisole with fluorouracil (Lev+5FU) against observation after surgery,
# as they stood when every patient had been followed for 24 months.
version: 2                          # the default model is drift, whose prior was learnt from past trials

trial:
  file: colon.csv
  unit: months
  control: Obs
  stage: early                      # treated with the aim of cure; otherwise advanced
  cut: 24                           # the later data are shown beside the extrapolation, and never fitted

horizon: 20 years
times: [2 years, 5 years, 7 years, 10 years, 20 years]

# With no `economics`, net benefit is months of life.
research:
  follow-up: [6, 12, 24, 36, 48]    # months from now
  method: regression                # or nested, the exact method
  population:                       # illustrative
    incidence: 100                  # new patients per month
    horizon: 10 years               # how long the decision will stand
