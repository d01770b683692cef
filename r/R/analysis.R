# Writes an analysis, given as a list, into a folder, with a CSV file for each data frame in it.
write_analysis <- function(analysis, folder) {
  files <- 0
  as_setting <- function(value, name) {
    if (is.data.frame(value)) {
      files <<- files + 1
      file <- sprintf("%s-%d.csv", gsub("[^A-Za-z0-9]+", "-", name), files)
      write_table(value, file.path(folder, file))
      return(file)
    }
    if (!is.list(value) && !is.null(names(value))) {
      value <- as.list(value)
    }
    if (is.list(value)) {
      keys <- if (is.null(names(value))) name else names(value)
      value[] <- Map(as_setting, value, keys)
      return(value)
    }
    # The analysis lies in another folder, so a path from the working directory is made absolute.
    is_path <- is.character(value) && length(value) == 1 && grepl("\\.[A-Za-z]+(#.*)?$", value)
    if (is_path && file.exists(sub("#.*", "", value))) {
      return(paste0(normalizePath(sub("#.*", "", value), winslash = "/"), sub("^[^#]*", "", value)))
    }
    value
  }

  if (is.null(analysis[["version"]])) {
    analysis <- c(list(version = 2), analysis)
  }
  # JSON is YAML.
  text <- jsonlite::toJSON(as_setting(analysis, "data"), auto_unbox = TRUE, digits = NA, null = "null", pretty = TRUE)
  path <- file.path(folder, "analysis.yaml")
  writeLines(enc2utf8(text), path, useBytes = TRUE)
  path
}

write_table <- function(table, path) {
  for (name in names(table)) {
    if (is.matrix(table[[name]])) {
      stop("The column '", name, "' holds a matrix, such as a Surv object. Give its parts a column each.", call. = FALSE)
    }
  }
  utils::write.csv(table, path, row.names = FALSE, na = "", fileEncoding = "UTF-8")
}
