import json
import os
import signal
import subprocess
import tempfile

import numpy as np
import pandas as pd
import pytest

import hamfit
from support import ROWS, SYSTEM


def pytest_configure(config):
    # pyproject.toml cannot name the class, since pytest reads its filters before the source is on the path.
    config.addinivalue_line("filterwarnings", "ignore::hamfit.HamWarning")

    # A shell's background job ignores Ctrl-C, and so would each ham that the tests start and interrupt.
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def ham():
    if not os.environ.get("HAM_BIN"):
        pytest.skip("Set HAM_BIN to a built ham.")
    return os.environ["HAM_BIN"]


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Gives each test an empty current folder, and fails it if hamfit leaves a temporary file."""
    folder, current = tmp_path / "scratch", tmp_path / "current"
    folder.mkdir()
    current.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.chdir(current)
    yield folder
    assert list(folder.iterdir()) == []


@pytest.fixture
def prices():
    steps = np.random.default_rng(1).normal(0.002, 0.03, ROWS)
    return pd.Series(100 * np.exp(steps.cumsum()), pd.period_range("1991-01", periods=ROWS, freq="M"), name="price")


@pytest.fixture
def economy(ham):
    """Two series that depend on each other's past, with no dates."""
    return hamfit.simulate(SYSTEM, {"a": 0.5, "b": 0.3, "s": 1}, periods=ROWS).reset_index(drop=True)


@pytest.fixture
def command(ham):
    """Runs ham itself, and parses any JSON that it prints."""
    def run(*arguments):
        text = subprocess.run([ham, *arguments], check=True, capture_output=True, encoding="utf-8").stdout
        return json.loads(text) if "--json" in arguments else text
    return run
