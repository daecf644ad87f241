"""Prints the least bulk effective size, and the greatest R-hat, of chains in CSV files (Vehtari and others 2021).

Columns of Stan's own, and of standardised shocks, are left out.
"""

import sys

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri
from scipy.stats import rankdata

Array = NDArray[np.float64]


def read(path: str) -> Array:
    with open(path) as file:
        header, *rows = [line for line in file if not line.startswith("#")]
    names = header.strip().split(",")
    wanted = [j for j, name in enumerate(names) if not name.endswith("__") and not name.startswith("shock")]
    return np.loadtxt(rows, delimiter=",", usecols=wanted)


def measure(chains: Array) -> tuple[float, float]:
    length = chains.shape[1] // 2
    halves = np.concatenate([chains[:, :length], chains[:, -length:]])
    scores = ndtri((rankdata(halves).reshape(halves.shape) - 0.375) / (halves.size + 0.25))
    within = scores.var(axis=1, ddof=1).mean()
    total = within * (length - 1) / length + scores.mean(axis=1).var(ddof=1)
    spectrum = np.abs(np.fft.rfft(scores - scores.mean(axis=1, keepdims=True), 2 * length)) ** 2
    correlation = 1 - (within - np.fft.irfft(spectrum)[:, :length].mean(axis=0) / length) / total
    correlation[0] = 1
    pairs = correlation[:length // 2 * 2].reshape(-1, 2).sum(axis=1)
    positive = pairs[np.logical_and.accumulate(pairs > 0)]
    time = max(2 * np.minimum.accumulate(positive).sum() - 1, 1 / np.log10(halves.size))
    return halves.size / time, np.sqrt(total / within)


draws = np.stack([read(path) for path in sys.argv[1:]])
sizes, reductions = zip(*(measure(draws[:, :, j]) for j in range(draws.shape[2])))
print(min(sizes))
print(max(reductions))
