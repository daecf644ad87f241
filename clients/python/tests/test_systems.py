"""Several observed series, panels, numbered time and missing cells."""

import numpy as np
import pandas as pd
import pytest

import hamfit
from support import ROWS, SYSTEM, fit_drift

pytestmark = pytest.mark.usefixtures("ham")

LEVELS = "observed y\nparameter level in [-50, 50] by group\nparameter s in [0.01, 10]\ny ~ normal(level, s)"
COMMON = LEVELS.replace(" by group", "")
FIRMS = {"a": -3, "b, inc": 0, "ü": 4, "007": 9}
STUDENT_90_ON_3 = 2.3533634348018264


@pytest.fixture
def firms():
    """A panel whose rows are in no order."""
    random = np.random.default_rng(2)
    rows = [(firm, year, random.normal(level)) for firm, level in FIRMS.items() for year in range(1990, 2010)]
    return pd.DataFrame(rows, columns=["firm", "year", "y"]).sample(frac=1, random_state=1)


@pytest.mark.parametrize("index", [
    pd.RangeIndex(ROWS),
    pd.RangeIndex(500, 500 + ROWS),
    pd.RangeIndex(-5, ROWS - 5, name="period"),
    pd.period_range("1980Q1", periods=ROWS, freq="Q"),
], ids=["rows", "later rows", "periods", "quarters"])
def test_a_system_is_least_squares_on_the_users_index(economy, index):
    economy.index = index
    before = economy["x"].shift().iloc[1:]
    slopes = economy.iloc[1:].mul(before, axis="index").sum() / (before**2).sum()

    fit = hamfit.fit(economy, SYSTEM, starts=2)

    assert fit.params[["a", "b"]].tolist() == pytest.approx(slopes.tolist(), rel=1e-5)
    pd.testing.assert_series_equal(fit.fittedvalues["y"], fit.params["b"] * before, check_names=False)
    pd.testing.assert_frame_equal(fit.fittedvalues + fit.resid, economy.iloc[1:])


def test_a_missing_cell_adds_no_term_and_has_no_residual(economy):
    economy = economy.rename(columns={"y": "CPI"})
    economy.loc[[30, 31], "CPI"] = np.nan

    fit = hamfit.fit(economy, SYSTEM, series={"y": "CPI"}, at={"a": 0.5, "b": 0.3, "s": 1})

    assert fit.resid.index[fit.resid["y"].isna()].tolist() == [30, 31]
    assert fit.llf == pytest.approx(np.nansum(-(fit.resid.to_numpy() ** 2 + np.log(2 * np.pi)) / 2))


def test_a_lone_series_keeps_its_empty_rows():
    values = pd.Series([np.nan, 1, 2, np.nan, 4, 3, 2, 5, 1, 3, 2, 4] * 3, name="y")

    fit = hamfit.fit(values, COMMON, starts=2)

    pd.testing.assert_series_equal(fit.resid.dropna(), values.dropna() - fit.params["level"], check_names=False)


@pytest.mark.parametrize("shape", [
    lambda frame: frame,
    lambda frame: frame.set_index(["firm", "year"]),
    lambda frame: frame.drop(columns="year"),
], ids=["columns", "index", "no dates"])
def test_each_group_has_its_own_level_and_its_own_rows(firms, shape):
    panel = shape(firms)
    means = firms.groupby("firm")["y"].mean()

    fit = hamfit.fit(panel, LEVELS, group="firm", starts=2)

    assert {firm: fit.params[f"level[{firm}]"] for firm in means.index} == pytest.approx(means.to_dict(), abs=1e-5)
    expected = panel["y"] - firms["firm"].map(means).to_numpy()
    pd.testing.assert_series_equal(fit.resid.sort_index(), expected.sort_index(), check_names=False, atol=1e-5)
    assert hamfit.fit(panel, LEVELS, group="firm", starts=2, fix={"level[b, inc]": 1}).params["level[b, inc]"] == 1


def test_clustered_intervals_are_students_at_any_level(firms):
    sums = (firms["y"] - firms["y"].mean()).groupby(firms["firm"]).sum()

    fit = hamfit.fit(firms, COMMON, group="firm", starts=2, set={"std-errors": "cluster"})

    assert fit.bse["level"] == pytest.approx(np.sqrt((sums**2).sum() * 4 / 3) / len(firms), rel=1e-4)
    assert fit.conf_int(0.1).loc["level", 1] == pytest.approx(fit.params["level"] + STUDENT_90_ON_3 * fit.bse["level"])


def test_a_simulated_panel_is_fitted_as_it_is_and_from_a_file():
    panel = hamfit.simulate("random-walk", {"mu": 0, "sigma": 0.02}, periods=30, groups=11, out="panel.csv")

    fit, from_file = fit_drift(panel, group="group"), fit_drift("panel.csv", group="group")

    assert panel["group"].nunique() == 11 and panel.index.nunique() == 30
    assert fit.params["sigma"] == pytest.approx(np.log(panel["price"]).groupby(panel["group"]).diff().std(ddof=0))
    assert from_file.resid.index.names == ["group", "date"] and from_file.resid.tolist() == fit.resid.tolist()


def test_a_study_ranks_a_system_against_a_var(economy):
    plan = {"models": [{"name": "pair", "source": SYSTEM}], "estimators": ["ml"], "diagnostics": ["ranking"]}

    study = hamfit.run(plan, economy)

    assert study.ranking["model"][0] == "pair" and study.ranking["model"].str.contains("VAR", case=False).any()


def test_a_study_takes_a_panel(firms):
    plan = {"data": {"group": "firm"}, "models": [{"name": "levels", "source": LEVELS}], "estimators": ["ml"]}

    assert "level[ü]" in hamfit.run(plan, firms).params["parameter"].tolist()
