test_that("one ham follows the working directory and an edited model, and outlives an error", {
  skip_without_ham()
  first <- held_at(0)
  withr::local_dir(withr::local_tempdir())
  expect_error(ham_fit(market, "mine.ham"), "no model file", class = "ham_error")
  for (name in c("mu", "edited")) {
    writeLines(gsub("mu", name, drift), "mine.ham")
    expect_named(coef(quietly(ham_fit(market, "mine.ham", starts = 2))), c(name, "sigma"))
  }
  expect_identical(held_at(0), first)
})

test_that("a ham that died is replaced, and is an error only if it was at work", {
  skip_without_ham()
  first <- held_at(0)
  tools::pskill(first[["id"]], tools::SIGKILL)
  second <- held_at(0.01)
  expect_identical(second[["mu"]], 0.01)
  expect_false(second[["id"]] == first[["id"]])

  kill <- function(condition) tools::pskill(second[["id"]], tools::SIGKILL)
  long <- function() ham_fit(market, "garch", starts = 1e5, threads = 1)
  expect_error(quietly(withCallingHandlers(long(), ham_progress = kill)), "status -9", class = "ham_error")
  expect_identical(held_at(0.02)[["mu"]], 0.02)
})

test_that("a changed environment and ham_close end it", {
  skip_without_ham()
  held_at(0)
  first <- kept$idle$process
  withr::with_envvar(c(HAM_CACHE = "elsewhere"), held_at(0))
  second <- kept$idle$process
  ham_close()
  expect_identical(c(first$get_exit_status(), second$get_exit_status()), c(0L, 0L))
})

test_that("forked children start their own, and leave their parent's", {
  skip_without_ham()
  skip_on_os("windows")
  in_forks <- function(market) {
    held_at <- function(mu) {
      fit <- ham_fit(market, "random-walk", fix = c(mu = mu), starts = 2, quiet = TRUE)
      c(coef(fit)[["mu"]], hamfit:::kept$idle$process$get_pid())
    }
    rbind(held_at(0), do.call(rbind, parallel::mclapply(c(0.01, 0.02), held_at, mc.cores = 2)), held_at(0.03))
  }
  answers <- start_r(in_forks, list(market))$value()
  expect_identical(answers[, 1], c(0, 0.01, 0.02, 0.03))
  expect_identical(match(answers[, 2], answers[, 2]), c(1L, 2L, 3L, 1L))
})
