"""A data frame as the file that Ham reads, and Ham's dates as the frame's rows."""

from __future__ import annotations

import csv
import datetime
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from itertools import dropwhile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._dates import NUMBERED, PANDAS_FREQUENCY
from ._frames import as_frame, bracketed, is_dated_by_numbers

_ISO_DATE = re.compile(r"(\d{4})(?:-?Q([1-4])|[-/]?(\d\d)(?:[-/]?(\d\d)([ T].+)?)?)?")


def text_of(value: Any) -> str:
    """A cell or a flag's value, with every digit and in no locale."""
    if isinstance(value, str):
        return value
    if isinstance(value, tuple):
        return " ".join(map(text_of, value)).strip()
    if pd.isna(value) is True:
        return ""
    if pd.api.types.is_bool(value):
        return "true" if value else "false"
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, np.datetime64):
        # Its own text has no time for a day, a month or a year.
        return str(value) if "T" not in str(value) else text_of(pd.Timestamp(value))
    if isinstance(value, datetime.datetime):
        # Offsets from the days of local mean time have seconds, which ISO 8601 does not allow.
        stamp = re.sub(r"([+-]\d\d:\d\d):\d\d$", r"\1", value.isoformat(sep=" "))
        return stamp.removesuffix(" 00:00:00")
    if _is_off_calendar(value):
        # A week or a fiscal period has no name in the calendar, so its last day stands for it.
        return str(value.asfreq("D", how="end"))
    return str(value)


def _is_off_calendar(value: Any) -> bool:
    return isinstance(value, pd.Period) and "-" in value.freqstr and not value.freqstr.endswith("-DEC")


def bound_text(value: Any, is_start: bool, table: Table | None) -> str:
    """One end of a sample. A period reaches from its first day to its last."""
    if isinstance(value, pd.Period) and (_is_off_calendar(value) or value.freq.n > 1):
        day = str(value.asfreq("D", how="start" if is_start else "end"))
        return table.first_day_from(day) if is_start and table else day
    text = text_of(value)
    return text if isinstance(value, str) else text.split(" ")[0]


def _cells(values: Iterable[Any]) -> list[str]:
    """Among times of day, midnight is a time too and not a bare date."""
    pairs = [(isinstance(value, datetime.datetime), text_of(value)) for value in values]
    has_times = any(is_stamp and " " in text for is_stamp, text in pairs)
    return [f"{text} 00:00:00" if has_times and is_stamp and text and " " not in text else text
            for is_stamp, text in pairs]


def listed(value: Any) -> list[Any]:
    return list(value) if pd.api.types.is_list_like(value) else [value]


