"""The two ways from frames to a file: the library in this process, and the program."""

from __future__ import annotations

import errno
import io
import os
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ._arrays import Pixels, rgba_of
from ._job import Frame, Job
from ._output import Output, Path, Writable, require_writable
from ._png_stream import append_png
from ._program import Program
from ._progress import Follower
from ._results import Report
from ._spool import Spool
from ._table import JOB_OPTIONS


class LibraryEncoder:
    """Encodes a GIF while the frames come."""

    def __init__(self, file: Path | Writable, options: Mapping[str, Any], follower: Follower) -> None:
        self._job = Job(options, follower)
        self._has_plays = options.get("plays") is not None
        self._output = Output(file, self._job.needs_seek)
        self._spool: Spool | None = None

    @property
    def has_ended(self) -> bool:
        return self._job.has_ended

    def start(self, count: int, is_timed: bool, plays: int) -> None:
        """`count` is that of the frames, or 0 if it is not known. `plays` is the input's own."""
        if plays and not self._has_plays:
            self._job.set("plays", str(plays))
        self._job.add_frames(count, is_timed)
        self._job.start_writing(self._output)

    def add(self, levels: Pixels, delay_ms: float | None) -> None:
        if self._job.needs_seek:
            if self._spool is None:
                self._spool = Spool()
            if not self._job.has_ended:
                self._spool.append(levels, delay_ms)
            while (number := self._job.wanted()) is not None and number < len(self._spool):
                self._give_spooled(number)
            return
        rgba = rgba_of(levels)
        if self._job.wanted() is not None:
            self._job.give(Frame(rgba, delay_ms))
        if rgba is levels:  # The caller's memory is in use until the job wants more.
            self._job.wanted()

    def add_indexed(self, count: int, levels_at: Callable[[int], Pixels]) -> bool:
        """Takes all frames where having them by number spares a spool. False if it does not."""
        while self._job.needs_seek and (number := self._job.wanted()) is not None:
            self._job.give(Frame(rgba_of(levels_at(number)), None) if number < count else None)
        return self._job.needs_seek

    def finish(self) -> Report:
        while (number := self._job.wanted()) is not None:
            self._give_spooled(number)
        self._output.commit()
        return self._job.report(self._output.path)

    def close(self) -> None:
        self._job.stop()
        self._output.discard()
        if self._spool is not None:
            self._spool.close()

    def _give_spooled(self, number: int) -> None:
        if self._spool and number < len(self._spool):
            levels, delay_ms = self._spool.frame(number)
            self._job.give(Frame(rgba_of(levels), delay_ms))
        else:
            self._job.give(None)


class Cutoff:
    """Tells when `end`, `parts` or `frames` wants no more frames, where those are only stored for later.

    Without it, an endless generator would fill the disk. A job on frames of one pixel gives the answer.
    """

    def __init__(self, options: Mapping[str, Any], follower: Follower) -> None:
        times = {keyword: options.get(keyword) for keyword in ("start", "end", "parts", "frames", "fps", "delay_ms")}
        self._job = Job({**times, "threads": 1}, follower.without_progress())
        has_end = any(times[keyword] is not None for keyword in ("end", "parts", "frames"))
        self._is_watching = has_end and not self._job.needs_seek and options.get("cells") is None
        self._is_started = False
        self.is_reached = False

    def count(self, delay_ms: float | None) -> None:
        if not self._is_watching or self.is_reached:
            return
        if not self._is_started:
            self._is_started = True
            self._job.add_frames(0, delay_ms is not None)
            self._job.start_writing(Output(io.BytesIO(), may_restart=False))
        if self._job.wanted() is not None:
            self._job.give(Frame(np.zeros((1, 1, 4), np.uint8), delay_ms))
        self.is_reached = self._job.wanted() is None

    def close(self) -> None:
        self._job.stop()


class ProgramEncoder:
    """Stores the frames, and runs the program on them at the end."""

    def __init__(self, file: Path | Writable, options: Mapping[str, Any], follower: Follower) -> None:
        if not isinstance(file, (str, os.PathLike)):
            require_writable(file)
        elif "%" not in (name := os.fsdecode(file)) and not os.path.isdir(os.path.dirname(name) or os.curdir):
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), name)
        self._file = os.fsdecode(file) if isinstance(file, (str, os.PathLike)) else file
        self._place = os.path.abspath(self._file) if isinstance(self._file, str) else ""
        self._cutoff = Cutoff(options, follower)
        self._program = Program(options, follower)
        self._frames = self._program.scratch()
        self._plays = 0
        self._tries_first = False

    @property
    def has_ended(self) -> bool:
        return self._cutoff.is_reached

    def start(self, count: int, is_timed: bool, plays: int) -> None:
        self._plays, self._tries_first = plays, count == 0

    def add(self, levels: Pixels, delay_ms: float | None) -> None:
        if self._tries_first:
            self._tries_first = False
            self._try(levels)
        if not self.has_ended:
            append_png(self._frames.file, levels, delay_ms, self._plays)
            self._cutoff.count(delay_ms)

    def add_indexed(self, count: int, levels_at: Callable[[int], Pixels]) -> bool:
        return False

    def finish(self) -> Report:
        # The caller may have changed the current folder meanwhile.
        has_moved = isinstance(self._file, str) and os.path.abspath(self._file) != self._place
        return self._program.convert([self._frames.path], self._place if has_moved else self._file)

    def close(self) -> None:
        self._cutoff.close()
        self._program.close()

    def _try(self, levels: Pixels) -> None:
        """Frames that come only once may have taken hours. So a wrong option or a missing ffmpeg shows at the first."""
        times = {option.name for option in JOB_OPTIONS.values() if option.topic == "time"}
        append_png((first := self._program.scratch()).file, levels)
        output = self._file if isinstance(self._file, str) else self._program.scratch().path
        with self._program.without(times):
            self._program.run([first.path], output, ["--dry-run"])
