"""Franke and Westerhoff's DCA-HPM and its nine statistics in NumPy, vectorised over the paths.

Like Ham, it cuts four samples from each path, after a warm-up.
Arguments: the days in a sample, the days of warm-up, and phi, chi, sigma_f, sigma_c, alpha_0, alpha_n and alpha_p.
It prints the seconds of a sample in the fastest round, the nine means, and their standard errors.
"""
import sys
import time

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

PATHS = 512
SAMPLES_PER_PATH = 4
ROUNDS = 3
LAGS = (1, 5, 10, 25, 50, 100)
TAIL_SHARE = 0.05
PRICE_IMPACT = 0.01


class Market:
    """The paths, side by side."""

    def __init__(self, theta: list[float], random: np.random.Generator) -> None:
        self.theta = theta
        self.random = random
        self.state: tuple[Array, Array, Array] = (np.zeros(PATHS), np.zeros(PATHS), np.full(PATHS, 0.5))

    def advance(self, days: int) -> Array:
        """The next returns, a row for each day. They take the place of their shocks."""
        phi, chi, sigma_f, sigma_c, alpha_0, alpha_n, alpha_p = self.theta
        gap, move, share = self.state
        returns = self.random.standard_normal((days, PATHS))
        for day in returns:
            others = 1 - share
            demand = chi * others * move - phi * share * gap
            noise = np.sqrt((sigma_f * share) ** 2 + (sigma_c * others) ** 2)
            move = PRICE_IMPACT * (demand + noise * day)
            share = 1 / (1 + np.exp((alpha_n - alpha_0) - 2 * alpha_n * share - alpha_p * gap * gap))
            gap = gap + move
            day[:] = move
        self.state = (gap, move, share)
        return returns


def lagged_product(series: Array, lag: int) -> float:
    """By einsum, which outruns the plain BLAS that NumPy may be linked to."""
    return float(np.einsum("i,i", series[lag:], series[:len(series) - lag]))


def smoothed_autocorrelations(series: Array, lags: tuple[int, ...]) -> list[float]:
    """At each lag, the mean of the autocorrelations there and at its neighbours."""
    deviations = series - series.mean()
    squares = lagged_product(deviations, 0)
    windows = [range(max(1, lag - 1), lag + 2) for lag in lags]
    return [sum(lagged_product(deviations, j) for j in window) / (len(window) * squares) for window in windows]


def hill(sizes: Array) -> float:
    k = int(TAIL_SHARE * len(sizes))
    largest = np.partition(sizes, -k - 1)[-k - 1:]
    return float(np.log(largest[1:] / largest[0]).mean())


def statistics(returns: Array) -> list[float]:
    sizes = np.abs(returns)
    of_returns = smoothed_autocorrelations(returns, (1,))
    return [*of_returns, hill(sizes), sizes.mean(), *smoothed_autocorrelations(sizes, LAGS)]


def simulate(theta: list[float], days: int, warm_up: int, random: np.random.Generator) -> Array:
    """Each path's mean statistics. They are taken a sample at a time, which stays in the cache."""
    market = Market(theta, random)
    market.advance(warm_up)
    values = []
    for _ in range(SAMPLES_PER_PATH):
        samples = np.ascontiguousarray(market.advance(days).T)
        values.append([statistics(100 * sample) for sample in samples])
    means: Array = np.mean(values, axis=0)
    return means


def main() -> None:
    days, warm_up = int(sys.argv[1]), int(sys.argv[2])
    theta = [float(value) for value in sys.argv[3:]]
    random = np.random.default_rng(1)
    seconds, rounds = [], []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        rounds.append(simulate(theta, days, warm_up, random))
        seconds.append((time.perf_counter() - start) / (PATHS * SAMPLES_PER_PATH))
    paths = np.concatenate(rounds)
    errors = paths.std(axis=0, ddof=1) / np.sqrt(len(paths))
    print(min(seconds), *paths.mean(axis=0), *errors, sep="\n")


if __name__ == "__main__":
    main()
