version: 1
title: A study saved by release 1.0.0, on a simulated market
data: {file: market.csv, date: date, price: price, fundamental: fundamental, date-format: yyyy-mm, decimal: point, encoding: utf-8}
conventions: {base: stated, blocks: published}
detrend: none
moving-average: 12
seed: 7
models:
  - {name: full, noise: true, fix: {alpha: 1.5}, bounds: {tau: [0.001, 1]}, start: {sigma_mu: 0.03, eta: 0.3, tau: 0.15, sigma_e: 0.01}}
  - {name: chartist, noise: true, estimators: [xmm]}
estimators:
  - {name: xmm, starts: 5}
  - {name: nls, starts: 5, kernel: parzen, lag-rule: andrews}
diagnostics:
  - {name: dickey-fuller, deterministic: constant, lags: 1}
  - {name: kleibergen-paap, models: [full], estimators: [xmm]}
  - {name: fraction-band, label: band, draws: 9, searches: 1, models: [full], estimators: [xmm]}
  - thin-set
samples:
  - {name: whole, from: 1901-01, to: 1913-04}
  - name: point
    from: 1902
    to: 1912-Q4
    brief: true
    conventions: published
    detrend: linear
    moving-average: 6
    models:
      - {name: full, label: heavy, signal: student-t, df: 5, at: {sigma_mu: 0.03, eta: 0.3, tau: 0.15, alpha: 1.5}}
    estimators: [{name: gmm, weighting: two-step, lag-width: 4}, {name: elxm, block-size: 4}]
    diagnostics: [dickey-fuller]
  - name: moving
    from: 1901-01
    windows: {kind: rolling, length: 100, step: 24}
    models: [chartist]
    estimators: [{name: nls, starts: 3}]
    diagnostics: [out-of-sample]
