"""Ham's dates as pandas' labels."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import pandas as pd

NUMBERED = "numbered"
# Weekly data is dated by days.
PANDAS_FREQUENCY = {"daily": "D", "weekly": "D", "monthly": "M", "quarterly": "Q", "annual": "Y"}


def date_index(dates: Sequence[Any], frequency: str) -> pd.Index:
    """Periods, or whole numbers for numbered time. ``frequency`` is Ham's name for it."""
    if frequency == NUMBERED:
        return pd.Index([int(number) for number in dates], dtype="int64", name="period")
    letter = PANDAS_FREQUENCY[frequency]
    periods = {date: pd.Period(str(date), letter) for date in set(dates)}
    return pd.PeriodIndex([periods[date] for date in dates], freq=letter, name="date")


def own_index(details: dict[str, Any]) -> pd.Index:
    """A fit's rows in Ham's terms, for data whose own labels are not known."""
    dates = date_index(details["dates"], details["frequency"])
    if "groups" not in details:
        return dates
    return pd.MultiIndex.from_arrays([details["groups"], dates], names=["group", dates.name])
