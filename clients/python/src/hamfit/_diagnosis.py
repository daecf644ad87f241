"""What a diagnostic found."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from ._dates import date_index
from ._errors import warnings_of
from ._plots import draw_figures


class Diagnosis(Mapping[str, pd.DataFrame]):
    """A diagnostic's tables by name, which ``tables`` holds too. ``results`` is its part of Ham's JSON."""

    def __init__(self, results: list[dict[str, Any]], frequency: str) -> None:
        self.results = results
        self.name: str = results[0]["name"]
        self.warnings = [warning for result in results for warning in warnings_of(result)]
        tables = [table for result in results for table in result["tables"]]
        self.tables = {table["name"]: _frame(table, frequency) for table in tables}
        self.notes: list[str] = [note for table in tables for note in table["notes"]]

    def plot(self) -> Any:
        """Draws the diagnostic's figures, and gives matplotlib's Figure."""
        return draw_figures([figure for result in self.results for figure in result["figures"]])

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self.tables[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.tables)

    def __len__(self) -> int:
        return len(self.tables)

    def __repr__(self) -> str:
        tables = [f"{name}\n{table!r}" for name, table in self.tables.items()]
        return "\n\n".join([f"<hamfit.Diagnosis: {self.name}>", *tables, *self.notes, *map(str, self.warnings)])


def _frame(table: dict[str, Any], frequency: str) -> pd.DataFrame:
    frame = pd.DataFrame(table["rows"], columns=table["columns"])
    for name in frame.columns[frame.isna().all()]:
        frame[name] = frame[name].astype(float)
    if "date" in frame:
        try:
            frame["date"] = date_index(frame["date"].tolist(), frequency)
        except (TypeError, ValueError):
            pass  # A plugin's column of that name may hold anything.
    return frame
