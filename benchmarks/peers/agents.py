"""The threshold market in NumPy. Prints the seconds for one agent and period, and the mean size of a return."""
import time

import numpy as np

AGENTS, PERIODS, RESET, NEWS_SD, DEPTH = 1500, 10_000, 0.015, 0.001, 10


def mean_size(random: np.random.Generator) -> float:
    threshold = random.uniform(0, 2 * NEWS_SD, AGENTS)
    total = 0.0
    for news in np.abs(random.normal(0, NEWS_SD, PERIODS)):
        size = np.count_nonzero(threshold < news) / (DEPTH * AGENTS)
        threshold[random.random(AGENTS) < RESET] = size
        total += size
    return total / PERIODS


def timed(seed: int) -> tuple[float, float]:
    start = time.process_time()
    size = mean_size(np.random.default_rng(seed))
    return time.process_time() - start, size


rounds = [timed(seed) for seed in range(5)]
print(min(seconds for seconds, _ in rounds) / (AGENTS * PERIODS))
print(np.mean([size for _, size in rounds]))
