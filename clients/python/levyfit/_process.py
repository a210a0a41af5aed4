"""Calls the program, and turns what it says into exceptions and warnings."""

from __future__ import annotations

import inspect
import re
import subprocess
import warnings
from collections.abc import Mapping, Sequence

from ._binary import find_binary

WARNING = re.compile(r"^warning \((.*?)\): (.*)", re.MULTILINE)
ERROR = re.compile(r"^levyfit: (.*?)(?:\nSee '[^\n]*)?\s*\Z", re.MULTILINE | re.DOTALL)
SECONDS_TO_STOP = 5


class LevyfitError(Exception):
    """levyfit could not do the work. `status` is its exit status."""

    def __init__(self, message: str, status: int = 1) -> None:
        super().__init__(message)
        self.status = status


class LevyfitWarning(UserWarning):
    """A doubt about the tracks or the results. Its text begins with a stable code and a colon."""


def warn(code: str, message: str) -> None:
    """Give a warning at the line that called this package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(f"{code}: {message}", LevyfitWarning, stacklevel=level)


def call(arguments: Sequence[str], aliases: Mapping[str, str] | None = None) -> str:
    """Run levyfit, without a shell, and return its standard output.

    In errors and warnings, `aliases` replace the paths of temporary folders, which tell the user nothing.
    """
    with subprocess.Popen(
        [find_binary(), *arguments],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
    ) as process:
        try:
            output, notes = process.communicate()
        except BaseException:
            stop(process)
            raise
    notes = notes.replace("\n  ", " ")  # long warnings are wrapped and indented
    for path, alias in (aliases or {}).items():
        notes = notes.replace(path, alias)
    for code, message in WARNING.findall(notes):
        warn(code, message)
    if process.returncode != 0:
        error = ERROR.search(notes)
        message = error[1] if error else f"levyfit was ended with status {process.returncode}. {notes}"
        raise LevyfitError(message.strip(), process.returncode)
    return output


def stop(process: subprocess.Popen[str]) -> None:
    """Let the program tidy up and end. Kill it if it does not, or at a second Ctrl-C."""
    process.terminate()
    try:
        process.communicate(timeout=SECONDS_TO_STOP)
    except (subprocess.TimeoutExpired, KeyboardInterrupt):
        process.kill()
        process.wait()
