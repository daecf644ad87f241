# R's arguments as the command's.

pair_flags <- c("at", "fix", "bounds", "set", "where", "series", "series-file", "derived")
path_flags <- c("dividend-file", "fundamental-file", "series-file", "token-file", "plugins", "out")

# Each value is joined to its flag by '=', so that one which starts with a dash stays a value.
as_flags <- function(arguments) {
  arguments <- Filter(length, arguments)
  if (sum(nzchar(names(arguments))) < length(arguments)) {
    fail("Further arguments need names, such as seed = 1.")
  }
  unlist(Map(as_flag, chartr("_", "-", names(arguments)), arguments), use.names = FALSE)
}

is_complete <- function(value) {
  (is.atomic(value) || is.list(value)) && !anyNA(value, recursive = TRUE)
}

as_flag <- function(flag, value) {
  if (!is_complete(value)) {
    fail("'", chartr("-", "_", flag), "' must be text, numbers or dates, with none missing.")
  }
  is_pairs <- flag %in% pair_flags && !is.null(names(value))
  if (is.logical(value) && length(value) == 1 && !is_pairs) {
    return(if (value) paste0("--", flag))
  }
  # as.list drops the class of a yearmon, unless zoo is loaded.
  texts <- if (inherits(value, c("yearmon", "yearqtr"))) as_text(value) else lapply(as.list(value), as_text)
  if (flag %in% path_flags) {
    texts <- lapply(texts, path.expand)
  }
  paste0("--", flag, "=", if (is_pairs) as_pairs(flag, texts) else unlist(texts))
}

as_pairs <- function(flag, texts) {
  join <- function(name, text) {
    # Priors have commas of their own. With no separator, as for 'where', each value gets its own flag.
    separator <- switch(flag, bounds = ":", set = if (name == "priors") ";" else ",")
    paste0(name, "=", paste(text, collapse = separator))
  }
  unlist(Map(join, as_utf8(names(texts)), texts))
}

# Any model has an equation, with '=' or '~'. A path may have either too.
model_argument <- function(model, scratch) {
  if (is.null(model)) {
    return(NULL)
  }
  if (!is.character(model) || length(model) == 0 || anyNA(model)) {
    fail("'model' must be a model's name, the path of its file, or its text.")
  }
  is_text <- length(model) > 1 || grepl("\n", model) || (grepl("[=~]", model) && !endsWith(tolower(model), ".ham"))
  if (is_text) write_text(model, file.path(scratch, "model.ham")) else path.expand(model)
}

path_argument <- function(path) {
  sub("^-", "./-", path.expand(path))
}
