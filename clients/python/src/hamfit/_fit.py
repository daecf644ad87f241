"""One fit, with statsmodels' names."""

from __future__ import annotations

import html
import math
from statistics import NormalDist
from typing import Any

import pandas as pd

from ._errors import HamWarning
from ._groups import covariance_rows

_HAM_ALPHA = 0.05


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

    ``fittedvalues``, ``resid``, ``fraction`` and ``outputs`` cover the fitted rows.
    ``results`` is the whole of Ham's JSON.
    """

    def __init__(self, results: dict[str, Any], index: Any, notes: list[str]) -> None:
        details = results["details"]
        likelihood = results["likelihood"] or {}
        self.results = results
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

        self.fittedvalues = pd.Series(details["fitted"], index, dtype=float, name="fitted")
        observed = pd.Series(details["return"], index, dtype=float)
        self.resid = (observed - self.fittedvalues.to_numpy()).rename("resid")
        self.fraction = None
        if details["fraction"] is not None:
            self.fraction = pd.Series(details["fraction"], index, dtype=float, name="fraction")
        self.outputs = pd.DataFrame(details["outputs"], index, dtype=float)
        tables = results["tables"] or []
        self.tables = {table["name"]: pd.DataFrame(table["rows"], columns=table["columns"]) for table in tables}

    def conf_int(self, alpha: float = _HAM_ALPHA) -> pd.DataFrame:
        """The intervals' lower and upper ends, in columns 0 and 1, not cut at the parameters' bounds.

        At 0.05 they are Ham's own. Another ``alpha`` gives the same kind of interval: quantiles of the kept draws
        for a posterior, and otherwise the estimate and a normal quantile of standard errors on each side.
        """
        if not 0 < alpha < 1:
            raise ValueError(f"alpha must be between 0 and 1, such as 0.05 for a 95% interval, not {alpha}.")
        own = pd.DataFrame({0: self._of_parameters("lower"), 1: self._of_parameters("upper")})
        if math.isclose(alpha, _HAM_ALPHA):
            return own

        if "draws" in self.tables:
            # The first two columns count chains and steps.
            draws = self.tables["draws"].iloc[:, 2:].astype(float)
            ends = {0: draws.quantile(alpha / 2), 1: draws.quantile(1 - alpha / 2)}
            return pd.DataFrame(ends).reindex(self.params.index)

        pairs = zip(own.to_numpy().flat, self._normal_interval(_HAM_ALPHA).to_numpy().flat)
        if not all(math.isnan(end) or math.isclose(end, normal) for end, normal in pairs):
            raise ValueError(f"The estimator '{self.estimator}' has intervals of its own, at alpha=0.05 only.")
        return self._normal_interval(alpha).where(own.notna())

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

    def _normal_interval(self, alpha: float) -> pd.DataFrame:
        reach = -NormalDist().inv_cdf(alpha / 2) * self.bse
        return pd.DataFrame({0: self.params - reach, 1: self.params + reach})


def number(value: float | None) -> float:
    return math.nan if value is None else float(value)


def warnings_of(result: dict[str, Any]) -> list[HamWarning]:
    """The warnings of a fit or a diagnostic, and first the reason why it has no result, if it has none."""
    found = [HamWarning(warning["message"], warning["code"]) for warning in result["warnings"]]
    if result["status"] == "ok":
        return found
    return [HamWarning(result["reason"], result["status"]), *found]
