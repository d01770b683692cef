# Patient data from a published curve: the colon trial, digitised
# Run: ripen reconstruct colon-digitised.yaml
#
# The points were read off the colon trial's Kaplan-Meier curves by a program that adds a digitiser's errors,
# so the result can be compared with the real patients in colon.csv.
# Add --out rebuilt to get rebuilt/trial.csv, which the other commands read.
version: 1
trial:
  unit: months
reconstruct:
  curve: colon-digitised.csv    # two curves side by side, in per cent, as WebPlotDigitizer exports them
  at-risk: colon-at-risk.csv    # the numbers beneath the chart, a column an arm
  events: [168, 123]            # deaths in each arm, in the curves' order; optional
