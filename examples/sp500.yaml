# Every model by every estimator on Robert Shiller's S&P 500 series:
#   ham data fetch shiller
#   ham run examples/sp500.yaml --data ie_data.xls
title: All models on the S&P 500
data: {file: ie_data.xls}
samples:
  - {name: recent, from: 1991-01, to: 2013-12}
models:
  - full
  - {name: full, label: heavy-tails, signal: student-t, df: 5}
  - fundamentalist
  - chartist
  - dispersed
  - lux
  - he-westerhoff
estimators: [xmm, gmm, elxm, el, nls]
diagnostics:
  # Least squares aims at the error that the ranking measures. The ranking adds a random walk and GARCH.
  - {name: ranking, estimators: [nls]}
  - {name: fit-summary, estimators: [xmm, nls]}
  - dickey-fuller
