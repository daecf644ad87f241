skip_without_ham <- function() {
  testthat::skip_if_not(nzchar(Sys.getenv("HAM_BIN")), "HAM_BIN does not name a ham program")
}

drift <- "parameter mu in [-0.1, 0.1]\nparameter sigma in [0.001, 1] typical 0.04\nr ~ normal(mu, sigma)"

# Monthly prices whose every digit counts.
market <- withr::with_seed(1, data.frame(
  date = seq(as.Date("1990-01-01"), by = "month", length.out = 240),
  price = 100 * exp(cumsum(rnorm(240, 0.004, 0.04)))
))

plan <- list(models = c("garch", "random-walk"), estimators = "ml", diagnostics = "ranking", detrend = "none")

# Long enough that it never ends before it is interrupted.
endless <- list(models = "sv", estimators = list(list(name = "bayes", draws = 100000)))

fit_walk <- function(data, ...) {
  ham_fit(data, "random-walk", ..., detrend = "none", quiet = TRUE)
}

quietly <- function(code) {
  suppressMessages(suppressWarnings(code, classes = "ham_warning"))
}

# The market as a file, written with none of the package's code.
market_file <- function(path = tempfile(fileext = ".csv")) {
  writeLines(c("date,price", sprintf("%s,%.17g", format(market$date), market$price)), path)
  path
}

command <- function(...) {
  processx::run(Sys.getenv("HAM_BIN"), c(...), encoding = "UTF-8")$stdout
}

scratch_folders <- function() {
  list.files(tempdir(), "^hamfit")
}

wait_until <- function(is_ready, seconds = 90) {
  deadline <- Sys.time() + seconds
  while (!is_ready()) {
    if (Sys.time() > deadline) stop("Timed out.")
    Sys.sleep(0.1)
  }
}

# Starts a server on a free loopback port for the rest of the calling test, and gives its address.
local_server <- function(frame = parent.frame()) {
  folder <- withr::local_tempdir(.local_envir = frame)
  log <- file.path(folder, "log")
  arguments <- c("serve", "--urls", "http://127.0.0.1:0", "--store", file.path(folder, "store"), "--threads", "1")
  server <- processx::process$new(Sys.getenv("HAM_BIN"), arguments, stdout = log, stderr = "2>&1")
  withr::defer(server$kill(), frame)
  address <- function() {
    lines <- readLines(log, warn = FALSE)
    regmatches(lines, regexpr("http://127.0.0.1:[1-9][0-9]*", lines))
  }
  wait_until(function() length(address()) > 0)
  address()[1]
}

# Runs a function in a new R session that has the package, and gives the process and a reader of its value.
start_r <- function(code, arguments = list(), variables = character(), frame = parent.frame()) {
  folder <- withr::local_tempdir(.local_envir = frame)
  files <- file.path(folder, c("call.rds", "value.rds", "log"))
  environment(code) <- globalenv()
  saveRDS(list(what = code, args = arguments), files[1])
  script <- "library(hamfit); f <- commandArgs(TRUE); saveRDS(do.call(do.call, readRDS(f[1])), f[2])"
  withr::local_envvar(c(variables, R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep), R_TESTS = ""))
  process <- processx::process$new(
    file.path(R.home("bin"), "Rscript"), c("-e", script, files[1:2]),
    stdout = files[3], stderr = "2>&1", wd = folder
  )
  withr::defer(process$kill_tree(), frame)
  log <- function() readLines(files[3], warn = FALSE)
  value <- function() {
    wait_until(function() !process$is_alive())
    if (!file.exists(files[2])) stop(paste(log(), collapse = "\n"))
    readRDS(files[2])
  }
  list(process = process, log = log, value = value)
}

fake_program <- function(folder, script = "exit 0") {
  path <- file.path(folder, "ham")
  writeLines(c("#!/bin/sh", script), path)
  Sys.chmod(path, "755")
  normalizePath(path)
}

pair <- "
  observed x, y
  parameter a in [-1, 1]
  parameter b in [-1, 1]
  parameter s in [0.1, 10]
  x ~ normal(a * x[t-1], s)
  y ~ normal(b * x[t-1], s)"

# Two series with no dates.
economy <- withr::with_seed(3, {
  x <- as.vector(stats::filter(rnorm(100), 0.5, "recursive"))
  data.frame(x = x, y = rnorm(100, 0.3 * c(0, x[-100])))
})

fit_pair <- function(data = economy, ...) {
  ham_fit(data, pair, starts = 2, ..., quiet = TRUE)
}

# The estimate of a fit that holds mu, and the id of the process that made it.
held_at <- function(mu) {
  c(coef(fit_walk(market, fix = c(mu = mu), starts = 2))["mu"], id = kept$idle$process$get_pid())
}