class Table:
    """The frame's columns as text, and after them its index, so that a place such as '#2' keeps its meaning."""

    def __init__(self, data: Any, unnamed: Hashable = "price") -> None:
        data = as_frame(data, unnamed)
        self.index = data.index
        self.labels = list(data.columns)
        self.headings = bracketed(data.columns)
        self.columns = [_cells(column.array) for _, column in data.items()]
        self.dated_index: str | None = None
        for level, name in enumerate(self.index.names):
            values = self.index.get_level_values(level)
            dated = values.inferred_type in ("datetime64", "datetime", "date", "period")
            only_counts_rows = name is None and values.inferred_type == "integer"
            if only_counts_rows and is_dated_by_numbers(data):
                dated, only_counts_rows = True, False
            if name is None:
                name = "date" if dated else ""
            if only_counts_rows or name in self.labels:
                continue
            self.labels.append(name)
            self.headings.append(name)
            self.columns.append(_cells(values))
            if dated:
                self.dated_index = self.dated_index or f"#{len(self.labels)}"

    def write(self, path: Path) -> None:
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(map(_heading, self.headings))
            writer.writerows(zip(*self.columns))

    def place(self, label: Any) -> Any:
        """A column's place, which no odd name can confuse. Anything else is left for Ham to find."""
        known = pd.api.types.is_hashable(label) and label in self.labels
        if known:
            return f"#{self.labels.index(label) + 1}"
        joined = [_folded(own) if isinstance(own, tuple) else None for own in self.labels]
        return f"#{joined.index(_folded(label)) + 1}" if isinstance(label, str) and _folded(label) in joined else label

    def first_day_from(self, day: str) -> str:
        """The first row's date from this day on. Ham would take the whole calendar period, and a fiscal one before."""
        for column in self.columns:
            days = [cell[:10] for cell in column if cell]
            if days and all(re.fullmatch(r"\d{4}-\d\d-\d\d", cell) for cell in days) and min(days) < day:
                return min((cell for cell in days if cell >= day), default=day)
        return day

    def index_at(self, details: Mapping[str, Any], flags: Mapping[str, Any]) -> Any:
        """The index labels of the rows that a fit's dates and groups stand for, or None if they cannot be told."""
        rows = self._rows_where(flags.get("where") or {})
        groups = [cell.strip() for cell in self._column(flags.get("group")) or [""] * len(self.index)]
        frequency = details["frequency"]
        periods = details["dates"] if frequency == NUMBERED else [_period(day, frequency) for day in details["dates"]]
        wanted = list(zip(details.get("groups", [""] * len(periods)), periods))
        for column in self._date_columns(details, flags, rows, groups):
            try:
                stamps = {row: _in_zone(column[row], flags.get("time_zone")) for row in rows}
                in_order = sorted(rows, key=stamps.__getitem__, reverse=flags.get("aggregate") == "first")
                row_of = {(groups[row], _period(stamps[row], frequency)): row for row in in_order}
                return self.index.take([row_of[key] for key in wanted])
            except (KeyError, ValueError):
                continue  # These are not the dates, or Ham alone can read them.
        return None

    def _date_columns(
        self, details: Mapping[str, Any], flags: Mapping[str, Any], rows: list[int], groups: list[str]
    ) -> list[list[str]]:
        """The columns that may hold the dates. Where Ham numbered each group's rows, one of those numbers."""
        if (named := self._column(flags.get("date"))) is not None:
            return [named]
        if details["frequency"] != NUMBERED:
            return self.columns
        if (heading := details["dateColumn"]) is not None:
            return [column for own, column in zip(self.headings, self.columns) if _heading(own) == heading]
        numbers, counts = [""] * len(self.index), Counter[str]()
        # In a file of one column an empty cell is a blank line, and those at the top are no rows.
        for row in dropwhile(lambda row: len(self.columns) == 1 and not self.columns[0][row], rows):
            counts[groups[row]] += 1
            numbers[row] = str(counts[groups[row]])
        return [numbers]

    def _column(self, label: Any) -> list[str] | None:
        for number, known in enumerate(self.labels):
            if _folded(label) in (f"#{number + 1}", _folded(known)) and label is not None:
                return self.columns[number]
        return None

    def _rows_where(self, conditions: Mapping[Any, Any]) -> list[int]:
        rows = list(range(len(self.index)))
        for label, values in conditions.items():
            column = self._column(label)
            kept = {_folded(value) for value in listed(values)}
            rows = [row for row in rows if column and _folded(column[row]) in kept]
        return rows


def _heading(label: Any) -> str:
    """A row of numbers would be taken for data, and not for the header."""
    text = " ".join(text_of(label).split())
    return f"column {text}" if re.fullmatch(r"[-+]?[\d.]+", text) else text


def _folded(value: Any) -> str:
    return text_of(value).strip().casefold().lstrip("0")


def _in_zone(stamp: str, zone: str | None) -> str:
    if zone is None or not _ISO_DATE.fullmatch(stamp):
        return stamp
    return text_of(pd.to_datetime(stamp, utc=True).tz_convert(zone))


def _period(date: str, frequency: str) -> tuple[int, ...] | int | None:
    if frequency == NUMBERED:
        return int(date) if re.fullmatch(r"\s*-?\d+\s*", date) else None
    parts = _ISO_DATE.fullmatch(date)
    if parts is None:
        return None
    year, day = int(parts[1]), int(parts[4] or 1)
    month = 3 * int(parts[2]) if parts[2] else int(parts[3] or 1)
    keys = {"Y": (year,), "Q": (year, (month - 1) // 3), "M": (year, month), "D": (year, month, day)}
    return keys[PANDAS_FREQUENCY[frequency]]
