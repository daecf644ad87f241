"""``ham fit``, ``ham run`` and ``ham simulate``, as functions."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from ._dates import own_index
from ._errors import HamError, HamWarning
from ._fit import Fit
from ._inputs import FilePath, absolute, arguments, data_argument, model_argument, study_argument
from ._program import Output, Progress, Session, session
from ._saved import Source
from ._study import RESULTS_FILE, StudyResults, one_warning_a_code


def fit(
    data: pd.DataFrame | pd.Series | FilePath,
    model: FilePath | None = None,
    estimator: str | None = None,
    *,
    progress: Progress = True,
    **flags: Any,
) -> Fit:
    """Estimates one model on one sample.

    ``data``, which may be a polars frame too, has its dates in the index or in a column, or else is numbered by row.
    ``model`` is a name, a model file's path, or its text.
    ``progress`` may be False, or a function that takes each line. Other arguments are the flags of ``ham fit`` with
    ``_`` for ``-``, and ``start`` and ``end`` for ``--from`` and ``--to``. Those that take pairs, such as ``at``,
    ``fix``, ``bounds``, ``set``, ``where``, ``series`` and ``derived``, take dicts.
    """
    with session(progress) as work:
        file, table = data_argument(data, work.folder, flags)
        flags.update(model=model_argument(model, work.folder), estimator=estimator, json=True, details=True)
        output = work.ham("fit", file, *arguments(flags, table))
        results = output.parsed()
        if results["status"] == "failed":
            raise HamError(work.reword(f"The fit failed: {results['reason']}"))
        source = Source.of(file, flags, work)

    index = table.index_at(results["details"], flags) if table else None
    result = Fit(results, own_index(results["details"]) if index is None else index, output.after("note: "), source)
    _warn([*output.warnings(), *result.warnings])
    return result


def run(
    study: Mapping[str, Any] | FilePath,
    data: pd.DataFrame | pd.Series | FilePath | None = None,
    server: str | None = None,
    *,
    out: FilePath | None = None,
    progress: Progress = True,
    **flags: Any,
) -> StudyResults:
    """Runs a study, given as a dict or a file's path, here or on the Ham server at the URL ``server``.

    ``data`` replaces the study's data file. ``out`` is a folder for the report, from which an interrupted local run
    resumes. Other arguments are the flags of ``ham run``, or with a server those of ``ham jobs``: ``token_file``.
    """
    with session(progress) as work:
        file, table = (None, None) if data is None else data_argument(data, work.folder, {})
        inputs = [study_argument(study, work.folder, table), *arguments({"data": file})]
        folder = work.folder / "out" if out is None else Path(absolute(out))
        if server is None:
            output = work.ham("run", *inputs, f"--out={folder}", *arguments(flags))
        else:
            output = _run_job(work, inputs, folder, arguments({"server": server, **flags}))
        result = StudyResults((folder / RESULTS_FILE).read_bytes(), output.after("note: "))

    # A refused pair is in the results too, as a failed fit.
    printed = [warning for warning in output.warnings() if " is refused: " not in warning.message]
    _warn([*printed, *one_warning_a_code(result)])
    return result


def simulate(
    model: FilePath | None = None,
    at: Mapping[str, float] | pd.Series | None = None,
    *,
    periods: int,
    data: pd.DataFrame | pd.Series | FilePath | None = None,
    progress: Progress = True,
    **flags: Any,
) -> pd.DataFrame:
    """Simulates a market, a system or a panel at the parameters ``at``, as a frame that :func:`fit` takes.

    ``data`` supplies what the model cannot simulate. Other arguments are the flags of ``ham simulate``.
    """
    with session(progress) as work:
        if data is not None:
            flags["data"], _ = data_argument(data, work.folder, flags)
        file = absolute(flags.get("out") or work.folder / "market.csv")
        flags.update(model=model_argument(model, work.folder), at=at, periods=periods, out=file)
        output = work.ham("simulate", *arguments(flags))
        market = _read_simulation(file)

    _warn(output.warnings())
    return market


def _read_simulation(file: str) -> pd.DataFrame:
    """Each group's rows are months that follow one another, or days where those would pass the calendar's end."""
    # The default parser is faster, and can miss a number's last digits.
    market = pd.read_csv(file, float_precision="round_trip", converters={0: str})
    first, *others = market.columns
    is_panel = first != "date"
    steps = market.groupby(first, sort=False).cumcount() if is_panel else market.index
    dates = pd.period_range(pd.Period(market["date"][0]), periods=steps.max() + 1, name="date")
    market = market.set_index(dates.take(steps)).drop(columns="date")
    return market.astype({name: float for name in others if name != "date"})


def _run_job(work: Session, inputs: list[str], folder: Path, connection: list[str]) -> Output:
    submitted = work.ham("jobs", "submit", *inputs, *connection)
    job = submitted.text.strip()
    try:
        ended = work.ham("jobs", "status", job, "--wait", "--json", *connection).parsed()
    except KeyboardInterrupt:
        try:
            work.ham("jobs", "cancel", job, *connection)
        except HamError as error:
            warnings.warn(HamWarning(f"Job {job} may still be running: {error}", "not-cancelled"), stacklevel=3)
        raise
    except HamError as error:
        raise HamError(f"{error}\nJob {job} may still be running; 'ham jobs fetch' gets its results.") from None

    outcome = f"Job {job} {ended['state']}. {ended.get('reason') or ''}".strip()
    if ended["state"] == "cancelled":
        raise HamError(outcome)
    try:
        work.ham("jobs", "fetch", job, f"--out={folder}", *connection)
    except HamError as error:
        raise HamError(f"{outcome}\n{error}") from None
    remark = f"note: {outcome}" if ended["state"] == "succeeded" else f"warning: job-failed: {outcome}"
    return Output("", [*submitted.lines, remark])


def _warn(found: Iterable[HamWarning]) -> None:
    for warning in found:
        warnings.warn(warning, stacklevel=3)
