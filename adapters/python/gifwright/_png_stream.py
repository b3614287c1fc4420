"""Frames as PNGs one after another, which is how the program gets arrays with their times."""

from __future__ import annotations

import io
import os
import struct
import zlib

import numpy as np

from ._arrays import Pixels
from ._output import write_all

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_COLOR_TYPES = {1: 0, 3: 2, 4: 6}
_MOST_TICKS = 65535


def _chunk(name: bytes, content: bytes) -> bytes:
    checksum = zlib.crc32(content, zlib.crc32(name))
    return b"".join([struct.pack(">I", len(content)), name, content, struct.pack(">I", checksum)])


def _fraction_of_seconds(delay_ms: float) -> tuple[int, int]:
    """APNG has 16 bits for each part, and takes a delay of 0 for 100 ms."""
    from fractions import Fraction

    seconds = delay_ms / 1000
    if seconds > _MOST_TICKS:
        raise ValueError(f"delay_ms: in this format a frame shows for {_MOST_TICKS} seconds at most")
    near = Fraction(seconds).limit_denominator(int(_MOST_TICKS / max(seconds, 1)))
    return (min(near.numerator, _MOST_TICKS), near.denominator) if near else (1, _MOST_TICKS)


def append_png(file: io.FileIO, levels: Pixels, delay_ms: float | None = None, plays: int = 0) -> None:
    """A frame with a delay is an APNG of its own. Nothing is compressed, since that would take longer than the job."""
    height, width, channels = levels.shape
    rows = np.zeros((height, 1 + width * channels), np.uint8)  # Each starts with its filter, which is none.
    rows[:, 1:] = levels.reshape(height, -1)
    chunks = [_SIGNATURE, _chunk(b"IHDR", struct.pack(">IIBB3x", width, height, 8, _COLOR_TYPES[channels]))]
    if delay_ms is not None:
        chunks.append(_chunk(b"acTL", struct.pack(">II", 1, plays)))
        chunks.append(_chunk(b"fcTL", struct.pack(">4xII8xHH2x", width, height, *_fraction_of_seconds(delay_ms))))
    file.seek(0, os.SEEK_END)
    write_all(file, b"".join([*chunks, _chunk(b"IDAT", zlib.compress(rows.data, 0)), _chunk(b"IEND", b"")]))
