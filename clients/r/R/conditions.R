fail <- function(...) {
  stop(errorCondition(paste0(...), class = "ham_error"))
}

warn <- function(code, message, parameters = character()) {
  classes <- c(paste0("ham_", chartr("-", "_", code)), "ham_warning")
  warning(warningCondition(paste0(code, ": ", message), code = code, parameters = parameters, class = classes))
}

inform <- function(text, class) {
  message(structure(list(message = text, call = NULL), class = c(class, "message", "condition")))
}
