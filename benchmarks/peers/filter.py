"""A bootstrap particle filter of stochastic volatility in NumPy, vectorised over the particles.

Like Ham's, it resamples systematically whenever under half of the particles count.
Arguments: a file of dates and returns in percent, the particles, the runs, and mu, beta, phi and sigma.
It prints the seconds of the fastest run, and then each run's log likelihood.
"""
import math
import sys
import time

import numpy as np
from numpy.typing import NDArray

Series = NDArray[np.float64]


def log_likelihood(returns: Series, theta: list[float], particles: int, random: np.random.Generator) -> float:
    mu, beta, phi, sigma = theta
    half_squares = 0.5 * ((returns - mu) / beta) ** 2
    h = sigma / math.sqrt(1 - phi * phi) * random.standard_normal(particles)
    log_weights = np.zeros(particles)
    ranks = np.arange(particles)
    mass = float(particles)
    total = -len(returns) * math.log(beta * math.sqrt(2 * math.pi))
    for half_square in half_squares:
        h *= phi
        h += sigma * random.standard_normal(particles)
        log_weights -= 0.5 * h + half_square * np.exp(-h)
        largest = log_weights.max()
        log_weights -= largest
        weights = np.exp(log_weights)
        mass_before, mass = mass, weights.sum()
        total += largest + math.log(mass / mass_before)
        if mass * mass < 0.5 * particles * (weights @ weights):
            points = (ranks + random.random()) * (mass / particles)
            h = h.take(np.searchsorted(weights.cumsum(), points), mode="clip")
            log_weights.fill(0)
            mass = float(particles)
    return total


def main() -> None:
    returns = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, usecols=1)
    particles, runs = int(sys.argv[2]), int(sys.argv[3])
    theta = [float(value) for value in sys.argv[4:]]
    random = np.random.default_rng(1)
    seconds, values = [], []
    for _ in range(runs):
        start = time.perf_counter()
        values.append(log_likelihood(returns, theta, particles, random))
        seconds.append(time.perf_counter() - start)
    print(min(seconds), *values, sep="\n")


if __name__ == "__main__":
    main()
