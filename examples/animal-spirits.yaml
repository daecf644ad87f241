# A SIMULATED economy, rounded and dated in quarters, from:
#   ham simulate --model animal-spirits --periods 400 --at s_y=1,s_pi=1 --out economy.csv
# The other parameters' truths are their typical values, which 'ham models show animal-spirits' prints.
title: Animal spirits in a simulated economy
data: {file: simulated-economy.csv}
models: [animal-spirits]
estimators: [ml]
diagnostics: [fit-summary, ranking, dynamics]
