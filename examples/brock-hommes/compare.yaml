# The tutorial's model beside two built-in ones, on the SIMULATED market of the quickstart.
title: Brock-Hommes beside Lux and He-Westerhoff, on a simulated market
data: {file: ../simulated-market.csv}
detrend: none
samples:
  - {name: simulated, from: 1901-01}
models: [brock-hommes, lux, he-westerhoff]
estimators: [xmm, nls]
diagnostics: [fit-summary]
