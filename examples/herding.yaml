# Two model files side by side, on the SIMULATED market of the quickstart, which neither of them made.
title: Herding against switching on a simulated market
data: {file: simulated-market.csv}
detrend: none
samples:
  - {name: simulated, from: 1901-01}
models:
  - models/lux.ham
  - models/switching.ham
estimators: [{name: ml, starts: 20}]
diagnostics: [fit-summary, ranking]
seed: 1
