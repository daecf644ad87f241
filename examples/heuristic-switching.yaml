# Twelve SIMULATED laboratory markets, with prices rounded to cents, from:
#   ham simulate --model heuristic-switching --periods 50 --groups 12 --at delta=0.6 --out lab.csv
# The truth is beta 0.4, eta 0.7, delta 0.6 and sigma 0.5.
title: Heuristic switching in simulated laboratory markets
data: {file: simulated-lab.csv, group: market}
models: [heuristic-switching]
estimators: [ml]
diagnostics: [fit-summary, ranking]
