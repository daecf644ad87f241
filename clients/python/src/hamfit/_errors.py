"""Ham's errors and warnings, as Python's."""

from __future__ import annotations

from typing import Any


class HamError(Exception):
    """Ham refused the input, could not finish, or was not found."""


class HamWarning(UserWarning):
    """A doubt about a result. ``code`` names its kind, and starts the message."""

    def __init__(self, message: str, code: str = "warning") -> None:
        super().__init__(message, code)
        self.message = message
        self.code = code

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


def warnings_of(result: dict[str, Any]) -> list[HamWarning]:
    """The warnings of a fit or a diagnostic, and first the reason why it has no result, if it has none."""
    found = [HamWarning(warning["message"], warning["code"]) for warning in result["warnings"]]
    if result["status"] == "ok":
        return found
    return [HamWarning(result["reason"], result["status"]), *found]
