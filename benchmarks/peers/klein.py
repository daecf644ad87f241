"""Klein's Model I by full-information maximum likelihood, with the errors' covariance concentrated out.

One search, from each equation's least squares. It prints the log likelihood.
"""
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

data: NDArray[Any] = np.genfromtxt(sys.argv[1], delimiter=",", names=True)
product = data["consumption"] + data["investment"] + data["spending"]
profits = product - data["taxes"] - data["wages"]
now, rows = data[1:], len(data) - 1
left = np.array([now["consumption"], now["investment"], now["wages"]])
right = np.array([
    [np.ones(rows), now["wages"] + now["public_wages"], profits[1:], profits[:-1]],
    [np.ones(rows), profits[1:], profits[:-1], now["capital_before"]],
    [np.ones(rows), product[1:], product[:-1], now["year"] - 1931],
])


def minus_log_likelihood(theta: NDArray[np.float64]) -> float:
    a, b, c = slopes = theta.reshape(3, 4)
    errors = left - np.einsum("ek,ekt->et", slopes, right)
    jacobian = [[1 - a[2], -a[2], a[2] - a[1]], [-b[1], 1 - b[1], b[1]], [-c[1], -c[1], 1]]
    spread = np.linalg.slogdet(errors @ errors.T / rows)[1]
    return float(rows * ((3 * np.log(2 * np.pi) + 3 + spread) / 2 - np.linalg.slogdet(jacobian)[1]))


start = np.concatenate([np.linalg.lstsq(x.T, y, rcond=None)[0] for x, y in zip(right, left)])
print(-minimize(minus_log_likelihood, start, method="BFGS").fun)
