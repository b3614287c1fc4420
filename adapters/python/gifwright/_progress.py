"""Following the work, and giving up on it."""

from __future__ import annotations

import copy
import math
import numbers
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, NamedTuple, TypedDict

from ._messages import Error

_BAR_WIDTH = 24
_BAR_INTERVAL_S = 0.1


class Progress(NamedTuple):
    """What a `progress` callback is told. To cancel, it raises."""

    stage: str
    """One of "surveying", "estimating" and "writing"."""
    pass_number: int
    """From 1. A job that has to write again counts anew in each."""
    frames: int
    """Read in this stage."""
    total_frames: int | None
    share: float | None
    """Of the whole job, from 0 to 1, if its length is known."""


class CallOptions(TypedDict, total=False):
    progress: bool | Callable[[Progress], object] | None
    """True for a bar, or a function that takes a Progress."""
    timeout: float | None
    """Give up after so many seconds, with an Error whose code is "timed_out"."""


class Follower:
    """The keywords `progress` and `timeout`. The time runs from when this is made."""

    def __init__(
        self, progress: bool | Callable[[Progress], object] | None = None, timeout: float | None = None
    ) -> None:
        if timeout is not None and (isinstance(timeout, bool) or not isinstance(timeout, numbers.Real)):
            raise TypeError(f"timeout: write a number of seconds, not {timeout!r}")
        if timeout is not None and math.isnan(timeout):
            raise ValueError("timeout: NaN is no time")
        self._timeout = math.inf if timeout is None else float(timeout)
        self._deadline = time.monotonic() + self._timeout
        if not (callable(progress) or progress in (None, False, True)):
            raise TypeError(f"progress: write True or a function, not {progress!r}")
        self.tell = progress if callable(progress) else self._draw if progress else None
        self._shown = ""
        self._next_time = 0.0

    @classmethod
    def taken_from(cls, options: dict[str, Any]) -> Follower:
        return cls(options.pop("progress", None), options.pop("timeout", None))

    def without_progress(self) -> Follower:
        silent = copy.copy(self)
        silent.tell = None
        return silent

    def seconds_left(self) -> float | None:
        """None if there is no limit, or one that is too far off for a timer."""
        left = self._deadline - time.monotonic()
        return max(left, 0) if left < threading.TIMEOUT_MAX / 2 else None

    def check_time(self) -> None:
        if time.monotonic() >= self._deadline:
            raise Error(f"the work took longer than timeout={self._timeout:g} allows", "timed_out")

    def close(self) -> None:
        if self._shown:
            self._show("")

    def _draw(self, now: Progress) -> None:
        if time.monotonic() < self._next_time:
            return
        self._next_time = time.monotonic() + _BAR_INTERVAL_S
        if now.share is None:
            self._show(f"{now.stage}: frame {now.frames}")
        else:
            self._show(f"[{'#' * int(now.share * _BAR_WIDTH):-<{_BAR_WIDTH}}] {now.share:.0%} {now.stage}")

    def _show(self, line: str) -> None:
        # Notebooks know the carriage return, but no code that erases a line.
        print("\r" + line.ljust(len(self._shown)), end="" if line else "\r", file=sys.stderr, flush=True)
        self._shown = line
