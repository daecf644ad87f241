# The data as a file that ham reads. 'flags' are the call's further arguments.
data_argument <- function(data, scratch, flags = list()) {
  if (is_string(data)) {
    return(path_argument(data))
  }
  name <- c(flags[["returns"]], flags[["price"]], "price")[1]
  if (inherits(data, "zoo")) {
    data <- zoo_frame(data, name)
  } else if (stats::is.ts(data)) {
    data <- ts_frame(data, name)
  }
  if (!is.data.frame(data)) {
    fail("'data' must be a data frame, a ts, xts or zoo series, or the path of a file, not ", class(data)[1], ".")
  }
  if (nrow(data) == 0 || ncol(data) == 0) {
    fail("'data' is empty.")
  }
  columns <- as.list(data)
  if (has_dated_rows(data)) {
    columns$date <- rownames(data)
  }
  header <- paste(quote_csv(as_utf8(names(columns))), collapse = ",")
  rows <- do.call(paste, c(unname(lapply(columns, csv_cells)), sep = ","))
  write_text(c(header, rows), file.path(scratch, "data"))
}

# as.data.frame leaves the dates of an xts or zoo series in the row names.
has_dated_rows <- function(data) {
  !"date" %in% tolower(names(data)) && all(grepl("^[0-9]{4}-[0-9]{2}", rownames(data)))
}

csv_cells <- function(column) {
  is_nested <- NCOL(column) > 1 || (is.list(column) && !inherits(column, "POSIXlt"))
  if (is_nested) {
    return(rep("", NROW(column)))
  }
  text <- as_text(column)
  ifelse(is.na(text), "", if (is.numeric(column)) text else quote_csv(text))
}

quote_csv <- function(text) {
  paste0("\"", gsub("\"", "\"\"", text, fixed = TRUE), "\"")
}

# 'name' is for a series that has no column names.
ts_frame <- function(series, name) {
  per_year <- stats::frequency(series)
  if (!per_year %in% c(1, 4, 12)) {
    fail(
      "A ts must be monthly, quarterly or annual, and this one has frequency ", as_text(per_year),
      ", which gives no dates. Use a data frame with a column of dates."
    )
  }
  dated_frame(format_periods(as.vector(stats::time(series)), per_year), series, name)
}

zoo_frame <- function(series, name) {
  # An object that was read from a file has not loaded its own methods.
  package <- if (inherits(series, "xts")) "xts" else "zoo"
  if (!requireNamespace(package, quietly = TRUE)) {
    fail("Reading this series needs the package ", package, ".")
  }
  if (NROW(series) == 0 || length(series) == 0) {
    fail("'data' is empty.")
  }
  dated_frame(zoo::index(series), zoo::coredata(series), name)
}

dated_frame <- function(dates, series, name) {
  values <- as.data.frame(matrix(series, nrow = length(dates)))
  if (!is.null(colnames(series))) {
    names(values) <- colnames(series)
  } else if (ncol(values) == 1) {
    names(values) <- name
  }
  list2DF(c(list(date = dates), values))
}
