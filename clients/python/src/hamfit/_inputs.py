"""Python's arguments as the command's flags and files."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Union

import numpy as np
import pandas as pd

from ._program import DATA_FILE, MODEL_FILE, STUDY_FILE
from ._table import Table, bound_text, listed, text_of

FilePath = Union[str, "os.PathLike[str]"]

_RENAMED = {"start": "from", "end": "to"}
_COLUMN_FLAGS = ("date", "price", "returns", "dividend", "fundamental", "group")
_FILE_KEYS = ("file", "dividend-file", "fundamental-file", "reference")


def absolute(path: FilePath) -> str:
    """An absolute path never starts with a dash, so it cannot be taken for a flag."""
    return os.path.abspath(os.path.expanduser(path))


def arguments(flags: Mapping[str, Any], table: Table | None = None) -> list[str]:
    """Each flag and its value make one argument, so a value may start with a dash."""
    words = []
    for name, value in flags.items():
        flag = "--" + _RENAMED.get(name, name).replace("_", "-")
        if flag in ("--from", "--to") and isinstance(value, (pd.Period, np.datetime64)):
            value = bound_text(value, flag == "--from", table)
        if value is True:
            words.append(flag)
        elif value is not None and value is not False:
            words += [f"{flag}={text}" for text in _values(name, value)]
    return words


def _values(name: str, value: Any) -> Iterator[str]:
    if isinstance(value, pd.DataFrame) or (isinstance(value, pd.Series) and name not in ("at", "fix", "set")):
        raise TypeError(f"{name} takes no {type(value).__name__}. Join it to the data, and name its column.")
    if not isinstance(value, (Mapping, pd.Series)):
        for item in listed(value):
            yield text_of(item.date() if hasattr(item, "tzinfo") else item)
        return

    for key, item in value.items():
        texts = [text_of(part) for part in listed(item)]
        if name != "where":
            texts = [(":" if name == "bounds" else ",").join(texts)]
        yield from (f"{text_of(key)}={text}" for text in texts)


def model_argument(model: FilePath | None, folder: Path) -> str | None:
    """A name or a path as it is, and a model's text as a file."""
    if model is None:
        return None
    given = os.fspath(model)
    has_equation = any(sign in given for sign in "~=") and not given.endswith(".ham")
    if isinstance(model, str) and ("\n" in given or has_equation):
        (folder / MODEL_FILE).write_text(given, encoding="utf-8")
        return str(folder / MODEL_FILE)
    return os.path.expanduser(given)


def data_argument(data: Any, folder: Path, flags: dict[str, Any]) -> tuple[str, Table | None]:
    """The data's file. For a frame, the flags that name its columns are changed to their places."""
    if isinstance(data, (str, os.PathLike)):
        return absolute(data), None

    of_returns = isinstance(data, pd.Series) and flags.get("returns_unit") is not None
    table = Table(data, unnamed="returns" if of_returns else "price")
    table.write(folder / DATA_FILE)
    if of_returns:
        flags["returns"] = "#1"
    if flags.get("date") is None:
        flags["date"] = table.dated_index
    for name in _COLUMN_FLAGS:
        if flags.get(name) is not None and flags.get(f"{name}_file") is None:
            flags[name] = table.place(flags[name])
    if isinstance(flags.get("series"), Mapping):
        in_files = flags.get("series_file") or {}
        series = flags["series"].items()
        flags["series"] = {name: column if name in in_files else table.place(column) for name, column in series}
    if flags.get("where") is not None:
        if not isinstance(flags["where"], Mapping):
            raise TypeError("where takes a dict, such as {'ticker': 'IBM'}.")
        flags["where"] = {table.place(label): values for label, values in flags["where"].items()}
    return str(folder / DATA_FILE), table


def study_argument(study: Mapping[str, Any] | FilePath, folder: Path, table: Table | None = None) -> str:
    """The study's file. A dict is written as JSON, which is YAML too."""
    if not isinstance(study, Mapping):
        return absolute(study)
    text = json.dumps(_relocated(study, table), ensure_ascii=False, indent=1)
    (folder / STUDY_FILE).write_text(text, encoding="utf-8")
    return str(folder / STUDY_FILE)


def _relocated(value: Any, table: Table | None, keys: tuple[str, ...] = ()) -> Any:
    """Part of a study in JSON's types. Ham looks for files beside the study, and the user means the current folder."""
    if isinstance(value, pd.DataFrame) or (isinstance(value, pd.Series) and keys == ("data",)):
        raise TypeError("A study holds no data frame. Pass it as run(study, data=frame).")
    if isinstance(value, (Mapping, pd.Series)):
        given = [(key, item) for key, item in value.items() if item is not None]
        return {text_of(key): _relocated(item, table, (*keys, key)) for key, item in given}
    if pd.api.types.is_list_like(value):
        return [_relocated(item, table, keys) for item in value]

    if keys[-1] in ("from", "to"):
        return bound_text(value, keys[-1] == "from", table)
    text = text_of(value)
    names_data = keys in (("data",), ("reference",)) or (keys[0] == "data" and keys[-1] in _FILE_KEYS)
    if names_data and "where" not in keys:
        return absolute(text)
    within_sample = keys[1:] if keys[0] == "samples" else keys
    if within_sample in (("models",), ("models", "name")):
        if text.endswith(".ham"):
            return absolute(text)
        if os.path.isfile(f"{text}.ham"):
            return absolute(f"{text}.ham")
    return text
