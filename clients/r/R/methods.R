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
  ends <- if (is_own) cbind(parameters$conf.low, parameters$conf.high) else other_interval(object, tails)
  dimnames(ends) <- list(parameters$term, paste(format(100 * tails, trim = TRUE, digits = 3, scientific = FALSE), "%"))
  if (missing(parm)) {
    return(ends)
  }
  if (is.character(parm) && !all(parm %in% parameters$term)) {
    fail("There is no parameter '", setdiff(parm, parameters$term)[1], "'. The fit has ", toString(parameters$term))
  }
  ends[parm, , drop = FALSE]
}

# An interval of the same kind as Ham's own, and never one of another kind.
other_interval <- function(fit, tails) {
  parameters <- fit$parameters
  if (!is.null(fit$draws)) {
    # The first two columns number the chain and the step.
    draws <- as.list(fit$draws)[-(1:2)]
    quantiles <- function(term) stats::quantile(as.double(draws[[term]]), tails, names = FALSE)
    return(t(vapply(parameters$term, quantiles, tails)))
  }
  wald <- function(tails) parameters$estimate + outer(parameters$std.error, stats::qnorm(tails))
  own <- c(parameters$conf.low, parameters$conf.high)
  if (!isTRUE(all.equal(own, as.vector(wald(c(1 - own_level, 1 + own_level) / 2))))) {
    fail("This estimator has intervals of its own kind, and gives them only at level 0.95.")
  }
  wald(tails)
}

nobs.ham_fit <- function(object, ...) {
  object$result$sample$observations
}

logLik.ham_fit <- function(object, ...) {
  likelihood <- object$result$likelihood
  if (is.null(likelihood)) {
    fail("This fit by ", object$result$estimator, " has no likelihood. The estimators ml and bayes give one.")
  }
  # Ham's count can include a noise that is not among the parameters, so it is read from the AIC.
  counted <- round(likelihood$aic / 2 + likelihood$value)
  structure(likelihood$value, df = counted, nobs = likelihood$rows, class = "logLik")
}

fitted.ham_fit <- function(object, ...) {
  if (is.null(object$series[["fitted"]])) {
    fail("This fit has no fitted return.")
  }
  stats::setNames(object$series[["fitted"]], format(object$series$date))
}

residuals.ham_fit <- function(object, ...) {
  object$series[["return"]] - fitted(object)
}

tidy.ham_fit <- function(x, conf.int = FALSE, conf.level = 0.95, ...) { # nolint: object_name_linter. broom's names.
  table <- x$parameters[c("term", "estimate", "std.error")]
  table$statistic <- ifelse(is_testable(x), table$estimate / table$std.error, NA_real_)
  table$p.value <- 2 * stats::pnorm(-abs(table$statistic))
  if (conf.int) {
    ends <- unname(confint(x, level = conf.level))
    table <- cbind(table, conf.low = ends[, 1], conf.high = ends[, 2])
  }
  table
}

# Whether each estimate over its standard error is normal when the parameter is 0.
is_testable <- function(fit) {
  records <- fit$result$parameters
  parameters <- fit$parameters
  allows_zero <- field(records, "lowerBound", missing = -Inf) < 0 & field(records, "upperBound", missing = Inf) > 0
  is_wald <- is.null(fit$draws) & !field(records, "ownInterval", missing = FALSE)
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
