title: A study saved by commit 46d93ba, on a simulated market
data: ../study/market.csv
detrend: none
samples:
  - name: likelihood
    from: 1909-01
    models: [random-walk, {name: sv, fix: {mu: 0, phi: 0.9, sigma: 0.2}}]
    estimators: [{name: ml, starts: 2, particles: 128}]
    diagnostics: [ranking]
  - name: posterior
    from: 1904-07
    models: [{name: random-walk, fix: {mu: 0}}]
    estimators: [{name: bayes, starts: 2, draws: 100}, {name: smm, starts: 2, statistics: [sd, mean-abs], paths: 8, warm-up: 20}]
