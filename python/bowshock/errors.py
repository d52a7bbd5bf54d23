"""The exceptions, one for each exit status of the program, and the warning."""
from typing import Any


class Error(Exception):
    """Its text is the program's message. `result` is the Result or Sweep that is left, or None."""

    result: Any = None


class BadInput(Error, ValueError):
    """The case, an argument or a folder was refused. Nothing was overwritten."""


class Failed(Error, RuntimeError):
    """A run met a NaN, a negative temperature or a full disk, or the compiled solver is missing."""


class Stopped(Error, RuntimeError):
    """A limit or a signal ended the run. Its result can be read, but is not the answer."""


class RunWarning(UserWarning):
    """What the program prints after "bowshock: warning:"."""
