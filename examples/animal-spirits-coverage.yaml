# The coverage of Wald intervals in SIMULATED economies. The model's `at` is the truth.
title: Coverage for animal spirits
montecarlo: {periods: 400, replications: 200}
models:
  - name: animal-spirits
    at: {a1: 0.5, a2: 0.2, b1: 0.5, b2: 0.05, c1: 1.5, c2: 0.5, c3: 0.5, gamma: 1, s_y: 1, s_pi: 1, s_i: 0.5}
estimators: [{name: ml, starts: 3}]
