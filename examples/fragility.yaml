# How much of the full model's fit to the S&P 500 can be trusted:
#   ham data fetch shiller
#   ham run examples/fragility.yaml --data ie_data.xls
title: How fragile is the fit?
data: {file: ie_data.xls}
samples:
  - {name: recent, from: 1991-01, to: 2013-12}
  - {name: rolling, from: 1961-01, to: 2013-12, windows: {kind: rolling, length: 276, step: 12}}
models: [full, fundamentalist]
estimators: [xmm]
diagnostics:
  - {name: robust-intervals, models: [full]}
  - {name: sensitivity, models: [full]}
  - nested-test
  - out-of-sample
