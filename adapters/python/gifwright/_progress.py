"""Following the work."""

import sys
import time
from collections.abc import Callable
from typing import NamedTuple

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


class Follower:
    """The keyword `progress`: nothing, a callback, or a bar on standard error."""

    def __init__(self, progress: bool | Callable[[Progress], object] | None) -> None:
        if not (callable(progress) or progress in (None, False, True)):
            raise TypeError(f"progress: write True or a function, not {progress!r}")
        self.tell = progress if callable(progress) else self._draw if progress else None
        self._shown = ""
        self._next_time = 0.0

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
