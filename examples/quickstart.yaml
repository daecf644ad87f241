# A SIMULATED market, not real data. This command made it:
#   ham simulate --model full --set noise=true --at sigma_mu=0.03,eta=0.3,tau=0.15,alpha=1.5,sigma_e=0.01 --periods 612 --seed 2 --out simulated-market.csv
title: "Simulated market (truth: sigma_mu 0.03, eta 0.3, tau 0.15, alpha 1.5, sigma_e 0.01)"
data: {file: simulated-market.csv}
detrend: none
samples:
  - {name: simulated, from: 1901-01}
models:
  - {name: full, noise: true}
  - {name: fundamentalist, noise: true}
  - models/switching.ham
estimators: [ml]
# The ranking adds a random walk and GARCH.
diagnostics: [fit-summary, ranking]
seed: 1
