find_program <- function() {
  program <- getOption("ripen.program", Sys.getenv("RIPEN"))
  if (!nzchar(program)) {
    program <- Sys.which("ripen")
  }
  if (!nzchar(program) || !file.exists(program)) {
    stop("The ripen command was not found. Install it, or set options(ripen.program = ) to its path.", call. = FALSE)
  }
  unname(program)
}

# Runs the command, and gives the JSON that it prints. A refusal becomes an error of class ripen_error.
call_program <- function(arguments) {
  output <- tempfile()
  messages <- tempfile()
  on.exit(unlink(c(output, messages)))
  status <- system2(find_program(), shQuote(c(arguments, "--json")), stdout = output, stderr = messages)
  if (status != 0) {
    said <- readLines(messages, encoding = "UTF-8", warn = FALSE)
    said <- said[!grepl("^(Warning|Repair): ", said)]
    stop(errorCondition(sub("^Error: ", "", paste(said, collapse = "\n")), class = "ripen_error", status = status))
  }
  jsonlite::fromJSON(paste(readLines(output, encoding = "UTF-8", warn = FALSE), collapse = "\n"))
}

# A folder that is deleted, with any patient data in it, once nothing refers to it or R ends.
new_scratch <- function() {
  scratch <- new.env()
  scratch$folder <- tempfile("ripen-")
  dir.create(scratch$folder)
  reg.finalizer(scratch, function(gone) unlink(gone$folder, recursive = TRUE), onexit = TRUE)
  scratch
}
