ham_fit <- function(data, model = NULL, estimator = NULL, ..., quiet = FALSE) {
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  flags <- as_flags(list(model = model_argument(model, scratch), estimator = estimator, ...))
  file <- data_argument(data, scratch, list(...))
  json <- run_ham(c("fit", file, flags, "--json", "--details"), scratch, quiet)
  result <- parse_json(json)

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
    derived = parameter_table(result[["derived"]])[c("term", "estimate", "std.error", "conf.low", "conf.high")],
    series = series_table(details),
    paths = path_table(details),
    diagnostics = lapply(by_label(result[["diagnostics"]]), diagnosis, details$frequency),
    draws = posterior_draws(result),
    findings = as.character(details$findings),
    warnings = warning_table(result$warnings),
    text = details$summary,
    result = result,
    equations = text_field(details[["equations"]], "name"),
    frequency = details$frequency,
    counts = c(parameters = details$parameterCount, freedom = details$degreesOfFreedom),
    source = fit_source(json, file, list(...), scratch, quiet),
    call = match.call()
  )
  structure(fit, class = "ham_fit")
}

by_label <- function(results) {
  split(as.list(results), text_field(results, "label"))
}

posterior_draws <- function(result) {
  draws <- Find(function(table) table$name == "draws", result$tables)
  if (is.null(draws)) {
    return(NULL)
  }
  columns <- lapply(seq_along(draws$columns), function(column) field(draws$rows, column))
  list2DF(stats::setNames(columns, draws$columns))
}
