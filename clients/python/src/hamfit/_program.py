"""Finds ``ham`` and runs it."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Union

from ._errors import HamError, HamWarning

Progress = Union[bool, Callable[[str], object]]

# Ham's messages name these temporary files, so each is named for what the user passed.
DATA_FILE, MODEL_FILE, STUDY_FILE = "DataFrame", "model.ham", "study-dict"

_PROGRAM = "ham.exe" if os.name == "nt" else "ham"
_DONE, _SOME_FAILED, _INTERRUPTED = 0, 1, 130
_SECONDS_TO_STOP = 2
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
    """Runs the commands of one call, whose temporary files are in ``folder``."""

    folder: Path
    progress: Progress

    def ham(self, *arguments: str) -> Output:
        with tempfile.TemporaryFile() as result, _display(self.progress) as show:
            lines = []
            with _started([find_ham(), *arguments, "--progress"], result.fileno()) as process:
                for raw in process.stderr or ():
                    line = self.reword(raw.decode("utf-8", "replace").rstrip("\r\n"))
                    if line.startswith("progress: "):
                        show(line.removeprefix("progress: "))
                        continue
                    lines.append(line)
                    if "--verbose" in arguments:
                        print(line, file=sys.stderr)
                status = process.wait()
            _check(status, lines)
            result.seek(0)
            return Output(result.read().decode("utf-8", "replace"), lines)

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
def session(progress: Progress) -> Iterator[Session]:
    with tempfile.TemporaryDirectory(prefix="hamfit-") as folder:
        yield Session(Path(folder), progress)


@contextmanager
def _started(command: list[str], stdout: int) -> Iterator[subprocess.Popen[bytes]]:
    try:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=stdout, stderr=subprocess.PIPE)
    except OSError as error:
        raise HamError(f"Could not start '{command[0]}': {error.strerror}.") from None

    with process:
        try:
            yield process
        except KeyboardInterrupt:
            # Ctrl-C has usually reached ham too, and a second signal would stop it saving its finished tasks.
            with suppress(subprocess.TimeoutExpired):
                process.wait(_SECONDS_TO_STOP)
            raise
        finally:
            _stop(process)


def _stop(process: subprocess.Popen[bytes]) -> None:
    try:
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(_SECONDS_TO_STOP)
    finally:
        process.kill()
        process.wait()


def _check(status: int, lines: list[str]) -> None:
    if status == _INTERRUPTED:
        raise KeyboardInterrupt
    errors = [number for number, line in enumerate(lines) if line.startswith("error: ")]
    if errors and status != _DONE:
        raise HamError("\n".join(line.removeprefix("error: ") for line in lines[errors[0]:]))
    if status not in (_DONE, _SOME_FAILED):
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
