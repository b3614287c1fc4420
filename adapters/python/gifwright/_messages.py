"""Failures, warnings and notes."""

import inspect
import os
import warnings
from collections.abc import Iterable
from typing import NamedTuple

from . import _native


class Error(ValueError):
    """The input, the options or a size limit allow no result. The message names the cause."""


class GifWarning(UserWarning):
    """The result is not quite what was asked for."""


class DamageWarning(GifWarning):
    """The input lacks pixels. What a browser would show of it was read."""


class Note(NamedTuple):
    """Something that the job has to tell."""

    code: str
    """Such as "gave_up" or "poor_quality"."""
    text: str


def error_for(status: _native.Status, advice: str = "") -> Exception:
    text = status.message.decode(errors="replace")
    if status.code == _native.ERROR_OUT_OF_MEMORY:
        return MemoryError(text)
    if status.code in _native.LIMIT_ERRORS:
        advice = f"raise {_native.LIMIT_ERRORS[status.code]}= to allow it"
    return Error(f"{text}; {advice}" if advice else text)


def warn(notes: Iterable[Note]) -> None:
    """Warns, at the caller's own line, of all but what is harmless or was allowed."""
    level, frame = 1, inspect.currentframe()
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        level, frame = level + 1, frame.f_back
    for code, text in notes:
        if code not in ("oddity", "gave_up", "lowered_rate", "chose_key"):
            warnings.warn(text, DamageWarning if code == "damage" else GifWarning, stacklevel=level)
