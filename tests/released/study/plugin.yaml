data: market.csv
detrend: none
models: [brock-hommes]
estimators: [{name: nls, starts: 5}, {name: my-estimator, starts: 5}]
diagnostics: [my-diagnostic]
