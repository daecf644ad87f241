"""What follows a fit."""

import os
import pickle
from pathlib import Path

import matplotlib
import numpy as np
import pandas as pd
import pytest

import hamfit
from support import SYSTEM, fit_drift, write_prices

pytestmark = pytest.mark.usefixtures("ham")
matplotlib.use("agg")

LEVEL = """
observed x
parameter s in [0.1, 10]
level ~ normal(level[t-1], 0.5)
initial level ~ normal(0, 10)
x ~ normal(level, s)
"""


@pytest.fixture
def pair(economy):
    economy.index = pd.period_range("1980Q1", periods=len(economy), freq="Q")
    return hamfit.fit(economy, SYSTEM, starts=2, derived={"ratio": "b / a"})


def test_a_derived_quantity_has_the_delta_methods_error(pair):
    a, b = pair.params[["a", "b"]]
    slope = np.array([-b / a**2, 1 / a, 0])

    expected = {"estimate": b / a, "std_error": np.sqrt(slope @ pair.cov_params().to_numpy() @ slope)}

    assert pair.derived.loc["ratio", list(expected)].to_dict() == pytest.approx(expected, rel=1e-5)


def test_a_forecast_and_a_response_are_those_of_the_saved_estimate(pair, economy):
    pair.results["parameters"][0]["estimate"] = a = 0.9
    last = economy["x"].iloc[-1]

    forecast = pair.forecast(3, parameters="fixed").query("series == 'x'")
    response = pair.impulse_response(shock="x", horizon=3, parameters="fixed").query("series == 'x'")

    assert forecast["date"].tolist() == [economy.index[-1] + step for step in (1, 2, 3)]
    np.testing.assert_allclose(forecast["mean"], last * a ** forecast["step"], atol=0.06)
    np.testing.assert_allclose(response["mean"], pair.params["s"] * a ** response["step"])


def test_a_counterfactual_takes_changes_and_options_as_keywords(pair, economy):
    start = economy.index[100]

    history = pair.counterfactual(a=0, b=0, start=start, parameters="fixed").set_index(["series", "date"])

    for name in ("x", "y"):
        np.testing.assert_allclose(history.loc[name, "counterfactual"][start:], pair.resid[name][start:], atol=1e-9)
    with pytest.raises(hamfit.HamError, match="chi"):
        pair.counterfactual(chi=0)


def test_a_fit_keeps_its_frame_and_its_model_through_edits_and_pickling(prices):
    Path("mine.ham").write_text("parameter sigma in [0.001, 1]\nr ~ normal(0, sigma)")
    fit = fit_drift(prices, model="mine.ham", diagnose="residuals", set={"residuals.lags": 4})
    os.remove("mine.ham")
    prices.iloc[:] = 1

    later = pickle.loads(pickle.dumps(fit)).diagnose("residuals", lags=4)

    pd.testing.assert_frame_equal(later["residuals"], fit.diagnostics["residuals"]["residuals"], check_exact=True)
    assert later["residuals"]["df"][0] == 4 and len(later.plot().axes) == len(later.results[0]["figures"])


def test_a_file_is_found_from_another_folder_and_refused_once_changed(prices, monkeypatch):
    fit = fit_drift(write_prices(prices))
    file = Path("prices.csv").absolute()
    monkeypatch.chdir("..")
    assert len(fit.forecast(2, paths=100)) == 4

    write_prices(prices * 2, file)
    with pytest.raises(hamfit.HamError, match="^These are not the data of this fit"):
        fit.forecast()


def test_hidden_paths_are_on_the_users_index_and_are_drawn(economy):
    fit = hamfit.fit(economy.set_axis(economy.index + 7), LEVEL, starts=2)
    level = fit.paths["level"]

    assert level.index[-1] == economy.index[-1] + 7
    assert level["smoothed"].iloc[-1].tolist() == pytest.approx(level["filtered"].iloc[-1].tolist())
    assert (level["smoothed"]["sd"] < level["filtered"]["sd"]).iloc[:-1].all()
    (panel,) = fit.plot("level").axes
    assert panel.lines[0].get_ydata().tolist() == level["smoothed"]["mean"].tolist()
    assert len(fit.forecast(2, paths=100).query("series == 'x'")) == 2
    with pytest.raises(ValueError, match="level"):
        fit.plot("volume")


def test_a_panels_forecast_is_drawn_a_group_at_a_time():
    panel = pd.DataFrame({"firm": np.repeat(["a", "b"], 20), "period": np.tile(np.arange(1, 21), 2)})
    panel["y"] = np.random.default_rng(1).normal(size=40)
    fit = hamfit.fit(panel, "observed y\nparameter s in [0.1, 10]\ny ~ normal(0, s)", group="firm", starts=2)

    first, second = fit.diagnose("forecast", paths=50).plot().axes

    assert (first.get_title("left"), second.get_title("left")) == ("The forecast of y: a", "The forecast of y: b")
    assert second.lines[0].get_ydata().tolist() == pytest.approx(panel["y"][20:].tolist())


def test_draws_are_chains_by_draws(prices, pair):
    fit = fit_drift(prices, estimator="bayes", set={"draws": 500})

    assert {values.shape for values in fit.draws.values()} == {(fit.results["draws"]["chains"], 500)}
    assert {name: values.mean() for name, values in fit.draws.items()} == pytest.approx(fit.params.to_dict())
    assert pair.draws is None and pair.paths.empty and fit.derived.empty
