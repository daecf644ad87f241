ham_simulate <- function(model = NULL, at = NULL, periods, ..., data = NULL, quiet = FALSE) {
  if (missing(periods)) {
    fail("Give the number of 'periods'.")
  }
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  flags <- list(
    model = model_argument(model, scratch),
    data = if (!is.null(data)) data_argument(data, scratch, list(...)),
    at = at, periods = periods, ...
  )
  simulated(flags, scratch, quiet)
}

simulated <- function(flags, scratch, quiet, folder = getwd()) {
  file <- file.path(scratch, "market.csv")
  run_ham(c("simulate", as_flags(c(flags, out = file))), scratch, quiet, folder = folder)

  market <- utils::read.csv(file, colClasses = "character", check.names = FALSE, encoding = "UTF-8", na.strings = "")
  # A panel's groups stand before the dates.
  keys <- seq_len(match("date", names(market)))
  market[-keys] <- lapply(market[-keys], parse_numbers)
  market$date <- as_dates(market$date, "dated")
  market
}
