"""Commands on a fit that has been made."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ._errors import HamWarning
from ._inputs import arguments
from ._program import DATA_FILE, FIT_FILE, Progress, Session, session
from ._table import bound_text, listed, text_of

# The fit's JSON records these. The other flags say how to read the data, or which plugins to load.
_RECORDED = {
    "model", "estimator", "conventions", "detrend", "set", "starts", "seed", "at", "fix", "bounds", "derived",
    "start", "end", "from", "to", "diagnose", "json", "details", "out",
}


@dataclass(frozen=True)
class Source:
    """The data of a fit: a file's path, or a frame as it was written for Ham. Relative paths start at ``folder``."""

    data: str | bytes
    flags: list[str]
    folder: str | None
    progress: Progress

    @staticmethod
    def of(file: str, flags: Mapping[str, Any], work: Session) -> Source:
        written = work.folder / DATA_FILE
        reading = arguments({name: value for name, value in flags.items() if name not in _RECORDED})
        data: str | bytes = written.read_bytes() if file == str(written) else file
        # A function for the progress might not survive pickling.
        return Source(data, reading, work.start, work.progress is True)


def diagnose(
    results: dict[str, Any], source: Source, name: str, options: Mapping[str, Any]
) -> tuple[list[dict[str, Any]], list[HamWarning]]:
    """The diagnostic's results, and the command's own warnings."""
    settings = [_setting(name, option, value) for option, value in options.items() if value is not None]
    with session(source.progress, source.folder) as work:
        file = source.data
        if isinstance(file, bytes):
            (work.folder / DATA_FILE).write_bytes(file)
            file = str(work.folder / DATA_FILE)
        saved = _write(work, {**results, "diagnostics": None, "rankings": None})
        output = work.ham("diagnose", saved, name, f"--data={file}", *source.flags, *settings, "--json")
    return output.parsed()["diagnostics"], output.warnings()


def intervals(results: dict[str, Any], level: float) -> list[dict[str, Any]]:
    with session(progress=False) as work:
        saved = _write(work, {**results, "details": None})
        return list(work.ham("intervals", saved, f"--level={text_of(level)}", "--json").parsed())


def _write(work: Session, results: dict[str, Any]) -> str:
    (work.folder / FIT_FILE).write_text(json.dumps(results), encoding="utf-8")
    return str(work.folder / FIT_FILE)


def _setting(diagnostic: str, option: str, value: Any) -> str:
    option = "from" if option == "start" else option.rstrip("_").replace("_", "-")
    if option == "from":
        text = bound_text(value, is_start=True, table=None)
    elif isinstance(value, Mapping):
        text = ",".join(f"{name}={text_of(number)}" for name, number in value.items())
    else:
        text = ",".join(map(text_of, listed(value)))
    return f"--set={diagnostic}.{option}={text}"
