# Prints urca's Dickey-Fuller results that DickeyFullerTests holds. Run it from the repository's root.
library(urca)
y <- log(read.csv("examples/simulated-market.csv")$fundamental[-(1:12)])
for (type in c("none", "drift", "trend")) for (lags in c(0, 4)) {
  statistic <- ur.df(y, type = type, lags = lags)@teststat[1]
  p <- punitroot(statistic, trend = c(none = "nc", drift = "c", trend = "ct")[type])
  cat(type, lags, sprintf("%.12g", c(statistic, p)), "\n")
}
