# Tests the installed R package, and writes the outcome to the file that JUNIT names.
library(testthat)
reporter <- MultiReporter$new(list(CheckReporter$new(), JunitReporter$new(file = Sys.getenv("JUNIT"))))
test_dir("clients/r/tests/testthat", package = "hamfit", load_package = "installed", reporter = reporter)
