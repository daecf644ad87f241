"""One fit, with statsmodels' names."""

from __future__ import annotations

import base64
import html
import math
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from . import _saved
from ._diagnosis import Diagnosis
from ._errors import HamError, warnings_of
from ._fit_figures import figures_of
from ._groups import covariance_rows
from ._plots import draw_figures

_HAM_ALPHA = 0.05
_DERIVED_COLUMNS = {"estimate": "estimate", "stdError": "std_error", "lower": "lower", "upper": "upper"}
_COUNTERFACTUAL_OPTIONS = ("start", "from_", "level", "paths", "parameters", "particles")
# More panels than this are too small to read on a screen.
_DEFAULT_PANELS = 6


class Summary(str):
    """Text that shows itself as it is, at a prompt and in a notebook."""

    def as_text(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        # The classes keep a notebook from reading the text between two dollar signs as mathematics.
        return f'<pre class="tex2jax_ignore mathjax_ignore">{html.escape(self)}</pre>'


class Fit:
    """The result of :func:`hamfit.fit`. A number that the estimator does not have is NaN.

    ``fittedvalues``, ``resid``, ``fraction``, ``outputs`` and ``paths`` cover the fitted rows.
    ``results`` is the whole of Ham's JSON.
    """

    def __init__(
        self, results: dict[str, Any], index: Any, notes: list[str], source: _saved.Source | None = None
    ) -> None:
        details = results["details"]
        likelihood = results["likelihood"] or {}
        self.results = results
        self._source = source
        self.model: str = results["model"]
        self.estimator: str = results["estimator"]
        self.status: str = results["status"]
        self.nobs: int = results["sample"]["observations"]
        self.test: dict[str, Any] | None = results["test"]
        self.findings: list[str] = details["findings"]
        self.notes = notes
        self.warnings = warnings_of(results)

        self.llf = number(likelihood.get("value"))
        self.aic = number(likelihood.get("aic"))
        self.bic = number(likelihood.get("bic"))
        self.params = self._of_parameters("estimate")
        self.bse = self._of_parameters("stdError")

        self.fittedvalues, self.resid = _fitted_and_errors(details, index)
        self.fraction = None
        if details["fraction"] is not None:
            self.fraction = pd.Series(details["fraction"], index, dtype=float, name="fraction")
        self.outputs = pd.DataFrame(details["outputs"], index, dtype=float)
        tables = results["tables"] or []
        self.tables = {table["name"]: pd.DataFrame(table["rows"], columns=table["columns"]) for table in tables}

    @property
    def derived(self) -> pd.DataFrame:
        """A row for each derived quantity, with its standard error and 95% interval."""
        quantities = pd.DataFrame(self.results.get("derived") or [], columns=["name", *_DERIVED_COLUMNS])
        return quantities.set_index("name").rename(columns=_DERIVED_COLUMNS).astype(float)

    @property
    def paths(self) -> pd.DataFrame:
        """The hidden series, as in ``paths["value"]["smoothed"]``, which has mean, sd, lower and upper."""
        columns = {
            (name, kind, measure): values
            for name, path in self.results["details"].get("paths", {}).items()
            for kind, band in path.items()
            for measure, values in (band or {}).items()
        }
        return pd.DataFrame(columns, self.resid.index, dtype=float)

    @property
    def draws(self) -> dict[str, Any] | None:
        """Each free parameter's posterior or bootstrap draws, as an array of chains by draws, as ArviZ takes them."""
        packed = self.results.get("draws")
        if not packed:
            return None
        return {
            name: np.frombuffer(base64.b64decode(text), "<f8").reshape(packed["chains"], -1).astype(float)
            for name, text in packed["values"].items()
        }

    @property
    def diagnostics(self) -> dict[str, Diagnosis]:
        """Those that ``diagnose=`` ran with the fit, by label."""
        by_label: dict[str, list[dict[str, Any]]] = {}
        for result in self.results.get("diagnostics", []):
            by_label.setdefault(result["label"], []).append(result)
        return {label: Diagnosis(own, self.results["details"]["frequency"]) for label, own in by_label.items()}

    def diagnose(self, name: str, /, **options: Any) -> Diagnosis:
        """Runs a diagnostic on the fit as it stands. Its options have ``_`` for ``-``, and ``start`` for ``from``."""
        return self._diagnose(name, options)

    def forecast(self, horizon: int | None = None, **options: Any) -> pd.DataFrame:
        """The law of each series in the ``horizon`` periods after the sample."""
        return self._diagnose("forecast", {"horizon": horizon, **options})["forecast"]

    def impulse_response(self, horizon: int | None = None, **options: Any) -> pd.DataFrame:
        """Each series' response to each shock, or to the one that ``shock`` names."""
        return self._diagnose("impulse-response", {"horizon": horizon, **options})["impulse-response"]

    def counterfactual(self, change: Mapping[str, float] | None = None, **keywords: Any) -> pd.DataFrame:
        """History again with other values of parameters or constants, as in ``counterfactual(chi=0)``.

        ``start``, ``level`` and the diagnostic's other options are keywords too, unless the model has that name.
        """
        own = {*(name.split("[")[0] for name in self.params.index), *self.results["modelOptions"]}
        options = {name: keywords.pop(name) for name in _COUNTERFACTUAL_OPTIONS if name in keywords.keys() - own}
        changes = {**({} if change is None else change), **keywords}
        return self._diagnose("counterfactual", {"change": changes or None, **options})["counterfactual"]

    def plot(self, which: str | Sequence[str] | None = None, group: object = None) -> Any:
        """Draws the data with the fitted values, the hidden paths and the outputs, and gives matplotlib's Figure.

        ``which`` chooses among them by name. Of a panel it draws ``group``, by default the first.
        """
        figures = figures_of(self.results["details"], None if group is None else str(group))
        names = list(figures)[:_DEFAULT_PANELS] if which is None else [which] if isinstance(which, str) else which
        if not figures.keys() >= set(names):
            raise ValueError(f"which must name some of this fit's series: {', '.join(figures)}.")
        return draw_figures([figures[name] for name in names])

    def conf_int(self, alpha: float = _HAM_ALPHA) -> pd.DataFrame:
        """The intervals' lower and upper ends, in columns 0 and 1, not cut at the parameters' bounds.

        At 0.05 they are Ham's own. Another ``alpha`` gives the same kind of interval: quantiles of a posterior's
        or a bootstrap's draws, and otherwise the estimate with a multiple of its standard error on each side.
        """
        if not 0 < alpha < 1:
            raise ValueError(f"alpha must be between 0 and 1, such as 0.05 for a 95% interval, not {alpha}.")
        if math.isclose(alpha, _HAM_ALPHA):
            return pd.DataFrame({0: self._of_parameters("lower"), 1: self._of_parameters("upper")})

        try:
            rows = _saved.intervals(self.results, 1 - alpha)
        except HamError as error:
            raise ValueError(str(error)) from None
        ends = {row["parameter"]: [row["lower"], row["upper"]] for row in rows}
        return pd.DataFrame([ends[name] for name in self.params.index], self.params.index, [0, 1], dtype=float)

    def cov_params(self) -> pd.DataFrame:
        """The estimates' covariance, with NaN for a fixed parameter."""
        free = [parameter["name"] for parameter in self.results["parameters"] if not parameter["fixed"]]
        compact = self.results.get("groupCovariance")
        rows = covariance_rows(compact).to_numpy() if compact else self.results["covariance"] or None
        covariance = pd.DataFrame(rows, index=free, columns=free, dtype=float)
        return covariance.reindex(index=self.params.index, columns=self.params.index)

    def summary(self) -> Summary:
        """What ``ham fit`` prints."""
        return Summary(self.results["details"]["summary"].rstrip())

    def __repr__(self) -> str:
        return f"<hamfit.Fit: {self.model} by {self.estimator}, {self.nobs} observations, {self.status}>"

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()

    def _of_parameters(self, field: str) -> pd.Series:
        return pd.Series({parameter["name"]: parameter[field] for parameter in self.results["parameters"]}, dtype=float)

    def _diagnose(self, name: str, options: Mapping[str, Any]) -> Diagnosis:
        if self._source is None:
            raise HamError("This fit does not have its data. Make it with hamfit.fit.")
        results, printed = _saved.diagnose(self.results, self._source, name, options)
        if all(result["status"] != "ok" for result in results):
            raise HamError(f"{name} gave no result. {results[0]['reason']}")

        found = Diagnosis(results, self.results["details"]["frequency"])
        for warning in [*printed, *found.warnings]:
            warnings.warn(warning, stacklevel=3)
        return found


def _fitted_and_errors(details: dict[str, Any], index: Any) -> tuple[Any, Any]:
    """Series for a market or one equation, and frames for a system of several."""
    lone = {"name": "return", "actual": details["return"], "expected": details["fitted"]}
    equations = details.get("equations") or [lone]
    actual, fitted = (
        pd.DataFrame({equation["name"]: equation[part] or math.nan for equation in equations}, index, dtype=float)
        for part in ("actual", "expected")
    )
    errors = actual - fitted.to_numpy()
    if len(equations) > 1:
        return fitted, errors
    return fitted.iloc[:, 0].rename("fitted"), errors.iloc[:, 0].rename("resid")


def number(value: float | None) -> float:
    return math.nan if value is None else float(value)
