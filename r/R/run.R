ripen_run <- function(command, analysis) {
  scratch <- new_scratch()
  path <- if (is.character(analysis)) normalizePath(analysis) else write_analysis(analysis, scratch$folder)
  scratch$arguments <- c(command, path)
  found <- call_program(scratch$arguments)

  tables <- lapply(found$tables, as.data.frame)
  notes <- tables$notes
  for (text in notes$text[notes$level == "repair"]) {
    message("Repair: ", text)
  }
  for (text in notes$text[notes$level == "warning"]) {
    warning(text, call. = FALSE)
  }
  structure(tables, class = "ripen_result", answer = unlist(found$answer), unit = found$unit, scratch = scratch)
}

ripen_evsi <- function(trial, unit = NULL, ...) {
  ripen_run("evsi", with_trial(trial, unit, list(...)))
}

ripen_fit <- function(trial, unit = NULL, ...) {
  ripen_run("fit", with_trial(trial, unit, list(...)))
}

ripen_voi <- function(parameters, costs, effects, wtp, ..., psa = list()) {
  sample <- list(parameters = as.data.frame(parameters), costs = as.data.frame(costs), effects = as.data.frame(effects))
  ripen_run("voi", list(psa = c(sample, list(wtp = wtp), psa), ...))
}

with_trial <- function(trial, unit, keys) {
  if (is.data.frame(trial) || is.character(trial)) {
    trial <- list(file = trial)
  }
  if (!is.null(unit)) {
    trial$unit <- unit
  }
  c(list(trial = trial), keys)
}

print.ripen_result <- function(x, ...) {
  for (paragraph in attr(x, "answer")) {
    cat(strwrap(paragraph), "", sep = "\n")
  }
  cat(strwrap(paste("Tables:", paste(names(x), collapse = ", ")), exdent = 2), sep = "\n")
  invisible(x)
}
