"""One ham serves many calls, whatever happens between them."""

import multiprocessing
import os
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import hamfit
from hamfit import _process
from support import DRIFT, fit_drift

pytestmark = [pytest.mark.usefixtures("ham"), pytest.mark.skipif(os.name == "nt", reason="Needs signals and forks.")]


def kept_ids():
    return [process._child.pid for process in _process._idle]


def held_at(prices, mu):
    return fit_drift(prices, fix={"mu": mu}).params["mu"], kept_ids()


@pytest.fixture
def kept(prices):
    """The id of the one process that waits."""
    if len(kept_ids()) > 1:
        hamfit.close()
    return held_at(prices, 0)[1][0]


def test_it_follows_the_current_folder_and_an_edited_model_and_outlives_an_error(prices, kept, monkeypatch):
    Path("mine.ham").write_text(DRIFT)
    assert "mu" in fit_drift(prices, model="mine.ham").params
    Path("mine.ham").write_text(DRIFT.replace("mu", "drift"))
    assert "drift" in fit_drift(prices, model="mine.ham").params

    os.mkdir("other")
    monkeypatch.chdir("other")
    with pytest.raises(hamfit.HamError, match="no model file"):
        fit_drift(prices, model="mine.ham")
    os.rmdir("../other")

    assert held_at(prices, 0.01) == (0.01, [kept])


@pytest.mark.parametrize("ending", ["SIGKILL", "SIGINT"])
def test_one_that_died_while_idle_is_replaced(prices, kept, ending):
    os.kill(kept, getattr(signal, ending))
    os.waitid(os.P_PID, kept, os.WEXITED | os.WNOWAIT)

    mu, (other,) = held_at(prices, 0.01)

    assert mu == 0.01 and other != kept


def test_one_that_dies_at_work_is_an_error_and_the_next_call_works(prices, kept):
    with pytest.raises(hamfit.HamError, match="ended with status -9"):
        hamfit.fit(prices, "garch", starts=100000, threads=1, progress=lambda line: os.kill(kept, signal.SIGKILL))

    assert held_at(prices, 0.01)[0] == 0.01


def test_a_changed_environment_and_close_end_it(prices, kept, monkeypatch):
    monkeypatch.setenv("HAM_CACHE", "elsewhere")
    (other,) = held_at(prices, 0)[1]
    hamfit.close()

    for ended in (kept, other):
        with pytest.raises(ProcessLookupError):
            os.kill(ended, 0)


def test_threads_get_their_own_answers(prices):
    values = [step / 1000 for step in range(12)]
    with ThreadPoolExecutor(3) as pool:
        answers = list(pool.map(lambda mu: held_at(prices, mu)[0], values))

    assert answers == values and len(kept_ids()) <= 3


def test_a_forked_child_starts_its_own_and_leaves_the_parents(prices, kept):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        mu, (childs,) = pool.apply(held_at, (prices, 0.02))

    assert mu == 0.02 and childs != kept
    assert held_at(prices, 0.01) == (0.01, [kept])


def test_an_older_ham_is_named_as_such(prices, monkeypatch):
    Path("ham").write_text("#!/bin/sh\necho \"error: Unrecognized command or argument '$1'.\" >&2\nexit 2\n")
    Path("ham").chmod(0o755)
    monkeypatch.setenv("HAM_BIN", "ham")

    with pytest.raises(hamfit.HamError, match="older than this package"):
        hamfit.fit(prices)
