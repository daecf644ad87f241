"""A study's results, as data frames."""

from __future__ import annotations

import html
import json
import re
from pathlib import Path
from typing import Any

import pandas as pd

from ._errors import HamWarning, warnings_of
from ._fit import number
from ._inputs import FilePath, absolute
from ._program import session

RESULTS_FILE = "results.json"

_KEYS = ["sample", "model", "estimator"]
_FIT_COLUMNS = [*_KEYS, "status", "nobs", "llf", "aic", "bic", "statistic", "df", "p_value", "warnings"]
_PARAMETER_NUMBERS = ["estimate", "stdError", "lower", "upper"]
_RANKING_NUMBERS = ["logLikelihood", "aic", "bic", "logEvidence", "rmse", "confidenceSetP", "squaredErrorSetP"]


class StudyResults:
    """The result of :func:`hamfit.run`.

    ``fits`` has a row for each fit, ``params`` for each of their parameters, ``derived`` for each derived quantity,
    ``ranking`` for each ranked model (the best first) and ``warnings`` for each warning.
    ``results`` is the whole of results.json.
    """

    def __init__(self, content: bytes, notes: list[str]) -> None:
        self._content = content
        self.results: dict[str, Any] = json.loads(content)
        self.findings: list[str] = self.results.get("findings", [])
        self.notes = notes

        fits = self.results["fits"]
        self.fits = pd.DataFrame([_fit_row(fit) for fit in fits], columns=_FIT_COLUMNS)
        self.params = pd.DataFrame(
            [
                [*_keys(fit), parameter["name"], *_numbers(parameter, _PARAMETER_NUMBERS), parameter["fixed"]]
                for fit in fits
                for parameter in fit["parameters"]
            ],
            columns=[*_KEYS, "parameter", *map(_snake_case, _PARAMETER_NUMBERS), "fixed"],
        )
        self.derived = pd.DataFrame(
            [
                [*_keys(fit), quantity["name"], *_numbers(quantity, _PARAMETER_NUMBERS)]
                for fit in fits
                for quantity in fit.get("derived") or []
            ],
            columns=[*_KEYS, "name", *map(_snake_case, _PARAMETER_NUMBERS)],
        )
        self.ranking = pd.DataFrame(
            [
                [ranking["sample"], model["label"], *_numbers(model, _RANKING_NUMBERS), ", ".join(model["warnings"])]
                for ranking in self.results.get("rankings", [])
                for model in ranking["models"]
            ],
            columns=["sample", "model", *map(_snake_case, _RANKING_NUMBERS), "warnings"],
        )

        sources = [([*_keys(fit), None], fit) for fit in fits]
        for each in self.results["diagnostics"]:
            sources.append(([each["sample"], each["model"], each["estimator"], each["label"]], each))
        self.warnings = pd.DataFrame(
            [[*keys, warning.code, warning.message] for keys, source in sources for warning in warnings_of(source)],
            columns=[*_KEYS, "diagnostic", "code", "message"],
        )

    def save(self, folder: FilePath) -> Path:
        """Writes results.json, the report, the tables and the figures, and gives the report's path."""
        target = Path(absolute(folder))
        with session(progress=False) as work:
            (work.folder / RESULTS_FILE).write_bytes(self._content)
            work.ham("report", str(work.folder / RESULTS_FILE), f"--out={target}")
        (target / RESULTS_FILE).write_bytes(self._content)
        return target / "report.html"

    def __repr__(self) -> str:
        return "\n".join([f"<hamfit.StudyResults: {len(self.fits)} fits>", *(f"* {text}" for text in self.findings)])

    def _repr_html_(self) -> str:
        findings = "".join(f"<li>{html.escape(text)}</li>" for text in self.findings)
        frame = self.fits if self.ranking.empty else self.ranking
        table = frame.dropna(axis="columns", how="all").to_html(index=False, na_rep="", max_rows=60, escape=True)
        return f'<div class="tex2jax_ignore mathjax_ignore"><ul>{findings}</ul>{"" if frame.empty else table}</div>'


def one_warning_a_code(study: StudyResults) -> list[HamWarning]:
    """A study of windows can repeat a warning hundreds of times."""
    found = []
    for code, rows in study.warnings.groupby("code", sort=False):
        first = rows.iloc[0]
        place = ", ".join(first[[*_KEYS, "diagnostic"]].dropna())
        rest = f" ({len(rows) - 1} more in .warnings)" if len(rows) > 1 else ""
        found.append(HamWarning(f"{place}: {first['message']}{rest}", str(code)))
    return found


def _keys(fit: dict[str, Any]) -> list[str]:
    return [fit["sample"]["name"], fit["label"], fit["estimatorLabel"]]


def _numbers(record: dict[str, Any] | None, fields: list[str]) -> list[float]:
    return [number((record or {}).get(field)) for field in fields]


def _fit_row(fit: dict[str, Any]) -> list[Any]:
    return [
        *_keys(fit),
        fit["status"],
        fit["sample"]["observations"],
        *_numbers(fit["likelihood"], ["value", "aic", "bic"]),
        *_numbers(fit["test"], ["statistic", "df", "pValue"]),
        ", ".join(warning["code"] for warning in fit["warnings"]),
    ]


def _snake_case(name: str) -> str:
    return re.sub("([A-Z])", r"_\1", name).lower()
