# Prints the figures from R's gmm and sandwich that WeightingTests holds. Its argument is the file that this writes:
#   ham simulate --model he-westerhoff --at b=0.3,c=0.4,d=100 --set noise-sd=0.04 --periods 612 --seed 3 --out market.csv
suppressMessages({library(gmm); library(sandwich)})
market <- log(read.csv(commandArgs(TRUE)[1])[, 2:3])
rows <- 13:nrow(market)
x <- market$fundamental[rows - 1] - market$price[rows - 1]
r <- market$price[rows] - market$price[rows - 1]
z <- x / sd(x)
instruments <- cbind(1, z, z / (1 + z^2), z * abs(z), z * dnorm(z / (1.06 * length(z)^-0.2)))
fitted <- function(theta) { w <- 1 / (1 + theta[3] * x^2); (theta[2] * (1 - w) - theta[1] * w) * x }
moments <- function(logs, data) 1000 * (r - fitted(exp(logs))) * instruments
show <- function(...) cat(..., "\n")
digits <- function(values) sprintf("%.9g", values)

for (kernel in c("Bartlett", "Parzen", "Quadratic Spectral")) {
  for (type in c("twoStep", "iterative", "cue")) for (centred in if (kernel == "Bartlett") c(TRUE, FALSE) else TRUE) {
    fit <- gmm(moments, cbind(r), log(c(0.3, 0.4, 100)), type = type, kernel = kernel, bw = function(...) 6, prewhite = 0, tol = 0,
               centeredVcov = centred, crit = 1e-7, itermax = 500, method = "Nelder-Mead", control = list(reltol = 1e-15, maxit = 20000))
    show("fit", sub(" ", "-", tolower(kernel)), type, tolower(centred), digits(c(exp(coef(fit)), specTest(fit)$test[1])))
  }
  at <- scale(moments(log(c(0.2, 0.2, 50))), scale = FALSE)
  for (standardise in c(TRUE, FALSE)) {
    u <- if (standardise) scale(at) else at
    colnames(u) <- paste0("g", 1:5)
    show("width", sub(" ", "-", tolower(kernel)), tolower(standardise),
         digits(c(bwAndrews(u, kernel = kernel, prewhite = 0, weights = rep(1, 5)), bwNeweyWest(u, kernel = kernel, prewhite = 0, weights = rep(1, 5)))))
  }
}

fit <- nls(r ~ fitted(c(b, c, d)), start = list(b = 0.3, c = 0.4, d = 100), control = list(tol = 1e-7))
show("nls", digits(c(coef(fit), sqrt(diag(NeweyWest(fit, lag = 5, prewhite = FALSE))))))
