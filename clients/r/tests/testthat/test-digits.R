test_that("numbers survive the trip through text", {
  numbers <- withr::with_seed(2, c(rnorm(1e5) * 10^runif(1e5, -300, 300), 5e-324, 2^53 + 2, .Machine$double.xmax))
  expect_identical(parse_numbers(format_numbers(numbers)), numbers)
  expect_identical(format_numbers(c(0.1 + 0.2, 1871.1, 1e5)), c("0.30000000000000004", "1871.1", "100000"))
  # The bits are those of Python's float().
  expect_identical(parse_numbers(c("1E-05", "0.1", "NaN")), c(0x1.4f8b588e368f1p-17, 0x1.999999999999ap-4, NA))
})

test_that("a fit is the command's to the last digit", {
  skip_without_ham()
  fit <- quietly(ham_fit(market, "garch", fix = c(mu = 1 / 3), from = as.Date("1991-01-01")))
  flags <- c("fit", market_file(), "--model", "garch", "--fix", "mu=0.33333333333333331", "--from", "1991-01")
  expected <- jsonlite::fromJSON(command(flags, "--json", "--details"))
  parameters <- expected$parameters

  expect_identical(coef(fit), setNames(parameters$estimate, parameters$name))
  expect_identical(coef(fit)[["mu"]], 1 / 3)
  expect_identical(unname(vcov(fit)), expected$covariance)
  expect_identical(rownames(vcov(fit)), c("omega", "alpha", "beta"))
  expect_identical(unname(confint(fit)), cbind(parameters$lower, parameters$upper))
  expect_identical(tidy(fit)$std.error, parameters$stdError)
  expect_identical(c(logLik(fit), AIC(fit), BIC(fit)), unname(unlist(expected$likelihood[c("value", "aic", "bic")])))
  expect_identical(nobs(fit), 228L)
  expect_identical(fitted(fit), setNames(expected$details$fitted, expected$details$dates))
  expect_identical(fit$series$volatility, expected$details$outputs$volatility)
  expect_identical(summary(fit)$text, command(flags))
})

test_that("a simulated market is the command's to the last digit", {
  skip_without_ham()
  file <- withr::local_tempfile(fileext = ".csv")
  command("simulate", "--model=random-walk", "--at=mu=-0.001,sigma=0.04", "--periods=5000", "--seed=7", "--out", file)
  simulated <- ham_simulate("random-walk", c(mu = -0.001, sigma = 0.04), 5000, seed = 7, quiet = TRUE)
  written <- read.csv(file, colClasses = "character")
  expect_identical(simulated$price, jsonlite::fromJSON(paste0("[", toString(written$price), "]")))
  expect_identical(format(simulated$date, "%Y-%m"), written$date)
})

german_locale <- function(frame = parent.frame()) {
  variables <- c(LC_ALL = "de_DE.UTF-8")
  if (grepl("de_DE.utf-?8", processx::run("locale", "-a")$stdout, ignore.case = TRUE, useBytes = TRUE)) {
    return(variables)
  }
  testthat::skip_if_not(nzchar(Sys.which("localedef")), "There is no German locale, and no localedef")
  folder <- withr::local_tempdir(.local_envir = frame)
  arguments <- c("-i", "de_DE", "-f", "UTF-8", file.path(folder, "de_DE.UTF-8"))
  made <- processx::run("localedef", arguments, error_on_status = FALSE)
  testthat::skip_if_not(made$status == 0, "localedef cannot make a German locale")
  c(variables, LOCPATH = folder)
}

test_that("a German locale changes no digit", {
  skip_without_ham()
  skip_on_os("windows")
  everything <- function(market, is_german) {
    if (is_german) {
      options(OutDec = ",", digits = 3, scipen = -5)
      suppressWarnings(Sys.setlocale("LC_NUMERIC", "de_DE.UTF-8"))
    }
    study <- list(models = list(list(name = "random-walk", fix = c(mu = 1 / 300))), estimators = "ml")
    series <- ts(market$price, start = 1990, frequency = 12)
    numbers <- list(
      ham_fit(series, "random-walk", fix = c(mu = 1 / 300), starts = 10, quiet = TRUE)[c("result", "series")],
      ham_simulate("random-walk", c(mu = 1 / 300, sigma = 0.04), 100, quiet = TRUE),
      ham_run(study, market, quiet = TRUE)$parameters
    )
    list(numbers = numbers, half = sprintf("%.1f", 0.5))
  }
  german <- start_r(everything, list(market, TRUE), german_locale())$value()
  expect_identical(german$half, "0,5")
  expect_identical(german$numbers, everything(market, FALSE)$numbers)
})
