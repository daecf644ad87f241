# Values to and from text, with no digit lost and whatever the locale.

# sprintf and jsonlite both follow LC_NUMERIC.
with_decimal_point <- function(code) {
  locale <- Sys.getlocale("LC_NUMERIC")
  on.exit(suppressWarnings(Sys.setlocale("LC_NUMERIC", locale)))
  Sys.setlocale("LC_NUMERIC", "C")
  code
}

parse_json <- function(text, simplify = FALSE) {
  with_decimal_point(jsonlite::parse_json(text, simplifyVector = simplify))
}

# as.numeric can be off by one bit, and jsonlite's parser rounds correctly.
parse_numbers <- function(text) {
  text[!grepl("^-?[0-9]", text)] <- "null"
  as.double(parse_json(paste0("[", paste(text, collapse = ","), "]"), simplify = TRUE))
}

# 17 digits, unless 15 give the same number: the date 1871.1 must not become 1871.0999999999999.
format_numbers <- function(numbers) {
  with_decimal_point({
    text <- sprintf("%.15g", numbers)
    inexact <- which(parse_numbers(text) != numbers)
    text[inexact] <- sprintf("%.17g", numbers[inexact])
    text
  })
}

# Times stay in their own zone, so each keeps the date that R prints.
format_times <- function(times) {
  if (all(format(times, "%H%M%S") == "000000", na.rm = TRUE)) {
    return(format(times, "%Y-%m-%d"))
  }
  sub("(..)$", ":\\1", format(times, "%Y-%m-%dT%H:%M:%S%z"))
}

# 'times' are in years, as those of a ts and zoo's yearmon and yearqtr are.
format_periods <- function(times, per_year) {
  periods <- floor(times * per_year + getOption("ts.eps"))
  years <- sprintf("%04d", periods %/% per_year)
  within <- periods %% per_year + 1
  switch(as_text(per_year),
    "1" = years,
    "4" = sprintf("%sQ%d", years, within),
    "12" = sprintf("%s-%02d", years, within)
  )
}

as_text <- function(values) {
  text <- if (inherits(values, "POSIXt")) {
    format_times(values)
  } else if (inherits(values, c("yearmon", "yearqtr"))) {
    format_periods(unclass(values), per_year = if (inherits(values, "yearmon")) 12 else 4)
  } else if (is.numeric(values)) {
    format_numbers(as.double(values))
  } else if (is.logical(values)) {
    ifelse(values, "true", "false")
  } else {
    as_utf8(as.character(values))
  }
  replace(text, is.na(values), NA)
}

# In the C locale, enc2utf8 alone would spell out the bytes of text that is UTF-8 already.
as_utf8 <- function(text) {
  unmarked <- Encoding(text) == "unknown" & validUTF8(text)
  if (any(unmarked)) {
    Encoding(text[unmarked]) <- "UTF-8"
  }
  enc2utf8(text)
}

read_text <- function(path) {
  as_utf8(rawToChar(readBin(path, "raw", file.size(path))))
}

write_text <- function(lines, path) {
  writeBin(charToRaw(paste0(as_utf8(lines), "\n", collapse = "")), path)
  path
}

is_string <- function(value) {
  is.character(value) && length(value) == 1 && !is.na(value)
}
