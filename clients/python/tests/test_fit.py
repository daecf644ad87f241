import copy
import locale
import math
import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import hamfit
from support import BROKEN, DRIFT, ROWS, environment, fit_drift, write_prices

pytestmark = pytest.mark.usefixtures("ham")


def test_a_fit_has_the_commands_numbers_to_the_last_digit(prices, command):
    flags = ["--model", "garch", "--starts", "3", "--from", "1992-01", "--to", "2000-06"]
    expected = command("fit", write_prices(prices), *flags, "--json", "--details")

    fit = hamfit.fit(prices, "garch", starts=3, start=pd.Period("1992-01"), end="2000-06")

    assert fit.results == expected
    ours = pd.concat([fit.params, fit.bse, fit.conf_int()], axis=1).to_numpy()
    theirs = [[each[key] for key in ("estimate", "stdError", "lower", "upper")] for each in expected["parameters"]]
    np.testing.assert_array_equal(ours, np.array(theirs, dtype=float))
    np.testing.assert_array_equal(fit.cov_params(), np.array(expected["covariance"], dtype=float))
    assert [fit.llf, fit.aic, fit.bic] == [expected["likelihood"][key] for key in ("value", "aic", "bic")]
    assert fit.outputs["volatility"].tolist() == expected["details"]["outputs"]["volatility"]
    assert fit.summary() == command("fit", "prices.csv", *flags).rstrip()


def test_a_german_locale_changes_no_digit(prices, command, tmp_path):
    german = environment(LC_ALL="de_DE.UTF-8", LANG="de_DE.UTF-8")
    before = locale.setlocale(locale.LC_NUMERIC)
    try:
        locale.setlocale(locale.LC_NUMERIC, "de_DE.UTF-8")
    except locale.Error:
        if not shutil.which("localedef") or not Path("/usr/share/i18n/locales/de_DE").exists():
            pytest.skip("There is no German locale, and no source to make it from (Debian's package locales).")
        subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", str(tmp_path / "de_DE.UTF-8")], check=True)
        german["LOCPATH"] = str(tmp_path)
    finally:
        locale.setlocale(locale.LC_NUMERIC, before)
    script = """
import locale, pickle, hamfit
locale.setlocale(locale.LC_ALL, "")
assert locale.str(0.5) == "0,5"
market = hamfit.simulate("random-walk", {"mu": 0.001, "sigma": 0.025}, periods=100)
fit = hamfit.fit(market, "random-walk", fix={"mu": 0.00125}, starts=2)
open("fit.pickle", "wb").write(pickle.dumps(fit))
"""
    subprocess.run([sys.executable, "-c", script], env=german, check=True)

    command("simulate", "--model", "random-walk", "--at", "mu=0.001,sigma=0.025", "--periods", "100", "--out", "m.csv")
    flags = ["--model", "random-walk", "--fix", "mu=0.00125", "--starts", "2", "--json", "--details"]
    assert pickle.loads(Path("fit.pickle").read_bytes()).results == command("fit", "m.csv", *flags)


def test_a_normal_fit_agrees_with_its_closed_form(prices):
    returns = np.log(prices).diff().dropna()

    fit = fit_drift(prices)

    assert fit.nobs == ROWS - 1
    assert fit.params.to_dict() == pytest.approx({"mu": returns.mean(), "sigma": returns.std(ddof=0)}, rel=1e-5)
    assert fit.llf == pytest.approx(-fit.nobs / 2 * (math.log(2 * math.pi * returns.var(ddof=0)) + 1))
    pd.testing.assert_series_equal(fit.fittedvalues + fit.resid, returns, check_names=False)
    pd.testing.assert_series_equal(fit.conf_int(0.1)[1], fit.params + 1.6448536269514722 * fit.bse, check_names=False)
    assert fit.fraction is None and fit.test is None
    with pytest.raises(ValueError, match="between 0 and 1"):
        fit.conf_int(95)

    lopsided = copy.deepcopy(fit.results)
    lopsided["parameters"][0]["upper"] += 0.01
    with pytest.raises(ValueError, match="intervals of its own"):
        hamfit.Fit(lopsided, fit.resid.index, []).conf_int(0.1)


