"""Whole pictures from any file, chosen and shaped by the job's options."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Generator, Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from ._arrays import Pixels
from ._input import Peeked
from ._job import Job
from ._messages import Error, Note, warn
from ._program import Program, report_of
from ._progress import Follower
from ._routing import needs_program
from ._table import JOB_OPTIONS

CHANNELS = {"rgba": [0, 1, 2, 3], "rgb": [0, 1, 2], "bgra": [2, 1, 0, 3], "bgr": [2, 1, 0]}
_FOR_FILES = {"format", "sheet", "force", "dry_run", *(k for k, one in JOB_OPTIONS.items() if one.output == "gif")}


class Pictures:
    """Yields each as an RGBA array that lasts until the next, with its delay in whole milliseconds."""

    def __init__(self, source: object, file: Peeked | None, options: Mapping[str, Any], follower: Follower) -> None:
        """`file` is the source, opened. A folder has none."""
        for keyword in _FOR_FILES & options.keys():
            raise TypeError(f"{keyword}= applies only where a file is written")
        self.plays = 0
        """It is known after the last picture."""
        if file and file.is_gif and not needs_program(options):
            self._timed = self._from_library(file.read(), options, follower)
        else:
            is_unread = file is None or (isinstance(source, (str, os.PathLike)) and os.path.isfile(source))
            self._timed = self._from_program(source if is_unread else file, options, follower)

    def __iter__(self) -> Iterator[tuple[Pixels, int]]:
        start_ms = 0.0
        for picture, delay_ms in self._timed:
            # Rounding each frame's end, and not its length, keeps the duration at any rate.
            yield picture, round(start_ms + delay_ms) - round(start_ms)
            start_ms += delay_ms

    def close(self) -> None:
        self._timed.close()

    def _from_library(
        self, gif: bytes, options: Mapping[str, Any], follower: Follower
    ) -> Generator[tuple[Pixels, float], None, None]:
        job = Job(options, follower)
        job.add_gif(gif)
        try:
            yield from job.pictures()
        finally:
            job.stop()
        self.plays = job.report().plays
        warn(job.report().notes)

    def _from_program(
        self, source: object, options: Mapping[str, Any], follower: Follower
    ) -> Generator[tuple[Pixels, float], None, None]:
        if options.get("raw_frames"):
            raise Error("raw_frames= gives a GIF's frames as they are stored, and goes with no caption or file")
        with contextlib.closing(Program({**options, "format": "rgba"}, follower)) as program:
            result = program.scratch()
            got = program.run([program.path_for(source)], result.path, ["--list-delays"])
            self.plays = got["plays"]
            warn(report_of(got).notes)
            with open(result.file.fileno(), "rb", closefd=False) as file:
                picture = np.empty((got["height"], got["width"], 4), np.uint8)
                for delay_ms in got["delays_ms"]:
                    follower.check_time()
                    file.readinto(picture.data)
                    yield picture, delay_ms


def with_channels(timed: Iterable[tuple[Pixels, int]], channels: str) -> Iterator[tuple[Pixels, int]]:
    """Copies each picture. It warns if dropping alpha changes what is seen."""
    is_watching = "a" not in channels
    for picture, delay_ms in timed:
        if is_watching and picture[..., 3].min() < 255:
            is_watching = False
            text = f'channels="{channels}" drops transparency, and what is clear turns black; write background="white"'
            warn([Note("dropped_alpha", text)])
        yield picture.copy() if channels == "rgba" else np.take(picture, CHANNELS[channels], 2), delay_ms
