"""Prints statsmodels' Dickey-Fuller results that DickeyFullerTests holds. Run it from the repository's root."""
import numpy as np
from statsmodels.tsa.stattools import adfuller

y = np.log(np.loadtxt("examples/simulated-market.csv", delimiter=",", skiprows=13, usecols=2))
for terms in ("n", "c", "ct"):
    for lags, criterion in ((0, None), (4, None), (None, "aic"), (None, "bic")):
        statistic, p_value, used, _, critical, *_ = adfuller(y, lags, terms, criterion)
        print(terms, criterion, used, repr(statistic), repr(p_value), repr(critical["5%"]))
