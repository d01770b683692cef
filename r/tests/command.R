library(ripen)

if (nzchar(Sys.getenv("RIPEN", Sys.which("ripen")))) {
  trial <- data.frame(time = pmin(qexp(ppoints(80), rep(c(0.05, 0.03), 40)), 24), arm = factor(c("control", "new drug")))
  trial$event <- trial$time < 24

  # An exponential's rate is the deaths over the time at risk.
  fit <- suppressWarnings(ripen_fit(trial, "months", models = "exponential", draws = 200))
  rates <- tapply(trial$event, trial$arm, sum) / tapply(trial$time, trial$arm, sum)
  stopifnot(isTRUE(all.equal(fit$parameters$estimate, as.vector(rates), tolerance = 1e-6)))
  stopifnot(identical(fit$arms$arm, levels(trial$arm)), any(grepl("new drug", capture.output(print(fit)))))

  stopifnot("kaplan-meier" %in% names(ripen_charts(fit)))
  grDevices::pdf(NULL)
  plot(fit)
  plot(fit, "kaplan-meier")
  grDevices::dev.off()

  # The expected value of perfect information is the mean of the best less the best of the means.
  gain <- qnorm(ppoints(500), 0.1, 0.5)
  voi <- ripen_voi(cbind(gain), cbind(old = 0, new = rep(1000, 500)), cbind(old = 1, new = 1 + gain), wtp = 20000)
  benefit <- 20000 * gain - 1000
  stopifnot(isTRUE(all.equal(voi$value$value[voi$value$measure == "evpi"], mean(pmax(benefit, 0)) - mean(benefit))))

  refusal <- tryCatch(ripen_fit(trial, "months", horizn = 12), ripen_error = conditionMessage)
  stopifnot(grepl("horizon", refusal))
}
