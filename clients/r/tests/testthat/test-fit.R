test_that("a model's text, lines or path gives the normal's known estimates", {
  skip_without_ham()
  file <- file.path(withr::local_tempdir(), "a=b ~.ham")
  writeLines(drift, file)
  returns <- diff(log(market$price))
  for (model in list(drift, strsplit(drift, "\n")[[1]], file)) {
    fit <- ham_fit(market, model, detrend = "none", quiet = TRUE)
    expect_equal(coef(fit), c(mu = mean(returns), sigma = sqrt(mean((returns - mean(returns))^2))), tolerance = 1e-6)
  }
  reference <- lm(returns ~ 1)
  expect_equal(c(AIC(fit), BIC(fit)), c(AIC(reference), BIC(reference)))
  expect_equal(unname(residuals(fit)), unname(residuals(reference)), tolerance = 1e-6)
  expect_equal(confint(fit, "mu", level = 0.8), confint.default(fit, "mu", level = 0.8))
  expect_identical(tidy(fit, conf.int = TRUE, conf.level = 0.8)$conf.low, unname(confint(fit, level = 0.8)[, 1]))
  expect_identical(glance(fit)$AIC, AIC(fit))
  expect_identical(coef(summary(fit))[, "Estimate"], coef(fit))
  expect_output(print(fit), "by ml, 1990-02 to 2009-12 (239 observations)", fixed = TRUE)
  expect_error(confint(fit, "nu"), "no parameter 'nu'", class = "ham_error")
  expect_error(confint(fit, level = 95), "'level'", class = "ham_error")

  fit$source$json <- sub('"lower": [^,]*', '"lower": -1', fit$source$json)
  expect_error(confint(fit, level = 0.9), "only at level 0.95", class = "ham_error")
})

test_that("a posterior's intervals are its quantiles at any level", {
  skip_without_ham()
  priors <- c("mu ~ normal(0.05, 0.0001)", "1 / sigma^2 ~ gamma(2.5, 0.025)")
  fit <- quietly(fit_walk(market, estimator = "bayes", set = list(priors = priors)))
  expect_equal(coef(fit)[["mu"]], 0.05, tolerance = 0.01)
  expect_identical(confint(fit)["sigma", "97.5 %"], fit$result$parameters[[2]]$upper)
  half <- confint(fit, level = 0.5)["sigma", ]
  expect_equal(mean(fit$draws$sigma > half[1] & fit$draws$sigma < half[2]), 0.5, tolerance = 0.01)
})

test_that("AIC and BIC count a noise that is not among the parameters", {
  skip_without_ham()
  fit <- quietly(ham_fit(cbind(market, fundamental = 100 + sin(1:240)), "he-westerhoff", "ml", starts = 5))
  expect_identical(attr(logLik(fit), "df"), length(coef(fit)) + 1)
  expect_identical(c(AIC(fit), BIC(fit)), c(glance(fit)$AIC, glance(fit)$BIC))
})

test_that("a fit by moments has a test, a fraction and a plot, and no likelihood", {
  skip_without_ham()
  fit <- quietly(ham_fit(cbind(market, fundamental = market$price * exp(sin(1:240) / 20)), starts = 5))
  expect_identical(glance(fit)$p.value, as.double(fit$result$test$pValue))
  expect_named(fit$series, c("date", "return", "fitted", "fraction"))
  expect_error(logLik(fit), "no likelihood", class = "ham_error")

  withr::local_pdf(NULL)
  layout <- par("mfrow", "mar", "cex")
  expect_silent(plot(fit, lwd = 2, col = "red"))
  expect_identical(par("mfrow", "mar", "cex"), layout)
  expect_error(plot(fit, "volume"), "return, fraction", class = "ham_error")
})

test_that("a fit with no parameters, or no feasible point, still has its methods", {
  skip_without_ham()
  bare <- quietly(ham_fit(market, "r ~ normal(0, 0.04)", detrend = "none"))
  expect_equal(as.vector(logLik(bare)), sum(dnorm(diff(log(market$price)), 0, 0.04, log = TRUE)))
  expect_identical(dim(confint(bare, level = 0.5)), c(0L, 2L))

  data <- cbind(market, fundamental = market$price * exp(sin(1:240) / 20))
  far <- c(sigma_mu = 0.9, eta = 0.3, tau = 0.15, alpha = 1.5)
  expect_warning(fit <- ham_fit(data, "full", "el", at = far, quiet = TRUE), class = "ham_infeasible")
  expect_identical(glance(fit)$status, "infeasible")
  expect_output(print(fit), "full by el")
  expect_s3_class(tidy(fit, conf.int = TRUE), "data.frame")
})

test_that("warnings have their code's class, and notes are messages", {
  skip_without_ham()
  warning <- tryCatch(fit_walk(market, bounds = list(sigma = c(0.5, 1))), ham_at_bound = identity)
  expect_s3_class(warning, "ham_warning")
  expect_identical(warning[c("code", "parameters")], list(code = "at-bound", parameters = "sigma"))
  expect_match(tryCatch(
    suppressMessages(ham_fit(market, "random-walk"), "ham_progress"),
    ham_note = conditionMessage
  ), "^data: monthly")
})

test_that("errors name no temporary path, and leave no file", {
  skip_without_ham()
  error <- expect_error(ham_fit(market, "r ~ normal(mu"), "^model:1:11: .*\n +1 \\| r ~", class = "ham_error")
  expect_false(grepl(basename(tempdir()), conditionMessage(error), fixed = TRUE))
  expect_error(fit_walk(market, sede = 1), "--sede", class = "ham_error")
  impossible <- "parameter a in [1, 2]\nr ~ normal(log(-a), 1)"
  expect_error(ham_fit(market, impossible, quiet = TRUE), "The fit failed", class = "ham_error")
  expect_length(scratch_folders(), 0)
})

test_that("tidy tests against 0 only where that is sound", {
  skip_without_ham()
  fit_drift <- function(...) quietly(ham_fit(market, drift, detrend = "none", ...))
  returns <- diff(log(market$price))
  rows <- length(returns)
  z <- unname(t.test(returns)$statistic) * sqrt(rows / (rows - 1))
  table <- tidy(fit_drift())
  expect_named(table, c("term", "estimate", "std.error", "statistic", "p.value"))
  expect_equal(table$statistic, c(z, NA), tolerance = 1e-3)
  expect_equal(table$p.value, c(2 * pnorm(-z), NA), tolerance = 1e-2)

  unsound <- list(
    list(fix = c(mu = 0.01)), list(bounds = list(mu = c(0, 0.1))), list(bounds = list(mu = c(-0.1, 0.001))),
    list(estimator = "bayes")
  )
  for (flags in unsound) {
    expect_identical(tidy(do.call(fit_drift, flags))$p.value, c(NA_real_, NA_real_))
  }
})

test_that("a complete covariance matches the coefficients", {
  skip_without_ham()
  fit <- quietly(ham_fit(market, drift, detrend = "none", fix = c(mu = 0)))
  terms <- names(coef(fit))
  expect_identical(rownames(vcov(fit)), "sigma")
  expect_identical(vcov(fit, complete = TRUE), matrix(c(NA, NA, NA, vcov(fit)), 2, dimnames = list(terms, terms)))
})
