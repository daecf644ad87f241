# The model contest of Franke and Westerhoff (2012), on any file of dates and daily prices:
#   ham run examples/franke-westerhoff.yaml --data sp500_daily.csv
# All seven match the same nine statistics under the same weights, so their J compare: lower is better.
# See docs/evidence.md for the results, and for how little they settle.
title: The Franke-Westerhoff model contest
data: {file: sp500_daily.csv}
detrend: none
# This uses the whole file. The article's sample of the S&P 500 is:
# samples: [{from: 1980-01-03, to: 2007-03-19}]
models: [fw-dca-w, fw-dca-wp, fw-dca-whp, fw-dca-hpm, fw-tpa-w, fw-tpa-wp, fw-tpa-hpm]
estimators:
  - {name: smm, statistics: franke-westerhoff, bootstrap: franke-westerhoff, data-returns: simple}
