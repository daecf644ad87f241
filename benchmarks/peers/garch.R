# GARCH(1,1) with normal errors by R's fGarch, with standard errors.
# Arguments: a file with the column ret_pct, and the number of fits.
# It prints the seconds of the fastest fit, and then the log likelihood.
suppressMessages(library(fGarch))
args <- commandArgs(TRUE)
returns <- read.csv(args[1])$ret_pct

fastest <- Inf
for (turn in seq_len(as.integer(args[2]))) {
  start <- Sys.time()
  fit <- garchFit(~ garch(1, 1), data = returns, trace = FALSE)
  fastest <- min(fastest, as.numeric(Sys.time() - start, units = "secs"))
}

cat(sprintf("%.6f\n%.6f\n", fastest, -fit@fit$llh))
