\name{ripen_charts}
\alias{ripen_charts}
\alias{ripen_save}
\alias{plot.ripen_result}
\title{Charts and reports of a result}
\description{
  \code{plot} draws one of Ripen's charts, and \code{ripen_charts} lists them.
  \code{ripen_save} writes the Word, PDF and HTML reports, the workbook, the tables and the charts.
}
\usage{
ripen_charts(x)
ripen_save(x, folder)
\method{plot}{ripen_result}(x, y = NULL, ...)
}
\arguments{
  \item{x}{A result of \code{\link{ripen_run}} or its relatives.}
  \item{y}{The name of a chart. By default it is the one that shows the answer.}
  \item{folder}{Where to save. It is made if need be.}
  \item{...}{Not used.}
}
\value{
  \code{ripen_charts} gives the paths of the pictures, named by chart.
}
