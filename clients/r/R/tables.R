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

as_numbers <- function(values) {
  as.double(unlist(replace(values, lengths(values) == 0, NA)))
}

# Ham's dates as the first day of each period, or as whole numbers for numbered time.
as_dates <- function(labels, frequency) {
  if (identical(frequency, "numbered")) {
    return(as.integer(labels))
  }
  labels <- as.character(labels)
  quarters <- grepl("Q", labels)
  first_months <- 3L * as.integer(sub(".*Q", "", labels[quarters])) - 2L
  labels[quarters] <- sprintf("%s-%02d", substr(labels[quarters], 1, 4), first_months)
  as.Date(substr(sprintf("%s-01-01", labels), 1, 10), "%Y-%m-%d")
}

# The columns that say which row is which.
row_keys <- function(details) {
  keys <- list(group = unlist(details[["groups"]]), date = as_dates(unlist(details$dates), details$frequency))
  Filter(Negate(is.null), keys)
}

# A system has each equation's left side under its name, and its fitted values as NAME.fitted.
series_table <- function(details) {
  sides <- function(one) stats::setNames(one[c("actual", "expected")], paste0(one$name, c("", ".fitted")))
  equations <- unlist(lapply(details[["equations"]], sides), recursive = FALSE)
  columns <- Filter(length, c(details[c("return", "fitted")], equations, details["fraction"], details$outputs))
  list2DF(c(row_keys(details), lapply(columns[!duplicated(names(columns))], as_numbers)))
}

# A row for each hidden series, kind of path and date; NULL where nothing is hidden.
path_table <- function(details) {
  of_series <- function(path, name) {
    bands <- Filter(length, path)
    of_kind <- function(band, kind) data.frame(series = name, kind = kind, row_keys(details), lapply(band, as_numbers))
    do.call(rbind, unname(Map(of_kind, bands, names(bands))))
  }
  do.call(rbind, unname(Map(of_series, details[["paths"]], names(details[["paths"]]))))
}

# One of Ham's tables, whose cells are numbers, text or missing.
plain_table <- function(table, frequency) {
  column <- function(place) {
    cells <- lapply(table$rows, `[[`, place)
    values <- unlist(replace(cells, lengths(cells) == 0, NA))
    if (is.character(values)) values else as.double(values)
  }
  frame <- list2DF(stats::setNames(lapply(seq_along(table$columns), column), unlist(table$columns)))
  # A plugin's column of that name may hold anything.
  dates <- if ("date" %in% names(frame)) suppressWarnings(as_dates(frame$date, frequency))
  if (!is.null(dates) && !anyNA(dates)) {
    frame$date <- dates
  }
  frame
}
