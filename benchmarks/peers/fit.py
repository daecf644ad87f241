"""The full model by continuously updated GMM in NumPy and SciPy, under the stated conventions.

Arguments: the data file, the first and last month, and a file of starts. It prints the lowest J.
"""
import sys

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import ndtr

Series = NDArray[np.float64]

data = np.genfromtxt(sys.argv[1], delimiter=",", names=True, dtype=None, encoding="utf-8")
rows = np.flatnonzero((data["date"] >= sys.argv[2]) & (data["date"] <= sys.argv[3]))
n = len(rows)


def detrend(y: Series) -> Series:
    return y - np.polyval(np.polyfit(rows, y[rows], 1), np.arange(len(y)))


def density(z: Series) -> Series:
    return np.exp(-z * z / 2) / np.sqrt(2 * np.pi)


p, mu = detrend(np.log(data["price"])), detrend(np.log(data["dividend"]))
p1, mu0, mu1 = p[rows - 1], mu[rows], mu[rows - 1]
r = p[rows] - p1
trend = p1 - np.array([p[t - 12:t].mean() for t in rows])
h = 1.06 * trend.std(ddof=1) * n ** -0.2
flat, x = density(trend / h), r - r.mean()
x2 = x * x
width = int(1.14 * n ** (1 / 3)) + 1


def criterion(logs: Series) -> float:
    sigma, eta, tau, alpha = np.exp(logs)
    gap = (1 + alpha) * p1 - mu1 - alpha * mu0
    delta = gap / (np.sqrt(alpha) * sigma)
    zeta = (1 + alpha) * np.sqrt(tau / eta) * np.abs(trend) / (np.sqrt(alpha) * sigma)
    m = ndtr(delta + zeta) - ndtr(delta - zeta)
    bracket = density(delta + zeta) - density(delta - zeta) - (1 - m) * delta
    fitted = eta * np.sqrt(alpha) * sigma / (1 + alpha) * bracket + tau * m * trend
    f = fitted - fitted.mean()
    f2 = f * f
    g = np.array([(mu0 - mu1) ** 2 - sigma ** 2, flat * (r - fitted), flat * (x2 - f2), density(gap / h) * (np.abs(r) - np.abs(fitted)),
                  r - fitted, x2 - f2, x2 * x - f2 * f, x2 * x2 - f2 * f2])
    means = g.mean(axis=1)
    u = g - means[:, None]
    lagged = sum((1 - j / width) * u[:, j:] @ u[:, :-j].T for j in range(1, width))
    omega = (u @ u.T + lagged + lagged.T) / n
    scale = np.sqrt(np.diag(omega))
    try:
        return float(n * (means / scale) @ np.linalg.solve(omega / np.outer(scale, scale), means / scale))
    except np.linalg.LinAlgError:
        return np.inf


bounds = np.log([(0.001, 3), (0.001, 3), (0.001, 3), (0.001, 6)])
starts = np.log(np.loadtxt(sys.argv[4], delimiter=","))
print(f"{np.nanmin([minimize(criterion, start, method='L-BFGS-B', bounds=bounds).fun for start in starts]):.6f}")
