file_keys <- c("data", "file", "dividend-file", "fundamental-file", "reference")

ham_run <- function(study, data = NULL, server = NULL, out = NULL, ..., quiet = FALSE) {
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  if (!is.null(out) && !is_string(out)) {
    fail("'out' must be the path of a folder.")
  }
  folder <- if (is.null(out)) file.path(scratch, "out") else path.expand(out)
  inputs <- c(study_argument(study, scratch), as_flags(list(data = if (!is.null(data)) data_argument(data, scratch))))
  job <- NULL
  if (is.null(server)) {
    run_ham(c("run", inputs, as_flags(list(out = folder, ...))), scratch, quiet)
  } else {
    job <- run_job(inputs, as_flags(list(server = server, ...)), folder, scratch, quiet)
  }

  finished <- read_study(folder)
  finished$job <- job
  warn_of_study(finished)
  finished
}

study_argument <- function(study, scratch) {
  if (is_string(study)) {
    return(path_argument(study))
  }
  if (!is.list(study) || is.null(names(study))) {
    fail("'study' must be a named list, or the path of a study file.")
  }
  # JSON is YAML, and Ham reads a number in quotes as a number.
  write_text(jsonlite::toJSON(study_node(study), auto_unbox = TRUE, pretty = TRUE), file.path(scratch, "study"))
}

# 'path' holds the keys that lead to the value.
study_node <- function(value, path = character()) {
  if (is.data.frame(value) || inherits(value, c("ts", "zoo"))) {
    fail("A study cannot hold a data frame or a time series. Give it to ham_run as 'data'.")
  }
  if (is.list(value) || length(value) != 1 || !is.null(names(value))) {
    return(study_branch(Filter(Negate(is.null), as.list(value)), path))
  }
  if (!is_complete(value)) {
    fail("In the study, '", paste(path, collapse = "$"), "' must be text, a number or a date, and not missing.")
  }
  from_working_folder(as_text(value), chartr("_", "-", path))
}

study_branch <- function(items, path) {
  if (is.null(names(items))) {
    return(lapply(items, study_node, path))
  }
  if ("source" %in% names(items)) {
    # Beside a model's text, its name is only a label and never a file.
    path <- setdiff(path, "models")
  }
  Map(function(item, key) study_node(item, c(path, key)), items, names(items))
}

# Ham looks for files beside the study, but those of a list are in the working folder.
from_working_folder <- function(text, path) {
  key <- path[length(path)]
  is_model <- key == "models" || identical(utils::tail(path, 2), c("models", "name"))
  if (is_model && !"diagnostics" %in% path) {
    text <- Find(file.exists, paste0(text, ".ham"), nomatch = text)
    is_file <- endsWith(tolower(text), ".ham")
  } else {
    is_file <- key %in% file_keys && path[1] %in% file_keys && !"where" %in% path
  }
  if (!is_file) {
    return(text)
  }
  text <- path.expand(text)
  is_absolute <- grepl("^([/\\\\]|[A-Za-z]+:)", text)
  if (is_absolute) text else file.path(getwd(), text)
}

# Gives the job's id, once its files are in the folder.
run_job <- function(inputs, connection, folder, scratch, quiet) {
  jobs <- function(..., let_finish = FALSE) run_ham(c("jobs", ..., connection), scratch, quiet, let_finish)
  id <- NULL
  job <- NULL
  on.exit(if (is.null(job)) cancel_job(id, connection, scratch))

  # A submission that is cut short could leave a job whose id nobody knows.
  id <- trimws(jobs("submit", inputs, let_finish = TRUE))
  if (!quiet) {
    inform(paste0("Submitted job ", id, ".\n"), "ham_note")
  }
  job <- parse_json(jobs("status", id, "--wait", "--json"))
  if (job$state == "cancelled" || !isTRUE(job$hasResults)) {
    fail(trimws(paste0("Job ", id, " ended as ", job$state, ". ", job$reason)))
  }
  jobs("fetch", id, as_flags(list(out = folder)))
  if (!is.null(job$reason)) {
    warn("failed", paste0("Job ", id, ": ", job$reason))
  }
  id
}

cancel_job <- function(id, connection, scratch) {
  submitted <- file.path(scratch, "stdout")
  if (is.null(id) && file.exists(submitted)) {
    id <- trimws(read_text(submitted))
  }
  if (isTRUE(nzchar(id))) {
    tryCatch(
      run_ham(c("jobs", "cancel", id, connection), scratch, quiet = TRUE),
      ham_error = function(error) warn("not-cancelled", paste0("Job ", id, ": ", conditionMessage(error)))
    )
  }
}

read_study <- function(folder) {
  results <- parse_json(read_text(file.path(folder, "results.json")))
  fits <- fit_table(results$fits)
  fits <- cbind(sample = text_field(results$fits, "sample", "name"), fits)
  keys <- fits[c("sample", "model", "estimator")]
  rankings <- data.frame(
    sample = text_field(results$rankings, "sample"),
    diagnostic = text_field(results$rankings, "diagnostic")
  )
  study <- list(
    fits = fits,
    parameters = nested_table(results$fits, "parameters", parameter_table, keys),
    ranking = nested_table(results$rankings, "models", ranking_table, rankings),
    findings = as.character(results[["findings"]]),
    warnings = study_warnings(results, keys),
    results = results,
    html = read_text(file.path(folder, "report.html"))
  )
  structure(study, class = "ham_study")
}

# The warnings of all fits and diagnostics, with a failure as one more.
study_warnings <- function(results, fit_keys) {
  with_failure <- function(task) {
    failure <- if (task$status %in% c("failed", "infeasible")) list(list(code = task$status, message = task$reason))
    list(warnings = c(failure, task$warnings))
  }
  diagnostics <- results$diagnostics
  diagnostic_keys <- data.frame(
    sample = text_field(diagnostics, "sample"),
    model = text_field(diagnostics, "model"),
    estimator = text_field(diagnostics, "estimator"),
    diagnostic = text_field(diagnostics, "label")
  )
  fit_keys$diagnostic <- rep(NA_character_, nrow(fit_keys))
  tasks <- lapply(c(results$fits, diagnostics), with_failure)
  nested_table(tasks, "warnings", warning_table, rbind(fit_keys, diagnostic_keys))
}

# One warning for each code, since a study over windows can have hundreds.
warn_of_study <- function(study) {
  for (alike in split(study$warnings, study$warnings$code)) {
    place <- stats::na.omit(unlist(alike[1, c("sample", "model", "estimator", "diagnostic")]))
    others <- if (nrow(alike) > 1) paste0(" (And ", nrow(alike) - 1, " more in the study's $warnings.)")
    warn(alike$code[1], paste0(paste(place, collapse = ", "), ": ", alike$message[1], others))
  }
  failed <- sum(field(study$results$monteCarlo, "failed"))
  if (failed > 0) {
    warn("failed", paste("Replications that failed:", failed))
  }
}

ham_report <- function(study, file) {
  if (!inherits(study, "ham_study") || !is_string(file)) {
    fail("ham_report needs a result of ham_run, and the path of a file to write.")
  }
  writeBin(charToRaw(study$html), file)
  invisible(normalizePath(file))
}

print.ham_study <- function(x, ...) {
  writeLines(strwrap(sprintf("* %s", x$findings), exdent = 2))
  shown <- if (nrow(x$ranking) > 0) x$ranking else x$fits
  if (nrow(shown) > 0) {
    has_values <- vapply(shown, function(column) any(!is.na(column) & nzchar(column)), NA)
    cat("\n")
    print(shown[has_values], row.names = FALSE, ...)
  }
  invisible(x)
}
