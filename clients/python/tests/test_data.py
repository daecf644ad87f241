import numpy as np
import pandas as pd
import pytest

import hamfit
from support import DRIFT, ROWS, fit_drift, write_prices

pytestmark = pytest.mark.usefixtures("ham")

MONTH_ENDS = pd.date_range("1991-01-31", periods=ROWS, freq=pd.offsets.MonthEnd())
INDEXES = {
    "month ends": MONTH_ENDS.rename("when"),
    "midnight in Tokyo": pd.bdate_range("1991-01-01", periods=ROWS, tz="Asia/Tokyo"),
    "evening in New York": pd.date_range("2020-02-01 23:30:00.123456789", periods=ROWS, tz="America/New_York"),
    "quarters": pd.period_range("1991Q1", periods=ROWS, freq="Q"),
    "fiscal quarters": pd.period_range("1991Q1", periods=ROWS, freq="Q-JAN"),
    "years": pd.period_range("1871", periods=ROWS, freq="Y"),
    "weeks": pd.period_range("1991-01-01", periods=ROWS, freq="W"),
    "days": pd.period_range("1991-01-01", periods=ROWS, freq="D"),
    "text": pd.Index(MONTH_ENDS.strftime("%Y-%m")),
}


def assert_has_returns_of(fit, prices):
    """The fit saw these prices, and each return is on its own row's label."""
    expected = np.log(prices.astype(float)).diff().iloc[1:]
    pd.testing.assert_index_equal(fit.resid.index, expected.index, exact=False)
    np.testing.assert_allclose(fit.fittedvalues + fit.resid, expected, atol=1e-12)


@pytest.mark.parametrize("name", INDEXES)
def test_series_come_back_on_the_users_index(prices, name):
    unnamed = pd.Series(prices.to_numpy(), INDEXES[name])
    assert_has_returns_of(fit_drift(unnamed), unnamed)


@pytest.mark.parametrize("dates", [MONTH_ENDS, MONTH_ENDS.date, MONTH_ENDS.strftime("%Y%m").astype(int)])
def test_a_column_of_dates_keeps_the_frames_labels_in_any_order(prices, dates):
    frame = pd.DataFrame({"Date": dates, "Close": prices.to_numpy()}, index=range(500, 500 + ROWS))
    assert_has_returns_of(fit_drift(frame.iloc[::-1]), frame["Close"])


def test_dates_that_only_ham_reads_give_a_period_index(prices):
    frame = pd.DataFrame({"date": MONTH_ENDS.strftime("%d.%m.%Y"), "price": prices.to_numpy()})

    assert_has_returns_of(fit_drift(frame), prices.rename_axis("date"))
    assert_has_returns_of(fit_drift(write_prices(prices, "-prices.csv")), prices.rename_axis("date"))


def test_time_zone_moves_the_dates_and_not_the_labels(prices):
    prices.index = pd.bdate_range("1991-01-01", periods=ROWS, tz="Asia/Tokyo").tz_convert("UTC")

    fit = fit_drift(prices, time_zone="Asia/Tokyo")

    assert fit.results["sample"]["from"] == "1991-01-02"
    assert_has_returns_of(fit, prices)


def test_a_resampled_period_has_its_last_rows_label(prices):
    prices.index = pd.date_range("1991-01-31", periods=ROWS, freq=pd.offsets.MonthEnd())
    assert_has_returns_of(fit_drift(prices, resample="quarterly"), prices.iloc[2::3])


def test_missing_values_are_missing_in_any_dtype(prices):
    prices = pd.Series(prices.to_numpy(), pd.bdate_range("1991-01-01", periods=ROWS)).astype("Float64")
    prices.iloc[[0, 1, 40, -1]] = pd.NA

    fit = fit_drift(prices)

    assert_has_returns_of(fit, prices.dropna())
    assert fit.notes


def test_single_precision_is_read_as_the_decimal_that_it_shows(prices):
    rounded = prices.round(2)
    assert_has_returns_of(fit_drift(rounded.astype("float32")), rounded)


@pytest.mark.parametrize("label", ['-a, "b";\nc=ü+€', "#1", 7, ("Close", "SPY")])
def test_a_column_may_have_any_label(prices, label):
    other = ("Open", "SPY") if isinstance(label, tuple) else 3
    frame = pd.DataFrame({other: prices.to_numpy()[::-1], label: prices})

    fit = fit_drift(frame, price=label)

    assert_has_returns_of(fit, prices)
    assert fit.notes == []


def test_where_keeps_a_panels_own_rows(prices):
    firms = {"-a": prices, "b": prices * prices}
    panel = pd.concat(firms, names=["firm=id", "month"])

    assert_has_returns_of(fit_drift(panel, where={"firm=id": "-a"}), panel.iloc[:ROWS])


def test_a_further_series_keeps_its_negative_values(prices):
    frame = pd.DataFrame({"price": prices, "-x": -np.log(prices).diff().fillna(0)})
    model = "series rate\n" + DRIFT.replace("normal(mu", "normal(mu + rate")

    fit = fit_drift(frame, model=model, series={"rate": "-x"}, at={"mu": 0, "sigma": 0.1})

    assert fit.fittedvalues.tolist() == frame["-x"].iloc[1:].tolist()


def test_arguments_of_the_wrong_type_are_refused(prices):
    with pytest.raises(TypeError, match="not list"):
        hamfit.fit([1, 2, 3])
    with pytest.raises(TypeError, match="dividend takes no Series"):
        hamfit.fit(prices.to_frame(), dividend=prices)
    with pytest.raises(TypeError, match="data=frame"):
        hamfit.run({"data": prices})
