"""Failures, warnings and notes."""

import inspect
import os
import warnings
from collections.abc import Iterable
from typing import NamedTuple

from . import _native

_LIMITS = {
    "too_many_pixels": "max_pixels",
    "too_many_frames": "max_frames",
    "too_many_total_pixels": "max_total_pixels",
}


class Error(ValueError):
    """The input, the options or a size limit allow no result. The message names the cause."""

    code: str
    """The kind of failure, such as "over_budget", "too_many_pixels", "bad_input" or "timed_out"."""

    def __init__(self, message: str = "", code: str = "invalid_argument") -> None:
        super().__init__(message)
        self.code = code


class GifWarning(UserWarning):
    """The result is not quite what was asked for."""


class DamageWarning(GifWarning):
    """The input lacks pixels. What a browser would show of it was read."""


class Note(NamedTuple):
    """Something that the job has to tell."""

    code: str
    """Such as "gave_up" or "poor_quality"."""
    text: str


def failure(code: str, message: str) -> Exception:
    return MemoryError(message) if code == "out_of_memory" else Error(message, code)


def error_for(status: _native.Status, advice: str = "") -> Exception:
    code, text = _native.ERRORS[status.code], status.message.decode(errors="replace")
    if code in _LIMITS:
        advice = f"raise {_LIMITS[code]}= to allow it"
    return failure(code, f"{text}; {advice}" if advice else text)


def warn(notes: Iterable[Note]) -> None:
    """Warns, at the caller's own line, of all but what is harmless or was allowed."""
    level, frame = 1, inspect.currentframe()
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        level, frame = level + 1, frame.f_back
    for code, text in notes:
        if code not in ("oddity", "gave_up", "lowered_rate", "chose_key"):
            warnings.warn(text, DamageWarning if code == "damage" else GifWarning, stacklevel=level)
