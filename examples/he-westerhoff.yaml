# A model file with its own instruments, on the SIMULATED market of the quickstart, which another model made.
title: He-Westerhoff on a simulated market
data: {file: simulated-market.csv}
detrend: none
samples:
  - {name: simulated, from: 1901-01}
models:
  - models/he-westerhoff.ham
estimators: [gmm, ml]
diagnostics: [fit-summary]
seed: 1
