\name{ripen_run}
\alias{ripen_run}
\alias{ripen_evsi}
\alias{ripen_fit}
\alias{ripen_voi}
\alias{print.ripen_result}
\title{Run an analysis}
\description{
  \code{ripen_fit} extrapolates survival, \code{ripen_evsi} values further follow-up of a trial, and \code{ripen_voi}
  values information from your own model's probabilistic sensitivity analysis. \code{ripen_run} runs any command.
}
\usage{
ripen_run(command, analysis)
ripen_evsi(trial, unit = NULL, ...)
ripen_fit(trial, unit = NULL, ...)
ripen_voi(parameters, costs, effects, wtp, ..., psa = list())
}
\arguments{
  \item{command}{The word after \code{ripen}, such as \code{"design"}.}
  \item{analysis}{The path of an analysis file, or a list with the same keys. A data frame may stand wherever a file may.}
  \item{trial}{A data frame with one row per patient, the path of a file, or a list of the keys of \code{trial}.}
  \item{unit}{The unit of the trial's times: \code{"days"}, \code{"weeks"}, \code{"months"} or \code{"years"}.}
  \item{parameters, costs, effects}{Data frames or matrices with one row per draw.}
  \item{wtp}{One or more thresholds of willingness to pay.}
  \item{psa}{Further keys of \code{psa}, such as \code{studies}.}
  \item{...}{Other keys of the analysis. Put a key that has a hyphen in backticks, and wrap a list of one in \code{I()}.}
}
\details{
  The command is found by \code{getOption("ripen.program")}, then the environment variable \code{RIPEN}, then the
  search path. Data frames are written to R's temporary folder, and deleted with the result or when R ends.
  Ripen's warnings become R's warnings, and its refusals become errors of class \code{ripen_error}.
}
\value{
  A list of data frames, one for each result table. Printing it gives the answer in words.
}
\examples{
if (nzchar(Sys.getenv("RIPEN", Sys.which("ripen")))) {
  trial <- data.frame(time = pmin(qexp(ppoints(80), rep(c(0.05, 0.03), 40)), 24), arm = c("control", "new"))
  trial$event <- trial$time < 24
  result <- ripen_evsi(trial, "months", horizon = "10 years", draws = 1000, research = list(`follow-up` = c(12, 24)))
  result$value
}
}
