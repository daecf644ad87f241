test_that("with no ham, the error says how to get it", {
  withr::local_envvar(HAM_BIN = NA, PATH = withr::local_tempdir())
  expect_error(ham_fit(market), "packaging/build.sh.*dotnet tool install.*HAM_BIN", class = "ham_error")
  expect_null(ham_program(required = FALSE))
  expect_length(scratch_folders(), 0)
})

test_that("HAM_BIN goes before the path, and a wrong one is not passed over", {
  skip_on_os("windows")
  on_path <- fake_program(withr::local_tempdir())
  named <- fake_program(withr::local_tempdir())
  withr::local_path(dirname(on_path))
  withr::with_envvar(c(HAM_BIN = NA), expect_identical(ham_program(), on_path))
  withr::with_envvar(c(HAM_BIN = named), expect_identical(ham_program(), named))
  withr::with_envvar(c(HAM_BIN = dirname(named)), expect_error(ham_program(), "not a program", class = "ham_error"))
})

test_that("a program in the package goes before HAM_BIN", {
  skip_on_os("windows")
  library <- withr::local_tempdir()
  file.copy(find.package("hamfit", .libPaths()), library, recursive = TRUE)
  dir.create(file.path(library, "hamfit", "bin"))
  bundled <- fake_program(file.path(library, "hamfit", "bin"))
  withr::local_libpaths(library, "prefix")
  named <- fake_program(withr::local_tempdir())
  expect_identical(start_r(function() ham_program(), variables = c(HAM_BIN = named))$value(), bundled)
})

test_that("a crash is an error, and a warning line is a warning", {
  skip_on_os("windows")
  script <- c("echo 'warning: no-effect: idle' >&2", "echo 'Out of memory.' >&2", "exit 134")
  withr::local_envvar(HAM_BIN = fake_program(withr::local_tempdir(), script))
  expect_warning(
    expect_error(fit_walk(market), "status 134.*Out of memory", class = "ham_error"),
    "idle",
    class = "ham_no_effect"
  )
})

test_that("an interrupt reaches ham, after progress, and leaves no process or file", {
  skip_without_ham()
  session <- start_r(arguments = list(market), function(market) {
    ending <- tryCatch(ham_fit(market, "sv", "bayes", set = c(draws = 1e5), threads = 1), interrupt = class)
    list(ending = ending, files = list.files(tempdir()), children = length(ps::ps_children(ps::ps_handle())))
  })
  wait_until(function() any(grepl("  [0-9]+ s", session$log())))
  expect_length(ps::ps_children(session$process$as_ps_handle()), 1)
  session$process$interrupt()
  expect_identical(session$value(), list(ending = c("interrupt", "condition"), files = character(), children = 0L))
})

test_that("an interrupted study keeps its finished tasks in 'out'", {
  skip_without_ham()
  out <- withr::local_tempdir()
  study <- list(
    models = list(list(name = "random-walk", estimators = "ml"), list(name = "sv", estimators = "bayes")),
    estimators = c("ml", endless$estimators)
  )
  session <- start_r(arguments = list(study, market, out = out, threads = 2), function(...) {
    tryCatch(ham_run(...), interrupt = function(condition) "interrupted")
  })
  wait_until(function() any(grepl("] 1/2", session$log(), fixed = TRUE)))
  session$process$interrupt()
  expect_identical(session$value(), "interrupted")
  expect_false(jsonlite::read_json(file.path(out, "results.json"))$complete)
})
