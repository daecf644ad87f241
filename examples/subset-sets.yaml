# The coverage and lengths of subset and robust sets on the SIMULATED markets of coverage.yaml. Each model's `at` is the truth.
title: Subset and robust sets
montecarlo: {periods: 2000, replications: 500, lengths: 500}
models:
  - {name: full, noise: true, at: {sigma_mu: 0.03, eta: 0.3, tau: 0.15, alpha: 1.5, sigma_e: 0.01}}
  - {name: he-westerhoff, noise-sd: 0.04, at: {b: 0.3, c: 0.4, d: 100}}
  - {name: lux, noise-sd: 0.03, at: {a1: 10, a2: 0.6, tn: 0.03, tf: 0.05}}
estimators: [{name: xmm, starts: 20}]
diagnostics:
  - {name: subset-intervals, quick: true, grid: 5, searches: 0}
  - {name: robust-intervals, quick: true, grid: 5, searches: 0}
