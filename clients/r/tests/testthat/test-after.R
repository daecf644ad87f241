test_that("a derived quantity has the delta method's error", {
  skip_without_ham()
  fit <- fit_pair(derived = c(ratio = "b / a"))
  slope <- with(as.list(coef(fit)), c(-b / a^2, 1 / a, 0))
  expect_identical(fit$derived$term, "ratio")
  expect_equal(fit$derived$std.error, sqrt(drop(slope %*% vcov(fit) %*% slope)), tolerance = 1e-5)
})

test_that("a forecast and a response follow the autoregression", {
  skip_without_ham()
  fit <- fit_pair(ts(economy, start = 1980, frequency = 4))
  forecast <- subset(predict(fit, n.ahead = 3, parameters = "fixed"), series == "x")
  expect_identical(forecast$date, as.Date(c("2005-01-01", "2005-04-01", "2005-07-01")))
  expect_lt(max(abs(forecast$mean - economy$x[100] * coef(fit)[["a"]]^(1:3))), 0.05)

  found <- ham_diagnose(fit, "impulse-response", shock = "x", horizon = 3, parameters = "fixed")
  response <- subset(found[["impulse-response"]], series == "x")
  expect_equal(response$mean, coef(fit)[["s"]] * coef(fit)[["a"]]^response$step)
  expect_output(print(found), "Responses to a shock")
  expect_error(ham_diagnose(fit, "impulse-response", shock = "z"), "'z'", class = "ham_error")
  expect_error(predict(fit, newdata = economy), "no 'newdata'", class = "ham_error")
})

test_that("a counterfactual with no dynamics is the residuals", {
  skip_without_ham()
  fit <- fit_pair()
  found <- ham_diagnose(fit, "counterfactual", change = c(a = 0, b = 0), from = 91, parameters = "fixed")
  history <- subset(found$counterfactual, series == "y" & date >= 91)
  expect_equal(history$counterfactual, unname(tail(residuals(fit)[, "y"], 10)))
})

test_that("the residuals' test is Box.test's, at the fit or after it, from any folder", {
  skip_without_ham()
  withr::with_dir(withr::local_tempdir(), {
    fit <- fit_walk(market_file("prices.csv"), diagnose = "residuals", set = list(residuals.lags = 4))
  })
  found <- ham_diagnose(fit, "residuals", lags = 6)
  statistic <- function(tests) tests$statistic[tests$test == "ljung-box"]
  reference <- function(lags) unname(Box.test(residuals(fit), lags, "Ljung-Box")$statistic)
  expect_equal(statistic(found$residuals), reference(6))
  expect_equal(statistic(fit$diagnostics$residuals$residuals), reference(4))
  withr::local_pdf(NULL)
  expect_silent(plot(found))
  expect_length(scratch_folders(), 0)
})

test_that("simulate runs the fit's model with its settings, and follows set.seed", {
  skip_without_ham()
  model <- "constant k = 1\nparameter sigma in [0.001, 1]\nr ~ normal(0, k * sigma)"
  fit <- quietly(ham_fit(market, model, detrend = "none", set = c(k = 10), starts = 2))
  markets <- withr::with_seed(1, simulate(fit, nsim = 2))
  expect_identical(as.vector(table(markets$sim)), rep(nobs(fit), 2))
  spreads <- tapply(log(markets$price), markets$sim, function(prices) sd(diff(prices)))
  expect_equal(as.vector(spreads), rep(10 * coef(fit)[["sigma"]], 2), tolerance = 0.15)
  expect_false(spreads[[1]] == spreads[[2]])
  expect_identical(withr::with_seed(1, simulate(fit, nsim = 2)), markets)
  expect_named(augment(fit), c("date", "return", ".fitted", ".resid"))
})

test_that("hidden paths are a tidy table", {
  skip_without_ham()
  model <- c(
    "observed x", "parameter s in [0.1, 10]", "level ~ normal(level[t-1], 0.5)", "initial level ~ normal(0, 10)",
    "x ~ normal(level, s)"
  )
  paths <- quietly(ham_fit(economy, model, starts = 2))$paths
  expect_named(paths, c("series", "kind", "date", "mean", "sd", "lower", "upper"))
  last <- paths[paths$date == 100, ]
  expect_identical(last$kind, c("filtered", "smoothed"))
  expect_equal(last$mean[1], last$mean[2])
})

test_that("the package posterior reads all the draws, by chain", {
  skip_without_ham()
  fit <- quietly(fit_walk(market, estimator = "bayes", set = c(draws = 500)))
  draws <- posterior::as_draws_df(fit)
  expect_identical(c(posterior::nchains(draws), posterior::niterations(draws)), c(fit$result$draws$chains, 500L))
  expect_equal(c(mu = mean(draws$mu), sigma = mean(draws$sigma)), coef(fit))
  expect_error(posterior::as_draws(fit_pair()), "no draws", class = "ham_error")
})
