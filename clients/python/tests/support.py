import os
from pathlib import Path

import hamfit

PACKAGE = Path(__file__).absolute().parents[1]
ROWS = 120
DRIFT = "parameter mu in [-0.1, 0.1]\nparameter sigma in [0.001, 1] typical 0.04\nr ~ normal(mu, sigma)\n"
SYSTEM = """
observed x, y
parameter a in [-1, 1]
parameter b in [-1, 1]
parameter s in [0.1, 10]
x ~ normal(a * x[t-1], s)
y ~ normal(b * x[t-1], s)
"""
BROKEN = "parameter a in [0, 1]\nr ~ normal(log(-1 - a), 0.1)\n"
STUDY = {"detrend": "none", "models": [{"name": "drift", "source": DRIFT}], "estimators": [{"name": "ml", "starts": 2}]}


def fit_drift(data, **flags):
    return hamfit.fit(data, **{"model": DRIFT, "detrend": "none", "starts": 2, **flags})


def write_prices(prices, path="prices.csv"):
    """Writes the file without the package's help."""
    Path(path).write_text("date,price\n" + "".join(f"{date},{float(value)!r}\n" for date, value in prices.items()))
    return path


def environment(**changes):
    """For a child Python that imports the source."""
    return {**os.environ, "PYTHONPATH": str(PACKAGE / "src"), **changes}
