# Two models that need no fundamental, on any file of dates and monthly prices, such as the EIA's WTI oil price:
#   ham run examples/commodity.yaml --data wti_monthly.csv
# With no fundamental, the mispricing is the log price less its linear trend.
title: He-Westerhoff and Lux on a commodity price
data: {file: wti_monthly.csv}
models: [he-westerhoff, lux]
estimators: [xmm, gmm, elxm, el, nls]
diagnostics:
  - {name: fit-summary, estimators: [xmm, nls]}
  - {name: thin-set, estimators: [xmm]}
  - {name: fraction-band, estimators: [nls]}
