# How often the intervals of simulated moments hold the truth, on a model that its statistics identify well.
title: Coverage of smm on an autoregression
montecarlo: {periods: 5000, replications: 200}
models:
  - name: autoregression
    source: |
      parameter rho   in [-0.9, 0.9]
      parameter sigma in [0.001, 0.1]
      r ~ normal(rho * r[t-1], sigma)
    at: {rho: 0.3, sigma: 0.01}
estimators:
  - {name: smm, label: exact, statistics: "sd, acf:1", starts: 10, warm-up: 200}
  - {name: smm, label: over, statistics: "sd, acf:1, acf:2", starts: 10, warm-up: 200}
