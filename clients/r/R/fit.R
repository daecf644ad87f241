ham_fit <- function(data, model = NULL, estimator = NULL, ..., quiet = FALSE) {
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  flags <- as_flags(list(model = model_argument(model, scratch), estimator = estimator, ...))
  arguments <- c("fit", data_argument(data, scratch, list(...)), flags, "--json", "--details")
  result <- parse_json(run_ham(arguments, scratch, quiet))

  if (result$status == "failed") {
    fail("The fit failed: ", result$reason)
  }
  if (result$status == "infeasible") {
    warn("infeasible", result$reason)
  }
  for (item in result$warnings) {
    warn(item$code, item$message, as.character(item$parameters))
  }

  details <- result$details
  result$details <- NULL
  fit <- list(
    parameters = parameter_table(result$parameters),
    series = series_table(details),
    draws = posterior_draws(result),
    findings = as.character(details$findings),
    warnings = warning_table(result$warnings),
    text = details$summary,
    result = result,
    call = match.call()
  )
  structure(fit, class = "ham_fit")
}

posterior_draws <- function(result) {
  draws <- Find(function(table) table$name == "draws", result$tables)
  if (is.null(draws)) {
    return(NULL)
  }
  columns <- lapply(seq_along(draws$columns), function(column) field(draws$rows, column))
  list2DF(stats::setNames(columns, draws$columns))
}
