"""Keeps ``ham pipe`` running between calls, since starting it takes longer than a small fit."""

from __future__ import annotations

import atexit
import json
import os
import subprocess
import uuid
import weakref
from contextlib import suppress
from typing import Any, Callable

from ._errors import HamError

INTERRUPTED = 130

_SECONDS_TO_STOP = 2
# pytest renames this for each test, and ham never reads it.
_IGNORED_VARIABLE = "PYTEST_CURRENT_TEST"


class Process:
    """One ``ham pipe``, which one thread uses at a time."""

    def __init__(self, program: str) -> None:
        self.setting = _setting(program)
        self.has_begun = False
        try:
            # A buffer has a lock, which a fork could copy while another thread holds it.
            self._child = subprocess.Popen(
                [program, "pipe"], bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
            )
        except OSError as error:
            raise HamError(f"Could not start '{program}': {error.strerror}.") from None
        assert self._child.stdin and self._child.stdout
        self._requests, self._replies = self._child.stdin, self._child.stdout
        _living.add(self)

    def ask(self, request: dict[str, Any], take: Callable[[str], object]) -> int | None:
        """Runs a command and hands each line of its messages to ``take``. Gives its status, or None if ham died."""
        self.has_begun = False
        mark = uuid.uuid4().hex
        unsent = (json.dumps({"id": mark, **request}) + "\n").encode()
        with suppress(OSError):
            while unsent:
                unsent = unsent[self._requests.write(unsent):]

        for raw in self._replies:
            line = raw.decode("utf-8", "replace").rstrip("\r\n")
            if line == f"begin: {mark}":
                self.has_begun = True
            elif line.startswith(f"end: {mark} "):
                return int(line.split()[-1])
            elif line:
                take(line)
        return None

    def stop(self, may_end_itself: bool = True) -> int:
        """Ends the process and gives its status. A signal lets it save its finished tasks, and a second would not."""
        try:
            self._requests.close()
            if may_end_itself:
                self._wait()
            self._child.terminate()
            self._wait()
        finally:
            self._child.kill()
            self._child.wait()
            self._replies.close()
        return self._child.returncode

    def disown(self) -> None:
        """In a forked child, lets go of the parent's process without touching it."""
        self._requests.close()
        self._replies.close()
        self._child.returncode = 0

    def _wait(self) -> None:
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(_SECONDS_TO_STOP)


# A list's pop and append are atomic, so threads need no lock for it.
_idle: list[Process] = []
_living: weakref.WeakSet[Process] = weakref.WeakSet()


def run(program: str, request: dict[str, Any], take: Callable[[str], object]) -> tuple[int, bool]:
    """Runs a command in an idle process or a new one. Gives the status, and whether the command ran to its end."""
    while True:
        kept = _take_idle(program)
        process = kept or Process(program)
        try:
            status = process.ask(request, take)
        except BaseException as error:
            # Ctrl-C has usually reached ham too.
            process.stop(may_end_itself=isinstance(error, KeyboardInterrupt))
            raise

        if status is not None and status != INTERRUPTED:
            _idle.append(process)
            return status, True
        ending = process.stop()
        died_while_idle = kept is not None and not process.has_begun
        if not died_while_idle:
            return (ending, False) if status is None else (status, True)


def close() -> None:
    """Ends the ``ham`` that waits for the next call. A later call starts another, and Python's exit does this too."""
    with suppress(IndexError):
        while True:
            _idle.pop().stop()


def _take_idle(program: str) -> Process | None:
    setting = _setting(program)
    with suppress(IndexError):
        while (process := _idle.pop()).setting != setting:
            process.stop()
        return process
    return None


def _setting(program: str) -> tuple[object, ...]:
    """What a running ham cannot follow: another program, an update of it, and the environment."""
    variables = {name: value for name, value in os.environ.items() if name != _IGNORED_VARIABLE}
    return program, os.path.getmtime(program), variables


def _after_fork() -> None:
    for process in list(_living):
        process.disown()
    _idle.clear()


atexit.register(close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
