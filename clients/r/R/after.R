# What follows a fit. Ham is handed the fit's JSON, and estimates nothing again.

# The fit's JSON records these. The other flags say how to read the data, or which plugins to load.
recorded_flags <- c(
  "conventions", "detrend", "set", "starts", "seed", "at", "start", "fix", "bounds", "derived",
  "from", "to", "diagnose", "json", "details", "out"
)

# What later calls need of a fit. A data frame is kept as it was written for Ham.
fit_source <- function(json, file, flags, scratch, quiet) {
  data <- if (identical(file, file.path(scratch, "data"))) readBin(file, "raw", file.size(file)) else file
  list(json = json, data = data, flags = flags[!names(flags) %in% recorded_flags], folder = getwd(), quiet = quiet)
}

# Runs a command whose arguments are made from the scratch folder, in the folder where the fit was made.
run_on_fit <- function(fit, arguments, quiet = fit$source$quiet) {
  if (!inherits(fit, "ham_fit") || is.null(fit$source)) {
    fail("This needs a result of ham_fit, made by this version of the package.")
  }
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  saved <- write_text(fit$source$json, file.path(scratch, "fit"))
  parse_json(run_ham(c(arguments(saved, scratch), "--json"), scratch, quiet, folder = fit$source$folder))
}

source_flags <- function(fit, scratch) {
  file <- fit$source$data
  if (is.raw(file)) {
    writeBin(file, file.path(scratch, "data"))
    file <- file.path(scratch, "data")
  }
  c(list(data = file), fit$source$flags)
}

ham_diagnose <- function(fit, name, ...) {
  if (!is_string(name)) {
    fail("'name' must name one diagnostic, such as \"residuals\".")
  }
  options <- Filter(length, list(...))
  if (sum(nzchar(names(options))) < length(options)) {
    fail("A diagnostic's options need names, such as horizon = 24.")
  }
  # Named numbers are pairs within the one option, as a counterfactual's change is.
  options <- lapply(options, function(value) if (is.null(names(value))) value else as_pairs("", lapply(value, as_text)))
  names(options) <- sprintf("%s.%s", name, chartr("_", "-", names(options)))
  whole <- run_on_fit(fit, function(saved, scratch) {
    c("diagnose", saved, name, as_flags(c(source_flags(fit, scratch), list(set = options))))
  })

  # The new results come after any that were made with the fit.
  labels <- text_field(whole$diagnostics, "label")
  results <- whole$diagnostics[labels == labels[length(labels)]]
  if (!"ok" %in% text_field(results, "status")) {
    fail(name, " gave no result. ", results[[1]]$reason)
  }
  for (item in unlist(lapply(results, `[[`, "warnings"), recursive = FALSE)) {
    warn(item$code, item$message, as.character(item$parameters))
  }
  diagnosis(results, fit$frequency)
}

diagnosis <- function(results, frequency) {
  tables <- unlist(lapply(results, `[[`, "tables"), recursive = FALSE)
  frames <- stats::setNames(lapply(tables, plain_table, frequency), text_field(tables, "name"))
  structure(frames, results = results, class = "ham_diagnosis")
}

print.ham_diagnosis <- function(x, ...) {
  tables <- unlist(lapply(attr(x, "results"), `[[`, "tables"), recursive = FALSE)
  for (place in seq_along(tables)) {
    writeLines(tables[[place]]$title)
    print(x[[place]], row.names = FALSE, ...)
    writeLines(c(strwrap(unlist(tables[[place]]$notes)), ""))
  }
  invisible(x)
}

predict.ham_fit <- function(object, horizon = n.ahead, ..., n.ahead = NULL) { # nolint: object_name_linter. As for ar.
  if ("newdata" %in% ...names()) {
    fail("predict forecasts from the end of the sample, and takes no 'newdata'. Give a 'horizon'.")
  }
  ham_diagnose(object, "forecast", horizon = horizon, ...)$forecast
}

simulate.ham_fit <- function(object, nsim = 1, seed = NULL, periods = NULL, ...) {
  if (!is.numeric(nsim) || !isTRUE(nsim >= 1) || is.null(object$source) || object$result$status != "ok") {
    fail("simulate needs a fit that has an estimate, and an 'nsim' of at least 1.")
  }
  seed <- if (is.null(seed)) sample.int(1e9, 1) else seed
  rows <- if (is.null(object$series[["group"]])) nrow(object$series) else max(table(object$series$group))
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  flags <- c(model_flags(object, scratch), source_flags(object, scratch), periods = c(periods, rows)[1], list(...))
  one <- function(number) {
    cbind(sim = number, simulated(c(flags, seed = seed + number - 1), scratch, TRUE, object$source$folder))
  }
  structure(do.call(rbind, lapply(seq_len(nsim), one)), seed = seed)
}

# The fit's model, settings and estimates as flags of 'ham simulate'.
model_flags <- function(fit, scratch) {
  sample <- fit$result$origin$study$samples[[1]]
  entry <- sample$models[[1]]
  prefixed <- function(owner, options) stats::setNames(options, sprintf("%s.%s", owner, names(options)))
  settings <- c(prefixed("model", fit$result$modelOptions), prefixed("conventions", fit$result$conventions))
  list(
    model = if (is.null(entry[["source"]])) entry$name else write_text(entry$source, file.path(scratch, "model.ham")),
    at = coef(fit),
    bounds = lapply(entry$bounds, function(ends) vapply(ends, as_text, "")),
    set = c(settings, sample["moving-average"]),
    from = sample$from, to = sample$to, detrend = sample$detrend
  )
}

augment.ham_fit <- function(x, ...) {
  explained <- explained_series(x)
  table <- x$series[setdiff(names(x$series), explained)]
  for (name in names(explained)) {
    suffix <- if (length(explained) > 1) paste0("_", name)
    table[[paste0(".fitted", suffix)]] <- x$series[[explained[[name]]]]
    table[[paste0(".resid", suffix)]] <- x$series[[name]] - x$series[[explained[[name]]]]
  }
  table
}

# All of a posterior's or a bootstrap's draws, for the package posterior.
as_draws.ham_fit <- function(x, ...) { # nolint: object_name_linter. The generic is in a suggested package.
  packed <- x$result[["draws"]]
  if (length(packed$values) == 0) {
    fail("This fit has no draws. The estimator bayes gives them, and so do bootstrap errors.")
  }
  unpack <- function(text) {
    bytes <- jsonlite::base64_dec(text)
    readBin(bytes, "double", length(bytes) / 8, endian = "little")
  }
  values <- lapply(packed$values, unpack)
  shape <- c(length(values[[1]]) / packed$chains, packed$chains, length(values))
  posterior::as_draws_array(array(unlist(values), shape, list(NULL, NULL, names(values))))
}
