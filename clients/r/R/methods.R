# The level of Ham's own intervals.
own_level <- 0.95

print.ham_fit <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  about <- glance(x)
  cat(sprintf("%s by %s, %s to %s (%d observations)\n", about$model, about$estimator, about$from, about$to, about$nobs))
  if (length(coef(x)) > 0) {
    cat("\n")
    print(coef(x), digits = digits, ...)
  }
  if (length(x$findings) > 0) {
    writeLines(c("", strwrap(paste("*", x$findings), exdent = 2)))
  }
  if (nzchar(about$warnings)) {
    writeLines(c("", strwrap(paste0("Warnings, which summary() explains: ", about$warnings), exdent = 2)))
  }
  invisible(x)
}

summary.ham_fit <- function(object, ...) {
  estimates <- as.matrix(object$parameters[c("estimate", "std.error", "conf.low", "conf.high")])
  dimnames(estimates) <- list(object$parameters$term, c("Estimate", "Std. Error", "2.5 %", "97.5 %"))
  structure(list(coefficients = estimates, findings = object$findings, text = object$text), class = "summary.ham_fit")
}

print.summary.ham_fit <- function(x, ...) {
  cat(x$text)
  invisible(x)
}

coef.ham_fit <- function(object, ...) {
  stats::setNames(object$parameters$estimate, object$parameters$term)
}

# A large panel's result keeps its covariance in a compact form.
written_out <- function(compact) {
  known <- !vapply(compact$parameters, is.null, TRUE)
  terms <- compact$parameters[known]
  by_row <- function(rows) matrix(as.numeric(unlist(rows)), length(rows), length(compact$factors), byrow = TRUE)
  loadings <- by_row(lapply(terms, `[[`, "loadings"))
  crossed <- tcrossprod(loadings, by_row(lapply(terms, `[[`, "cross")))
  inner <- loadings %*% tcrossprod(by_row(compact$factors), loadings) + crossed + t(crossed)
  slots <- field(terms, "slot") + 1
  for (places in split(seq_along(terms), field(terms, "group"))) {
    own <- do.call(rbind, lapply(terms[places], function(one) unlist(one$own)[slots[places]]))
    inner[places, places] <- inner[places, places] + own
  }
  covariance <- matrix(NA_real_, length(known), length(known))
  covariance[known, known] <- inner
  covariance
}

vcov.ham_fit <- function(object, complete = FALSE, ...) {
  free <- object$parameters$term[!object$parameters$fixed]
  compact <- object$result$groupCovariance
  cells <- if (is.null(compact)) field(unlist(object$result$covariance, recursive = FALSE)) else written_out(compact)
  covariance <- matrix(cells, length(free), length(free), byrow = TRUE, dimnames = list(free, free))
  if (!complete) {
    return(covariance)
  }
  terms <- object$parameters$term
  places <- match(terms, free)
  matrix(covariance[places, places], length(terms), dimnames = list(terms, terms))
}

confint.ham_fit <- function(object, parm, level = 0.95, ...) {
  if (!is.numeric(level) || !isTRUE(level > 0 & level < 1)) {
    fail("'level' must be one number between 0 and 1.")
  }
  parameters <- object$parameters
  tails <- c(1 - level, 1 + level) / 2
  is_own <- isTRUE(all.equal(level, own_level))
  ends <- if (is_own) cbind(parameters$conf.low, parameters$conf.high) else other_interval(object, level)
  dimnames(ends) <- list(parameters$term, paste(format(100 * tails, trim = TRUE, digits = 3, scientific = FALSE), "%"))
  if (missing(parm)) {
    return(ends)
  }
  if (is.character(parm) && !all(parm %in% parameters$term)) {
    fail("There is no parameter '", setdiff(parm, parameters$term)[1], "'. The fit has ", toString(parameters$term))
  }
  ends[parm, , drop = FALSE]
}

other_interval <- function(fit, level) {
  rows <- run_on_fit(fit, function(saved, scratch) c("intervals", saved, as_flags(list(level = level))), quiet = TRUE)
  rows <- rows[match(fit$parameters$term, text_field(rows, "parameter"))]
  cbind(field(rows, "lower"), field(rows, "upper"))
}

nobs.ham_fit <- function(object, ...) {
  object$result$sample$observations
}

logLik.ham_fit <- function(object, ...) {
  likelihood <- object$result$likelihood
  if (is.null(likelihood)) {
    fail("This fit by ", object$result$estimator, " has no likelihood. The estimators ml and bayes give one.")
  }
  structure(likelihood$value, df = as.double(object$counts[["parameters"]]), nobs = likelihood$rows, class = "logLik")
}

# For each series that the fit explains, the column of its fitted values.
explained_series <- function(fit) {
  if (length(fit$equations) > 0) {
    return(stats::setNames(paste0(fit$equations, ".fitted"), fit$equations))
  }
  if ("fitted" %in% names(fit$series)) c(return = "fitted") else character()
}

# A vector for a market or one equation, and a matrix for several. Rows are named by date, in a panel after the group.
by_equation <- function(fit, columns) {
  if (length(columns) == 0) {
    fail("This fit has no fitted return.")
  }
  dates <- format(fit$series$date, trim = TRUE)
  rows <- if (is.null(fit$series[["group"]])) dates else paste(fit$series$group, dates, sep = ":")
  values <- matrix(unlist(fit$series[columns]), length(rows), dimnames = list(rows, names(explained_series(fit))))
  if (length(columns) == 1) values[, 1] else values
}

fitted.ham_fit <- function(object, ...) {
  by_equation(object, explained_series(object))
}

residuals.ham_fit <- function(object, ...) {
  by_equation(object, names(explained_series(object))) - fitted(object)
}

tidy.ham_fit <- function(x, conf.int = FALSE, conf.level = 0.95, ...) { # nolint: object_name_linter. broom's names.
  table <- x$parameters[c("term", "estimate", "std.error")]
  table$statistic <- ifelse(is_testable(x), table$estimate / table$std.error, NA_real_)
  table$p.value <- 2 * stats::pt(-abs(table$statistic), if (is_clustered(x)) x$counts[["freedom"]] else Inf)
  if (conf.int) {
    ends <- unname(confint(x, level = conf.level))
    table <- cbind(table, conf.low = ends[, 1], conf.high = ends[, 2])
  }
  table
}

is_clustered <- function(fit) {
  "freedom" %in% names(fit$counts)
}

# Whether each estimate over its standard error is normal, or with clusters Student's, when the parameter is 0.
is_testable <- function(fit) {
  records <- fit$result$parameters
  parameters <- fit$parameters
  allows_zero <- field(records, "lowerBound", missing = -Inf) < 0 & field(records, "upperBound", missing = Inf) > 0
  is_wald <- is.null(fit$draws) & (is_clustered(fit) | !field(records, "ownInterval", missing = FALSE))
  has_error <- is.finite(parameters$std.error) & parameters$std.error > 0
  allows_zero & is_wald & has_error & !parameters$fixed & !parameters$at.bound & !parameters$term %in% in_doubt(fit)
}

# The parameters whose standard errors a warning discredits.
in_doubt <- function(fit) {
  of_some <- c("narrow-interval", "multiple-minima", "singular-variance", "not-estimated")
  of_all <- c("given-point", "not-converged", "spike")
  concerned <- function(item) {
    if (item$code %in% of_all) fit$parameters$term else if (item$code %in% of_some) item$parameters
  }
  unlist(lapply(fit$result$warnings, concerned))
}

glance.ham_fit <- function(x, ...) {
  fit_table(list(x$result))
}
