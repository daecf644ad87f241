"""Finds ``ham`` and runs it."""

from __future__ import annotations

import json
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Union

from . import _process
from ._errors import HamError, HamWarning

Progress = Union[bool, Callable[[str], object]]

# Ham's messages name these temporary files, so each is named for what the user passed.
DATA_FILE, MODEL_FILE, STUDY_FILE, FIT_FILE = "DataFrame", "model.ham", "study-dict", "this fit"

_PROGRAM = "ham.exe" if os.name == "nt" else "ham"
_DONE, _SOME_FAILED = 0, 1
_HOW_TO_GET_HAM = """hamfit needs the program 'ham', which is not in this package, in HAM_BIN or on the path.
From a clone of Ham, do one of these:
  - Install the wheel for your platform that packaging/build.sh builds. It has ham inside, and needs no .NET.
  - Unpack the archive that the same script builds, and set HAM_BIN to the ham in it.
  - With the .NET SDK, run 'dotnet pack src/Ham.Host -c Release -o artifacts/tool'
    and 'dotnet tool install --global Ham --source artifacts/tool'."""


def find_ham() -> str:
    """The path of ``ham``: the one in this package, else ``HAM_BIN``, else the one on the path."""
    bundled = Path(__file__).absolute().parent / "bin" / _PROGRAM
    if bundled.is_file():
        if not os.access(bundled, os.X_OK):
            # Some installers drop the execute bit. If it cannot be restored, starting ham says so.
            with suppress(OSError):
                bundled.chmod(bundled.stat().st_mode | 0o111)
        return str(bundled)

    if setting := os.environ.get("HAM_BIN"):
        named = Path(setting).expanduser().absolute()
        program = named / _PROGRAM if named.is_dir() else named
        if not program.is_file():
            raise HamError(f"HAM_BIN is '{setting}', but there is no ham there. Correct it, or unset it.")
        return str(program)

    if found := shutil.which("ham"):
        return found
    raise HamError(_HOW_TO_GET_HAM)


@dataclass(frozen=True)
class Output:
    """What a command printed: its result, and the lines of standard error other than progress."""

    text: str
    lines: list[str]

    def parsed(self) -> Any:
        try:
            return json.loads(self.text)
        except ValueError:
            raise HamError("\n".join(["ham gave no result.", *self.lines])) from None

    def after(self, prefix: str) -> list[str]:
        return [line.removeprefix(prefix) for line in self.lines if line.startswith(prefix)]

    def warnings(self) -> list[HamWarning]:
        found = []
        for line in self.after("warning: "):
            coded = re.fullmatch(r"([a-z-]+): (.*)", line)
            found.append(HamWarning(coded[2], coded[1]) if coded else HamWarning(line))
        return found


@dataclass(frozen=True)
class Session:
    """Runs the commands of one call, whose temporary files are in ``folder`` and whose paths begin at ``start``."""

    folder: Path
    progress: Progress
    start: str | None

    def ham(self, *arguments: str) -> Output:
        result, lines = self.folder / "result", []

        def take(line: str, show: Callable[[str], object]) -> None:
            line = self.reword(line)
            if line.startswith("progress: "):
                show(line.removeprefix("progress: "))
            elif line.startswith("printed: "):
                print(line.removeprefix("printed: "))
            else:
                lines.append(line)
                if "--verbose" in arguments:
                    print(line, file=sys.stderr)

        start = self.start if self.start and os.path.isdir(self.start) else str(self.folder)
        request = {"arguments": [*arguments, "--progress"], "folder": start, "output": str(result)}
        with _display(self.progress) as display:
            status, has_ended = _process.run(find_ham(), request, lambda line: take(line, display))
        _check(status, has_ended, lines)
        return Output(result.read_bytes().decode("utf-8", "replace"), lines)

    def reword(self, text: str) -> str:
        """Puts places in the temporary files in the user's terms."""
        text = text.replace(f"{self.folder}{os.sep}", "")
        if (self.folder / MODEL_FILE).exists():
            name = rf"(?<![\w/\\-]){re.escape(MODEL_FILE)}"
            text = re.sub(rf"{name}:(\d+):(\d+)", rf"{MODEL_FILE}, line \1, column \2", text)
            text = re.sub(name, "the model's text", text)
        text = re.sub(rf"{STUDY_FILE}(, line \d+)?", "study", text)
        # The file counts its rows from 1, and its first is the header.
        return re.sub(rf"{DATA_FILE}, row (\d+)", lambda row: f"{DATA_FILE}.iloc[{int(row[1]) - 2}]", text)


@contextmanager
def session(progress: Progress, start: str | None = None) -> Iterator[Session]:
    # The current folder may have been removed.
    with suppress(FileNotFoundError):
        start = start or os.getcwd()
    with tempfile.TemporaryDirectory(prefix="hamfit-") as folder:
        yield Session(Path(folder).absolute(), progress, start)


def _check(status: int, has_ended: bool, lines: list[str]) -> None:
    if status == _process.INTERRUPTED:
        raise KeyboardInterrupt
    if not has_ended and any("argument 'pipe'" in line for line in lines):
        raise HamError(f"{find_ham()} is older than this package. Update it.")
    errors = [number for number, line in enumerate(lines) if line.startswith("error: ")]
    if has_ended and errors and status != _DONE:
        raise HamError("\n".join(line.removeprefix("error: ") for line in lines[errors[0]:]))
    if not has_ended or status not in (_DONE, _SOME_FAILED):
        raise HamError("\n".join([f"ham ended with status {status}.", *lines]))


@contextmanager
def _display(progress: Progress) -> Iterator[Callable[[str], object]]:
    """Gives the function that takes each line of progress. By default it is drawn over the last, and then erased."""
    width = 0

    def draw(line: str) -> None:
        nonlocal width
        if progress:
            line = line[:shutil.get_terminal_size().columns - 1]
            width = max(width, len(line))
            print(f"\r{line:{width}}", end="", file=sys.stderr, flush=True)

    try:
        yield progress if callable(progress) else draw
    finally:
        if width:
            print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)
