test_that("a study as a list or a file gives the command's results", {
  skip_without_ham()
  withr::local_dir(withr::local_tempdir())
  market_file("prices.csv")
  writeLines(
    "{data: {file: prices.csv}, models: [garch, random-walk], estimators: [ml], diagnostics: [ranking], detrend: none}",
    "study.yaml"
  )
  command("run", "study.yaml", "--out", "expected")
  expected <- jsonlite::read_json("expected/results.json")

  study <- quietly(ham_run(plan, market))
  expect_identical(study$results[c("fits", "rankings")], expected[c("fits", "rankings")])
  expect_identical(study$fits$AIC, sapply(expected$fits, function(fit) fit$likelihood$aic))
  expect_identical(study$ranking$AIC, sapply(expected$rankings[[1]]$models, `[[`, "aic"))
  expect_identical(study$parameters$model, rep(c("garch", "random-walk"), c(4, 2)))
  expect_identical(study$findings, unlist(expected$findings))
  expect_output(print(study), "does best")
  expect_setequal(list.files(), c("prices.csv", "study.yaml", "expected"))
  expect_length(scratch_folders(), 0)

  kept <- quietly(ham_run("study.yaml", out = "-kept"))
  expect_identical(kept$results, expected)
  expect_identical(readLines(ham_report(kept, "page.html"), warn = FALSE), readLines("-kept/report.html", warn = FALSE))
})

test_that("a list's files are in the working folder, and a failed fit is a warning", {
  skip_without_ham()
  withr::local_dir(withr::local_tempdir())
  writeLines(drift, "mine.ham")
  study <- list(
    data = list(file = market_file("prices.csv"), price = "price"),
    models = list("mine.ham", list(name = "mine", source = "parameter a in [1, 2]\nr ~ normal(log(-a), 1)")),
    estimators = "ml",
    moving_average = 6
  )
  study$models[[2]]$label <- "impossible"
  expect_warning(
    finished <- suppressWarnings(ham_run(study, quiet = TRUE), "ham_no_effect"),
    "impossible",
    class = "ham_failed"
  )
  expect_identical(finished$results$provenance$study$samples[[1]][["moving-average"]], 6L)
  expect_identical(finished$fits$status, c("ok", "failed"))
  expect_identical(nrow(finished$ranking), 0L)
  expect_error(ham_run(list(models = "gacrh", estimators = "ml"), market), "^there is no model", class = "ham_error")
})

test_that("a Monte Carlo study has results and no fits", {
  skip_without_ham()
  study <- quietly(ham_run(list(
    models = list(list(name = "random-walk", at = c(mu = 0, sigma = 0.04))),
    estimators = "ml",
    montecarlo = list(replications = 10, periods = 100)
  )))
  expect_identical(nrow(study$fits), 0L)
  expect_identical(study$results$monteCarlo[[1]]$replications, 10L)
})

test_that("a server gives the local results, and an interrupt cancels its job", {
  skip_without_ham()
  server <- local_server()
  remote <- quietly(ham_run(plan, market, server = server))
  parts <- c("fits", "parameters", "ranking", "findings", "warnings")
  expect_identical(remote[parts], quietly(ham_run(plan, market))[parts])
  expect_error(ham_run(list(models = "gacrh", estimators = "ml"), market, server), "no model", class = "ham_error")

  session <- start_r(arguments = list(endless, market, server), function(...) {
    tryCatch(ham_run(...), interrupt = function(condition) list.files(tempdir()))
  })
  wait_until(function() any(grepl("  [0-9]+ s", session$log())))
  session$process$interrupt()
  expect_identical(session$value(), character())
  jobs <- jsonlite::fromJSON(command("jobs", "list", "--json", "--server", server))
  expect_identical(jobs$state, c("cancelled", "succeeded"))
  expect_identical(jobs$id[2], remote$job)
})

test_that("an interrupt during the submission cancels the job too", {
  skip_on_os("windows")
  folder <- withr::local_tempdir()
  calls <- file.path(folder, "calls")
  # Cut at its quotes, a request has its id fourth, its words from the eighth on, and its output last.
  script <- c(
    "read -r request; IFS='\"'; set -f; set -- $request; shift $(($# - 2)); output=$1; set -- $request",
    paste("echo ${10} ${12} >>", shQuote(calls)),
    "if [ ${10} = submit ]; then sleep 2; fi; echo 42 >$output; echo begin: $4; echo end: $4 0"
  )
  variables <- c(HAM_BIN = fake_program(folder, script))
  session <- start_r(arguments = list(plan, market, "unused"), variables = variables, function(...) {
    tryCatch(ham_run(...), interrupt = function(condition) "interrupted")
  })
  wait_until(function() file.exists(calls))
  session$process$interrupt()
  expect_identical(session$value(), "interrupted")
  expect_identical(readLines(calls)[-1], "cancel 42")
})
