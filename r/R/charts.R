# One seed gives the same results, so the reports are made by running the analysis again, only when they are wanted.
ripen_save <- function(x, folder) {
  arguments <- attr(x, "scratch")$arguments
  if (!file.exists(arguments[2])) {
    stop("This result's analysis is gone, as it is once R has been restarted. Run it again.", call. = FALSE)
  }
  call_program(c(arguments, "--out", path.expand(folder)))
  invisible(folder)
}

ripen_charts <- function(x) {
  folder <- file.path(attr(x, "scratch")$folder, "results")
  if (!dir.exists(folder)) {
    ripen_save(x, folder)
  }
  files <- list.files(file.path(folder, "charts"), pattern = "\\.png$", full.names = TRUE)
  names(files) <- sub("\\.png$", "", basename(files))
  files
}

plot.ripen_result <- function(x, y = NULL, ...) {
  charts <- ripen_charts(x)
  if (is.null(y)) {
    y <- c(intersect(c("enbs", "evsi", "extrapolation", "partial-evpi"), names(charts)), names(charts))[1]
  }
  if (!isTRUE(y %in% names(charts))) {
    stop("There is no such chart. Choose one of: ", paste(names(charts), collapse = ", "), call. = FALSE)
  }
  picture <- png::readPNG(charts[[y]], native = TRUE)
  before <- graphics::par(mar = rep(0, 4))
  on.exit(graphics::par(before))
  graphics::plot.new()
  graphics::plot.window(c(0, ncol(picture)), c(0, nrow(picture)), asp = 1, xaxs = "i", yaxs = "i")
  graphics::rasterImage(picture, 0, 0, ncol(picture), nrow(picture))
  invisible(x)
}
