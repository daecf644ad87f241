by_firm <- "observed y\nparameter level in [-50, 50] by group\nparameter s in [0.01, 10]\ny ~ normal(level, s)"

# A panel whose rows are in no order.
firms <- withr::with_seed(4, {
  rows <- expand.grid(year = 1990:2009, firm = c("a", "b, inc", "007", "d"))
  rows$y <- rnorm(80, 3 * as.integer(rows$firm))
  rows[sample(80), ]
})

test_that("a system is least squares, on numbered rows or a ts's quarters", {
  skip_without_ham()
  reference <- lm(as.matrix(economy[-1, ]) ~ 0 + economy$x[-100])
  fit <- fit_pair()
  expect_equal(unname(coef(fit)[c("a", "b")]), as.vector(coef(reference)), tolerance = 1e-5)
  expect_equal(residuals(fit), residuals(reference), tolerance = 1e-5)
  expect_equal(fitted(fit), fitted(reference), tolerance = 1e-5)
  expect_named(augment(fit), c("date", "x", "y", ".fitted_x", ".resid_x", ".fitted_y", ".resid_y"))
  expect_identical(augment(fit)$date, 2:100)

  quarterly <- fit_pair(ts(economy, start = 1980, frequency = 4))
  expect_identical(rownames(residuals(quarterly))[1], "1980-04-01")
  withr::local_pdf(NULL)
  expect_silent(plot(quarterly))
})

test_that("a missing cell adds no term and has no residual", {
  skip_without_ham()
  economy$y[30:31] <- NA
  fit <- quietly(fit_pair(economy, at = c(a = 0.5, b = 0.3, s = 1)))
  expect_named(which(is.na(residuals(fit)[, "y"])), c("30", "31"))
  expect_equal(as.vector(logLik(fit)), sum(dnorm(residuals(fit), log = TRUE), na.rm = TRUE))
})

test_that("a panel's forecast is drawn a group at a time", {
  skip_without_ham()
  fit <- ham_fit(firms, by_firm, group = "firm", starts = 2, quiet = TRUE)
  found <- ham_diagnose(fit, "forecast", paths = 50)
  plots <- plots_of(attr(found, "results")[[1]]$figures[[1]])
  expect_equal(text_field(plots, "title"), paste("The forecast of y:", unique(found$forecast$group)[1:3]))
  expect_equal(text_field(plots[[2]]$layers, "label"), c("data", "90% band", "median"))
  withr::local_pdf(NULL)
  expect_silent(plot(found))
})

test_that("each group has its own level and its own rows", {
  skip_without_ham()
  fit <- ham_fit(firms, by_firm, group = "firm", starts = 2, quiet = TRUE)
  means <- tapply(firms$y, firms$firm, mean)
  expect_equal(unname(coef(fit)[sprintf("level[%s]", names(means))]), as.vector(means), tolerance = 1e-6)
  rows <- sprintf("%s:%d-01-01", firms$firm, firms$year)
  expect_equal(unname(residuals(fit)[rows]), firms$y - ave(firms$y, firms$firm), tolerance = 1e-5)
  withr::local_pdf(NULL)
  expect_silent(plot(fit, group = "b, inc"))
  expect_error(plot(fit, group = "z"), "no group 'z'", class = "ham_error")

  again <- simulate(fit, seed = 1, periods = 200)
  expect_lt(max(abs(tapply(again$y, again$group, mean)[names(means)] - means)), 0.3)
})

test_that("clustered errors have Student's intervals and p-values", {
  skip_without_ham()
  common <- sub(" by group", "", by_firm)
  fit <- quietly(ham_fit(firms, common, group = "firm", starts = 2, set = c("std-errors" = "cluster")))
  reference <- t.test(tapply(firms$y, firms$firm, mean), conf.level = 0.9)
  expect_equal(as.vector(confint(fit, "level", level = 0.9)), as.vector(reference$conf.int), tolerance = 1e-4)
  expect_equal(tidy(fit)$p.value[1], reference$p.value, tolerance = 1e-3)
})

test_that("a simulated panel is fitted as it is", {
  skip_without_ham()
  panel <- ham_simulate("random-walk", c(mu = 0, sigma = 0.02), 30, groups = 11, quiet = TRUE)
  returns <- unlist(tapply(log(panel$price), panel$group, diff))
  expect_length(returns, 11 * 29)
  expect_equal(coef(fit_walk(panel, group = "group"))[["mu"]], mean(returns), tolerance = 1e-4)
})

test_that("a study ranks a system against a VAR", {
  skip_without_ham()
  plan <- list(models = list(list(name = "pair", source = pair)), estimators = "ml", diagnostics = "ranking")
  ranking <- quietly(ham_run(plan, economy))$ranking
  expect_identical(ranking$model[1], "pair")
  expect_match(ranking$model, "VAR", ignore.case = TRUE, all = FALSE)
})
