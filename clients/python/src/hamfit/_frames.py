"""Other libraries' tables, and pandas' less usual ones, as plain frames with headings and dates."""

from __future__ import annotations

import re
from collections.abc import Hashable
from typing import Any

import pandas as pd

# A year from 1000 to 2099, alone or with its month and day.
_PACKED_DATE = re.compile(r"(1\d|20)\d\d((0[1-9]|1[0-2])([0-3]\d)?)?")
_FIRST_YEAR = 1000


def as_frame(data: Any, unnamed: Hashable) -> pd.DataFrame:
    if isinstance(data, pd.Series):
        return data.to_frame(unnamed if data.name is None else data.name)
    if isinstance(data, pd.DataFrame):
        return data
    if hasattr(type(data), "collect_schema") and hasattr(type(data), "collect"):
        data = data.collect()
    if hasattr(data, "get_columns"):
        return pd.DataFrame({column.name: _polars_values(column) for column in data.get_columns()})
    raise TypeError(f"data must be a DataFrame, a Series or a file's path, not {type(data).__name__}.")


def _polars_values(column: Any) -> Any:
    """Its to_pandas needs pyarrow. An array keeps single precision, and a list keeps time zones and whole numbers."""
    return column.to_numpy() if column.dtype.is_float() else pd.Series(column.to_list(), dtype=object)


def bracketed(labels: Any) -> list[Any]:
    """Of two levels, one that is the same throughout goes in brackets, so that yfinance's 'Close (SPY)' is a close."""
    if labels.nlevels != 2:
        return list(labels)
    full = [label for label in labels if "" not in label]
    for shared in (1, 0):
        if len({label[shared] for label in full}) == 1 < len(full):
            return [label if "" in label else f"{label[1 - shared]} ({label[shared]})" for label in labels]
    return list(labels)


def is_dated_by_numbers(frame: pd.DataFrame) -> bool:
    """Whether an index of whole numbers holds the dates, and not the row numbers that a longer frame left."""
    if frame.index.nlevels > 1 or not all(_PACKED_DATE.fullmatch(str(label)) for label in frame.index):
        return False
    return not any(_may_hold_dates(column.dropna()) for _, column in frame.items())


def _may_hold_dates(column: pd.Series) -> bool:
    if not pd.api.types.is_numeric_dtype(column):
        return bool(column.astype(str).str.contains(r"\d").any()) and column.astype(str).nunique() > 1
    is_sorted = column.is_monotonic_increasing or column.is_monotonic_decreasing
    return bool(is_sorted and column.nunique() > 1 and column.min() >= _FIRST_YEAR)
