ham_simulate <- function(model = NULL, at = NULL, periods, ..., data = NULL, quiet = FALSE) {
  if (missing(periods)) {
    fail("Give the number of 'periods'.")
  }
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  file <- file.path(scratch, "market.csv")
  flags <- list(
    model = model_argument(model, scratch),
    data = if (!is.null(data)) data_argument(data, scratch, list(...)),
    at = at, periods = periods, out = file, ...
  )
  run_ham(c("simulate", as_flags(flags)), scratch, quiet)

  market <- utils::read.csv(file, colClasses = "character", check.names = FALSE, encoding = "UTF-8")
  market[-1] <- lapply(market[-1], parse_numbers)
  market$date <- as.Date(sub("^([0-9]+-[0-9]+)$", "\\1-01", market$date))
  market
}
