"""Frames that come only once, kept on disk for work that reads them again."""

import os

import numpy as np

from ._arrays import Array
from ._output import nameless_file, write_all


class Spool:
    def __init__(self) -> None:
        self._file = nameless_file()
        self._frames: list[tuple[int, tuple[int, ...], str, float | None]] = []

    def __len__(self) -> int:
        return len(self._frames)

    def append(self, array: Array, delay_ms: float | None) -> None:
        self._frames.append((self._file.seek(0, os.SEEK_END), array.shape, array.dtype.str, delay_ms))
        write_all(self._file, array.tobytes())

    def frame(self, number: int) -> tuple[Array, float | None]:
        offset, shape, dtype, delay_ms = self._frames[number]
        array = np.empty(shape, dtype)
        self._file.seek(offset)
        rest = array.reshape(-1).view(np.uint8).data
        while rest:
            if not (count := self._file.readinto(rest)):
                raise OSError("the temporary copy of the frames is cut short")
            rest = rest[count:]
        return array, delay_ms

    def close(self) -> None:
        self._file.close()
