"""Frames that come only once, kept on disk for a job that reads them again."""

import contextlib
import math
import os

import numpy as np

from ._arrays import Pixels


class Spool:
    def __init__(self) -> None:
        import tempfile

        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self._frames: list[tuple[int, tuple[int, ...], float | None]] = []

    def append(self, levels: Pixels, delay_ms: float | None) -> None:
        self._frames.append((self._file.seek(0, os.SEEK_END), levels.shape, delay_ms))
        self._file.write(np.ascontiguousarray(levels).data)

    def frame(self, number: int) -> tuple[Pixels, float | None]:
        offset, shape, delay_ms = self._frames[number]
        self._file.seek(offset)
        return np.frombuffer(self._file.read(math.prod(shape)), np.uint8).reshape(shape), delay_ms

    def close(self) -> None:
        # A full disk fails the flush, of bytes that are no longer wanted.
        with contextlib.suppress(OSError):
            self._file.close()
