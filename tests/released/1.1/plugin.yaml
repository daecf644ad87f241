data: ../study/market.csv
detrend: none
samples:
  - name: own
    brief: true
    models:
      - {name: echo, estimators: [ml, grid, bayes, smm]}
      - {name: hidden-drift, estimators: [ml, grid]}
      - {name: garch, estimators: [grid]}
      - {name: sv, estimators: [grid]}
    estimators:
      - {name: ml, starts: 2, particles: 128}
      - {name: bayes, starts: 2, draws: 300}
      - {name: smm, starts: 2, statistics: [sd, "acf:1"], paths: 8, warm-up: 20}
      - grid
  - name: late
    brief: true
    conventions: {alignment: late-news}
    models: [{name: brock-hommes, at: {v: 0.8, g: 1.05, beta: 2, sigma: 0.05}}]
    estimators: [ml]
