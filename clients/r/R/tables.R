# Ham's JSON as data frames.

# The value at a path of names in each record, or 'missing', which also gives the type.
field <- function(records, ..., missing = NA_real_) {
  at_path <- function(record) {
    value <- Reduce(function(node, name) node[[name]], c(...), record)
    if (is.null(value)) missing else value
  }
  vapply(records, at_path, missing, USE.NAMES = FALSE)
}

text_field <- function(records, ...) {
  field(records, ..., missing = NA_character_)
}

parameter_table <- function(parameters) {
  data.frame(
    term = text_field(parameters, "name"),
    estimate = field(parameters, "estimate"),
    std.error = field(parameters, "stdError"),
    conf.low = field(parameters, "lower"),
    conf.high = field(parameters, "upper"),
    at.bound = field(parameters, "atBound", missing = NA),
    fixed = field(parameters, "fixed", missing = NA)
  )
}

fit_table <- function(fits) {
  codes <- function(fit) paste(unique(text_field(fit$warnings, "code")), collapse = ", ")
  data.frame(
    model = text_field(fits, "label"),
    estimator = text_field(fits, "estimatorLabel"),
    status = text_field(fits, "status"),
    from = text_field(fits, "sample", "from"),
    to = text_field(fits, "sample", "to"),
    nobs = field(fits, "sample", "observations", missing = NA_integer_),
    test = text_field(fits, "test", "name"),
    statistic = field(fits, "test", "statistic"),
    df = field(fits, "test", "df"),
    p.value = field(fits, "test", "pValue"),
    logLik = field(fits, "likelihood", "value"),
    AIC = field(fits, "likelihood", "aic"),
    BIC = field(fits, "likelihood", "bic"),
    log.evidence = field(fits, "likelihood", "logEvidence"),
    converged = field(fits, "search", "converged", missing = NA),
    warnings = vapply(fits, codes, "")
  )
}

ranking_table <- function(models) {
  data.frame(
    model = text_field(models, "label"),
    logLik = field(models, "logLikelihood"),
    AIC = field(models, "aic"),
    BIC = field(models, "bic"),
    log.evidence = field(models, "logEvidence"),
    rmse = field(models, "rmse"),
    confidence.set.p = field(models, "confidenceSetP"),
    squared.error.set.p = field(models, "squaredErrorSetP"),
    warnings = vapply(models, function(model) paste(unlist(model$warnings), collapse = ", "), "")
  )
}

warning_table <- function(warnings) {
  data.frame(code = text_field(warnings, "code"), message = text_field(warnings, "message"))
}

# One table of the lists called 'name' in all parents. Each row starts with its parent's row of 'keys'.
nested_table <- function(parents, name, as_table, keys) {
  children <- lapply(parents, `[[`, name)
  owners <- keys[rep(seq_along(parents), lengths(children)), , drop = FALSE]
  data.frame(owners, as_table(unlist(children, recursive = FALSE)), row.names = NULL)
}

series_table <- function(details) {
  columns <- c(details[c("return", "fitted", "fraction")], details$outputs)
  columns <- Filter(length, columns[!duplicated(names(columns))])
  numbers <- lapply(columns, function(values) as.double(unlist(replace(values, lengths(values) == 0, NA))))
  list2DF(c(list(date = as.Date(as.character(details$dates))), numbers))
}