def test_a_posteriors_other_intervals_hold_their_share_of_the_draws(prices):
    priors = ["mu ~ normal(0, 0.01)", "sigma ~ normal(0.03, 0.02)"]
    fit = fit_drift(prices, estimator="bayes", set={"draws": 500, "priors": priors})

    low, high = fit.conf_int(0.5).loc["sigma"]

    assert fit.tables["draws"]["sigma"].between(low, high).mean() == pytest.approx(0.5, abs=0.01)
    assert fit.conf_int().loc["sigma", 0] == fit.results["parameters"][1]["lower"]


def test_a_fixed_parameter_keeps_every_digit_and_has_no_error(prices):
    value = -0.1 / 3
    fit = fit_drift(prices, fix=pd.Series({"mu": value}), bounds={"sigma": (0.2, 0.5)})

    assert fit.params.to_dict() == {"mu": value, "sigma": pytest.approx(0.2)}
    assert math.isnan(fit.bse["mu"]) and fit.cov_params()["mu"].isna().all()
    assert list(fit.cov_params().index) == ["mu", "sigma"]


def test_a_fit_by_moments_has_a_test_and_a_fraction_and_no_likelihood():
    truth = {"sigma_mu": 0.03, "eta": 0.3, "tau": 0.15, "alpha": 1.5}
    market = hamfit.simulate("full", truth, periods=200)

    fit = hamfit.fit(market, model="full", estimator="xmm", at=truth, detrend="none")

    assert math.isnan(fit.llf) and fit.test["statistic"] > 0
    assert fit.fraction.between(0, 1).all() and fit.fraction.index.equals(market.index[-fit.nobs:])


def test_a_model_may_be_a_path_that_starts_with_a_dash_and_the_report_is_kept(prices):
    Path("-my model.ham").write_text(DRIFT)

    fit = fit_drift(prices, model=Path("-my model.ham"), out="-report; $(x)")

    assert list(fit.params.index) == ["mu", "sigma"]
    assert os.path.isfile("-report; $(x)/report.html")


def test_warnings_have_their_code_and_point_at_the_caller(prices):
    with pytest.warns(hamfit.HamWarning) as caught:
        fit = hamfit.fit(prices, DRIFT, starts=2, sheet="<b>Data</b>")

    assert [each.message.code for each in caught] == [each.code for each in fit.warnings] == ["no-effect"]
    assert str(caught[0].message).startswith("no-effect: ") and caught[0].filename == __file__


def test_an_infeasible_fit_is_a_result_and_a_failed_one_an_error(prices):
    with pytest.warns(hamfit.HamWarning, match="^infeasible: "):
        fit = hamfit.fit(prices, "random-walk", "elxm", at={"mu": 0.09, "sigma": 0.001})
    assert fit.status == "infeasible" and fit.params.empty and fit.cov_params().empty and fit.resid.isna().all()

    with pytest.raises(hamfit.HamError, match="^The fit failed: the model's text, line 2"):
        fit_drift(prices, model=BROKEN)


def test_a_notebook_shows_users_text_as_text(prices):
    fit = fit_drift(prices)
    fit.results["details"]["summary"] += "<script>&"

    for page in (fit._repr_html_(), fit.summary()._repr_html_()):
        assert "&lt;script&gt;&amp;" in page and "sigma" in page


@pytest.mark.parametrize("flags, expected", [
    ({"model": "r ~ norml(0, 1)"}, r"(?s)^the model's text, line 1, column 5: .*\^\^\^"),
    ({"price": "--json"}, "^DataFrame has no column '--json'"),
    ({"sede": 2}, "--sede"),
    ({}, r"^DataFrame.iloc\[50\] \(1995-03\): the price is missing"),
])
def test_an_error_names_the_place_in_the_users_terms(prices, scratch, flags, expected):
    prices.iloc[50] = np.nan

    with pytest.raises(hamfit.HamError, match=expected) as caught:
        fit_drift(prices, **flags)

    assert str(scratch) not in str(caught.value)


def test_a_simulation_has_the_commands_digits_even_past_the_last_timestamp(command):
    command("simulate", "--model=random-walk", "--at=mu=0,sigma=0.02", "--periods=5000", "--seed=3", "--out=m.csv")
    rows = [line.split(",") for line in Path("m.csv").read_text().splitlines()[1:]]

    market = hamfit.simulate("random-walk", at={"mu": 0, "sigma": 0.02}, periods=5000, seed=3)

    assert [(str(date), price) for date, price in market["price"].items()] == [(row[0], float(row[1])) for row in rows]
    assert fit_drift(market).resid.index.equals(market.index[1:])
