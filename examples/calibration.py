"""Simulation-based calibration (Talts and others 2018) of `bayes` on the hierarchical models/random-levels.ham.

    python3 examples/calibration.py --replications 300

Each replication draws the parameters from the prior and a panel from them, and ranks each true value among the
posterior's draws. If the sampler is right, the ranks are uniform. It needs NumPy and SciPy, and exits with 1 if
they are not.
"""

import argparse
import base64
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from scipy.stats import chisquare

GROUPS, ROWS = 8, 3

# Thinned to this many, the draws are nearly independent, and their ranks fall into equal bins.
KEPT, BINS = 99, 10

# For all the parameters together.
LEVEL = 0.01


def simulate(random: np.random.Generator, first_period: int) -> tuple[dict[str, float], list[str]]:
    """The true parameters, as the model file's priors have them, and the rows of a panel."""
    truth = {
        "slope": random.normal(0, 5),
        "sigma": random.lognormal(0, 1),
        "mu": random.normal(0, 5),
        "tau": random.exponential(1),
    }
    rows = []
    for group in range(1, GROUPS + 1):
        level = truth[f"level[{group}]"] = random.normal(truth["mu"], truth["tau"])
        for period in range(first_period, first_period + ROWS):
            x = random.normal()
            rows.append(f"{group},{period},{x},{random.normal(level + truth['slope'] * x, truth['sigma'])}")
    return truth, rows


def fit_all(ham: str, threads: list[str], rows: list[str], replications: int) -> list[dict[str, Any]]:
    """One study fits them all: each replication is a span of periods."""
    study = {
        "data": {"file": "panels.csv", "group": "group"},
        "models": [str(Path(__file__).resolve().parent / "models" / "random-levels.ham")],
        "estimators": [{"name": "bayes", "sampler": "nuts", "draws": 500}],
        "samples": [{"name": f"r{r}", "from": r * ROWS + 1, "to": (r + 1) * ROWS} for r in range(replications)],
        "diagnostics": [],
    }
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "panels.csv").write_text("\n".join(["group,period,x,y", *rows]))
        (folder / "study.yaml").write_text(json.dumps(study))
        command = [ham, "run", str(folder / "study.yaml"), "--out", str(folder / "out"), "--quiet", *threads]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        return list(json.loads((folder / "out" / "results.json").read_text())["fits"])


def rank(fit: dict[str, Any], name: str, true_value: float) -> int:
    draws = np.frombuffer(base64.b64decode(fit["draws"]["values"][name]), "<f8")
    return int((draws[::len(draws) // KEPT][:KEPT] < true_value).sum())


def main() -> int:
    parser = argparse.ArgumentParser(description="Simulation-based calibration of Ham's sampler.")
    parser.add_argument("--replications", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--threads")
    parser.add_argument("--ham", default="ham", help="the command")
    options = parser.parse_args()

    random = np.random.default_rng(options.seed)
    truths, panels = zip(*(simulate(random, r * ROWS + 1) for r in range(options.replications)))
    threads = ["--threads", options.threads] if options.threads else []
    fits = fit_all(options.ham, threads, [row for panel in panels for row in panel], options.replications)

    least = 1.0
    for name in truths[0]:
        ranks = np.array([rank(fit, name, truth[name]) for fit, truth in zip(fits, truths)])
        counts = np.bincount(ranks * BINS // (KEPT + 1), minlength=BINS)
        p_value = chisquare(counts).pvalue
        least = min(least, p_value)
        print(f"{name:9} {' '.join(f'{count:3}' for count in counts)}   p = {p_value:.3f}")

    diverged = sum(fit["tuning"]["divergences"] > 0 for fit in fits)
    is_uniform = least > LEVEL / len(truths[0])
    print(f"{diverged} of {len(fits)} fits had divergences.")
    print(f"The ranks {'pass as' if is_uniform else 'are NOT'} uniform.")
    return 0 if is_uniform else 1


if __name__ == "__main__":
    sys.exit(main())
