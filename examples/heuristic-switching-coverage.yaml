# The coverage of Wald intervals in SIMULATED experiments of twelve markets each. The model's `at` is the truth.
title: Coverage for heuristic switching
montecarlo: {periods: 50, groups: 12, replications: 200}
models:
  - {name: heuristic-switching, at: {beta: 0.4, eta: 0.7, delta: 0.6, sigma: 0.5}}
estimators: [{name: ml, starts: 5}]
