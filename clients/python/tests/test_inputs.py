"""Tables and dates in the forms that other libraries give them."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import hamfit
from support import ROWS, STUDY, fit_drift, write_prices
from test_data import assert_has_returns_of

pytestmark = pytest.mark.usefixtures("ham")

FISCAL_YEAR = pd.offsets.YearEnd(month=6)


class PolarsFrame:
    """The part of polars' interface that hamfit uses. Debian has no polars."""

    def __init__(self, columns):
        self.columns = columns

    def get_columns(self):
        return [self.column(name, values) for name, values in self.columns.items()]

    @staticmethod
    def column(name, values):
        dtype = SimpleNamespace(is_float=lambda: isinstance(values, np.ndarray))
        return SimpleNamespace(name=name, dtype=dtype, to_numpy=lambda: values, to_list=lambda: list(values))


try:
    from polars import DataFrame as polars_frame
except ImportError:
    polars_frame = PolarsFrame


def fiscal(year):
    return pd.Period(str(year), FISCAL_YEAR)


def test_a_fiscal_period_starts_on_its_first_day(prices):
    span = {"start": fiscal(1993), "end": fiscal(1995)}
    study = hamfit.run({**STUDY, "samples": [{"from": span["start"], "to": span["end"]}]}, data=prices)

    assert fit_drift(prices, **span).resid.index.equals(pd.period_range("1992-07", "1995-06", freq="M"))
    assert fit_drift(write_prices(prices), **span).nobs == 36
    assert study.results["fits"][0]["sample"]["observations"] == 36


def test_a_week_starts_on_its_first_day(prices):
    prices.index = pd.bdate_range("1991-01-01", periods=ROWS)
    assert fit_drift(prices, start=pd.Period("1991-02-06", "W"), end=pd.Period("1991-02-27", "W")).nobs == 20


@pytest.mark.parametrize("freq", [FISCAL_YEAR, "Q-JAN"])
def test_a_fiscal_start_takes_no_earlier_fiscal_period(prices, freq):
    prices.index = pd.period_range("1900", periods=ROWS, freq=freq)
    assert fit_drift(prices, start=prices.index[10]).resid.index.equals(prices.index[10:])
    assert fit_drift(write_prices(prices.set_axis(prices.index.asfreq("D"))), start=prices.index[10]).nobs == ROWS - 10


@pytest.mark.parametrize("start", ["1993-03", "1993-03-01T00:00:00.000000000", "1993-03-15T16:30"])
def test_a_datetime64_is_a_date(prices, start):
    assert fit_drift(prices, start=np.datetime64(start)).results["sample"]["from"] == "1993-03"


@pytest.mark.parametrize("by_ticker", [False, True])
def test_the_two_levels_of_yfinance_give_the_close(prices, by_ticker):
    fields = {"Close": prices, "High": prices + 2, "Open": prices + 1, "Volume": prices.round()}
    frame = pd.DataFrame({(field, "SPY"): values for field, values in fields.items()})
    frame = frame.swaplevel(axis=1) if by_ticker else frame

    assert_has_returns_of(fit_drift(frame), prices)
    assert_has_returns_of(fit_drift(frame, price="SPY Open" if by_ticker else "Open SPY"), prices + 1)


def test_a_polars_frame_is_read_with_its_zone_and_its_decimals(prices):
    days = pd.bdate_range("1991-01-01", periods=ROWS, tz="Asia/Tokyo")
    rounded = prices.round(2).reset_index(drop=True)

    fit = fit_drift(polars_frame({"date": list(days.to_pydatetime()), "price": rounded.to_numpy("float32")}))

    assert fit.results["sample"]["from"] == "1991-01-02"
    assert_has_returns_of(fit, rounded)


def test_an_index_of_years_is_the_dates_unless_a_column_has_them(prices):
    annual = pd.Series(prices.to_numpy(), range(1871, 1871 + ROWS))
    sliced = pd.DataFrame({"when": prices.index.strftime("%Y%m").astype(int), "price": annual}, annual.index)

    fit = fit_drift(annual)

    assert fit.results["sample"]["from"] == "1872"
    assert_has_returns_of(fit, annual)
    assert fit_drift(sliced).results["sample"]["from"] == "1991-02"


def test_a_bar_at_midnight_is_moved_into_the_zone_with_the_rest(prices):
    days = pd.bdate_range("2021-06-01", periods=ROWS // 3)
    prices.index = pd.DatetimeIndex([day + pd.Timedelta(hours=hour) for day in days for hour in (22, 23, 24)])

    assert_has_returns_of(fit_drift(prices, resample="daily", time_zone="America/New_York"), prices.iloc[2::3])
