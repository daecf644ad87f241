# The full model by continuously updated GMM in R's gmm package, under the stated conventions.
# Arguments: the data file, the first and last month, and a file of starts. It prints the lowest J.
suppressMessages(library(gmm))
args <- commandArgs(TRUE)
data <- read.csv(args[1])
rows <- which(data$date >= args[2] & data$date <= args[3])
n <- length(rows)
detrend <- function(y) y - cbind(1, seq_along(y)) %*% coef(lm(y[rows] ~ rows))
p <- c(detrend(log(data$price)))
mu <- c(detrend(log(data$dividend)))
r <- p[rows] - p[rows - 1]
trend <- p[rows - 1] - sapply(rows, function(t) mean(p[(t - 12):(t - 1)]))
h <- 1.06 * sd(trend) * n^-0.2
flat <- dnorm(trend / h)
x <- r - mean(r)

raw_moments <- function(logs) {
  sigma <- exp(logs[1]); eta <- exp(logs[2]); tau <- exp(logs[3]); alpha <- exp(logs[4])
  gap <- (1 + alpha) * p[rows - 1] - mu[rows - 1] - alpha * mu[rows]
  delta <- gap / (sqrt(alpha) * sigma)
  zeta <- (1 + alpha) * sqrt(tau / eta) * abs(trend) / (sqrt(alpha) * sigma)
  m <- pnorm(delta + zeta) - pnorm(delta - zeta)
  fitted <- eta * sqrt(alpha) * sigma / (1 + alpha) * (dnorm(delta + zeta) - dnorm(delta - zeta) - (1 - m) * delta) + tau * m * trend
  f <- fitted - mean(fitted)
  cbind((mu[rows] - mu[rows - 1])^2 - sigma^2, flat * (r - fitted), flat * (x^2 - f^2), dnorm(gap / h) * (abs(r) - abs(fitted)),
        r - fitted, x^2 - f^2, x^3 - f^3, x^4 - f^4)
}

# Unscaled, the moments' variance is too ill-conditioned for solve().
scales <- rep(1 / apply(raw_moments(log(c(0.01, 0.1, 0.3, 2))), 2, sd), each = n)
moments <- function(logs, data) raw_moments(logs) * scales
width <- floor(1.14 * n^(1 / 3)) + 1
search <- function(start) tryCatch(
  n * gmm(moments, cbind(r), log(start), type = "cue", kernel = "Bartlett", bw = function(...) width, prewhite = 0,
          method = "L-BFGS-B", lower = log(rep(0.001, 4)), upper = log(c(3, 3, 3, 6)))$objective,
  error = function(e) Inf)
cat(sprintf("%.6f\n", min(suppressWarnings(apply(as.matrix(read.csv(args[4], header = FALSE)), 1, search)))))
