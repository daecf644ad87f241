# Every table and figure of Shi and Zheng (2018) and its supplement, under both sets of conventions.
version: 1
title: Replication of Shi and Zheng (2018)
data: {file: raw_data.csv}
reference: printed.yaml
seed: 1

models:
  - full
  - {name: fundamentalist, estimators: [xmm, elxm]}
  - {name: chartist, estimators: [xmm, elxm]}
estimators: [xmm, gmm, elxm, el]
diagnostics:
  - {name: fit-summary, estimators: [xmm, gmm]}
  - {name: kleibergen-paap, models: [full], estimators: [xmm, gmm]}
  - dickey-fuller
  - {name: markov-switching, target: price, models: [full], estimators: [xmm]}
  - {name: fraction-band, models: [full], estimators: [xmm]}
  - {name: thin-set, models: [full], estimators: [xmm]}

samples:
  - {name: period-1-published, from: 1991-01, to: 2013-12, conventions: published}
  - {name: period-2-published, from: 1961-01, to: 1990-12, conventions: published}
  - {name: period-3-published, from: 1911-01, to: 1960-12, conventions: published}
  - {name: period-1-stated, from: 1991-01, to: 2013-12, conventions: stated}
  - {name: period-2-stated, from: 1961-01, to: 1990-12, conventions: stated}
  - {name: period-3-stated, from: 1911-01, to: 1960-12, conventions: stated}

  # The models at the printed estimates, from which the paper computes its moments and correlations.
  - name: period-1-at-printed
    from: 1991-01
    to: 2013-12
    conventions: published
    brief: true
    models:
      - {name: full, estimators: [xmm], at: {sigma_mu: 0.014, eta: 0.102, tau: 0.612, alpha: 1.713}}
      - {name: full, estimators: [gmm], at: {sigma_mu: 0.014, eta: 0.109, tau: 0.676, alpha: 2.513}}
      - {name: fundamentalist, estimators: [xmm], at: {sigma_mu: 0.015, eta: 0.084, alpha: 0.612}}
      - {name: chartist, estimators: [xmm], at: {sigma_mu: 0.009, tau: 0.871}}
    diagnostics: [fit-summary]
  - name: period-2-at-printed
    from: 1961-01
    to: 1990-12
    conventions: published
    brief: true
    models:
      - {name: full, estimators: [xmm], at: {sigma_mu: 0.007, eta: 0.171, tau: 0.758, alpha: 2.021}}
      - {name: full, estimators: [gmm], at: {sigma_mu: 0.002, eta: 0.055, tau: 0.702, alpha: 3.363}}
      - {name: fundamentalist, estimators: [xmm], at: {sigma_mu: 0.007, eta: 0.157, alpha: 1.178}}
      - {name: chartist, estimators: [xmm], at: {sigma_mu: 0.007, tau: 1.179}}
    diagnostics: [fit-summary]
  - name: period-3-at-printed
    from: 1911-01
    to: 1960-12
    conventions: published
    brief: true
    models:
      - {name: full, estimators: [xmm], at: {sigma_mu: 0.030, eta: 0.224, tau: 1.099, alpha: 3.894}}
      - {name: full, estimators: [gmm], at: {sigma_mu: 0.029, eta: 0.280, tau: 0.685, alpha: 2.765}}
      - {name: fundamentalist, estimators: [xmm], at: {sigma_mu: 0.030, eta: 0.182, alpha: 1.239}}
      - {name: chartist, estimators: [xmm], at: {sigma_mu: 0.023, tau: 1.052}}
    diagnostics: [fit-summary]

  # One search from each printed estimate, which shows whether it is a local minimum.
  - name: period-1-from-printed
    from: 1991-01
    to: 2013-12
    conventions: published
    brief: true
    models:
      - {name: full, estimators: [xmm], start: {sigma_mu: 0.014, eta: 0.102, tau: 0.612, alpha: 1.713}}
      - {name: full, estimators: [gmm], start: {sigma_mu: 0.014, eta: 0.109, tau: 0.676, alpha: 2.513}}
      - {name: full, estimators: [el], start: {sigma_mu: 0.014, eta: 0.116, tau: 0.678, alpha: 2.644}}
      - {name: fundamentalist, estimators: [xmm], start: {sigma_mu: 0.015, eta: 0.084, alpha: 0.612}}
      - {name: chartist, estimators: [xmm], start: {sigma_mu: 0.009, tau: 0.871}}
    estimators: &once [{name: xmm, starts: 1}, {name: gmm, starts: 1}, {name: el, starts: 1}]
    diagnostics: []
  - name: period-2-from-printed
    from: 1961-01
    to: 1990-12
    conventions: published
    brief: true
    models:
      - {name: full, estimators: [xmm], start: {sigma_mu: 0.007, eta: 0.171, tau: 0.758, alpha: 2.021}}
      - {name: full, estimators: [gmm], start: {sigma_mu: 0.002, eta: 0.055, tau: 0.702, alpha: 3.363}}
      - {name: full, estimators: [el], start: {sigma_mu: 0.007, eta: 0.126, tau: 0.625, alpha: 1.751}}
      - {name: fundamentalist, estimators: [xmm], start: {sigma_mu: 0.007, eta: 0.157, alpha: 1.178}}
      - {name: chartist, estimators: [xmm], start: {sigma_mu: 0.007, tau: 1.179}}
    estimators: *once
    diagnostics: []
  - name: period-3-from-printed
    from: 1911-01
    to: 1960-12
    conventions: published
    brief: true
    models:
      - {name: full, estimators: [xmm], start: {sigma_mu: 0.030, eta: 0.224, tau: 1.099, alpha: 3.894}}
      - {name: full, estimators: [gmm], start: {sigma_mu: 0.029, eta: 0.280, tau: 0.685, alpha: 2.765}}
      - {name: full, estimators: [el], start: {sigma_mu: 0.029, eta: 0.060, tau: 0.750, alpha: 3.672}}
      - {name: fundamentalist, estimators: [xmm], start: {sigma_mu: 0.030, eta: 0.182, alpha: 1.239}}
      - {name: chartist, estimators: [xmm], start: {sigma_mu: 0.023, tau: 1.052}}
    estimators: *once
    diagnostics: []

  # Each convention changed alone. Only empirical likelihood has blocks.
  - {<<: &alone {brief: true, models: [full], estimators: [xmm], diagnostics: []}, name: period-1-published-but-alignment, from: 1991-01, to: 2013-12, conventions: {base: published, alignment: stated}}
  - {<<: *alone, name: period-1-published-but-thresholds, from: 1991-01, to: 2013-12, conventions: {base: published, thresholds: stated}}
  - {<<: *alone, name: period-1-published-but-thin-moments, from: 1991-01, to: 2013-12, conventions: {base: published, thin-moments: stated}}
  - {<<: *alone, name: period-1-published-but-bandwidth, from: 1991-01, to: 2013-12, conventions: {base: published, bandwidth: stated}}
  - {<<: *alone, name: period-1-published-but-long-run-variance, from: 1991-01, to: 2013-12, conventions: {base: published, long-run-variance: stated}}
  - {<<: *alone, name: period-1-published-but-blocks, from: 1991-01, to: 2013-12, conventions: {base: published, blocks: stated}, estimators: [elxm]}
  - {<<: *alone, name: period-1-stated-but-alignment, from: 1991-01, to: 2013-12, conventions: {base: stated, alignment: published}}
  - {<<: *alone, name: period-1-stated-but-thresholds, from: 1991-01, to: 2013-12, conventions: {base: stated, thresholds: published}}
  - {<<: *alone, name: period-1-stated-but-thin-moments, from: 1991-01, to: 2013-12, conventions: {base: stated, thin-moments: published}}
  - {<<: *alone, name: period-1-stated-but-bandwidth, from: 1991-01, to: 2013-12, conventions: {base: stated, bandwidth: published}}
  - {<<: *alone, name: period-1-stated-but-long-run-variance, from: 1991-01, to: 2013-12, conventions: {base: stated, long-run-variance: published}}
  - {<<: *alone, name: period-1-stated-but-blocks, from: 1991-01, to: 2013-12, conventions: {base: stated, blocks: published}, estimators: [elxm]}
  - {<<: *alone, name: period-2-published-but-alignment, from: 1961-01, to: 1990-12, conventions: {base: published, alignment: stated}}
  - {<<: *alone, name: period-2-published-but-thresholds, from: 1961-01, to: 1990-12, conventions: {base: published, thresholds: stated}}
  - {<<: *alone, name: period-2-published-but-thin-moments, from: 1961-01, to: 1990-12, conventions: {base: published, thin-moments: stated}}
  - {<<: *alone, name: period-2-published-but-bandwidth, from: 1961-01, to: 1990-12, conventions: {base: published, bandwidth: stated}}
  - {<<: *alone, name: period-2-published-but-long-run-variance, from: 1961-01, to: 1990-12, conventions: {base: published, long-run-variance: stated}}
  - {<<: *alone, name: period-2-published-but-blocks, from: 1961-01, to: 1990-12, conventions: {base: published, blocks: stated}, estimators: [elxm]}
  - {<<: *alone, name: period-2-stated-but-alignment, from: 1961-01, to: 1990-12, conventions: {base: stated, alignment: published}}
  - {<<: *alone, name: period-2-stated-but-thresholds, from: 1961-01, to: 1990-12, conventions: {base: stated, thresholds: published}}
  - {<<: *alone, name: period-2-stated-but-thin-moments, from: 1961-01, to: 1990-12, conventions: {base: stated, thin-moments: published}}
  - {<<: *alone, name: period-2-stated-but-bandwidth, from: 1961-01, to: 1990-12, conventions: {base: stated, bandwidth: published}}
  - {<<: *alone, name: period-2-stated-but-long-run-variance, from: 1961-01, to: 1990-12, conventions: {base: stated, long-run-variance: published}}
  - {<<: *alone, name: period-2-stated-but-blocks, from: 1961-01, to: 1990-12, conventions: {base: stated, blocks: published}, estimators: [elxm]}
  - {<<: *alone, name: period-3-published-but-alignment, from: 1911-01, to: 1960-12, conventions: {base: published, alignment: stated}}
  - {<<: *alone, name: period-3-published-but-thresholds, from: 1911-01, to: 1960-12, conventions: {base: published, thresholds: stated}}
  - {<<: *alone, name: period-3-published-but-thin-moments, from: 1911-01, to: 1960-12, conventions: {base: published, thin-moments: stated}}
  - {<<: *alone, name: period-3-published-but-bandwidth, from: 1911-01, to: 1960-12, conventions: {base: published, bandwidth: stated}}
  - {<<: *alone, name: period-3-published-but-long-run-variance, from: 1911-01, to: 1960-12, conventions: {base: published, long-run-variance: stated}}
  - {<<: *alone, name: period-3-published-but-blocks, from: 1911-01, to: 1960-12, conventions: {base: published, blocks: stated}, estimators: [elxm]}
  - {<<: *alone, name: period-3-stated-but-alignment, from: 1911-01, to: 1960-12, conventions: {base: stated, alignment: published}}
  - {<<: *alone, name: period-3-stated-but-thresholds, from: 1911-01, to: 1960-12, conventions: {base: stated, thresholds: published}}
  - {<<: *alone, name: period-3-stated-but-thin-moments, from: 1911-01, to: 1960-12, conventions: {base: stated, thin-moments: published}}
  - {<<: *alone, name: period-3-stated-but-bandwidth, from: 1911-01, to: 1960-12, conventions: {base: stated, bandwidth: published}}
  - {<<: *alone, name: period-3-stated-but-long-run-variance, from: 1911-01, to: 1960-12, conventions: {base: stated, long-run-variance: published}}
  - {<<: *alone, name: period-3-stated-but-blocks, from: 1911-01, to: 1960-12, conventions: {base: stated, blocks: published}, estimators: [elxm]}
