title: How often each kind of 95% interval holds the truth
montecarlo: {periods: 500, replications: 200}
detrend: none
models:
  - {name: models/two-rules.ham, at: {phi1: 0.5, phi2: 1.2, beta: 1, sigma: 1}}
  # Least squares has nothing to estimate in GARCH's variance.
  - {name: garch, at: {mu: 0, omega: 0.1, alpha: 0.15, beta: 0.75}, estimators: [ml, bootstrap, bayes]}
estimators:
  - {name: ml, starts: 4}
  - {name: nls, starts: 4}
  - {name: ml, label: bootstrap, starts: 4, std-errors: bootstrap, draws: 79}
  - {name: bayes, starts: 4, draws: 1000}
diagnostics:
  - {name: profile, estimators: [ml]}
