"""GIFs to arrays."""

from __future__ import annotations

import contextlib
import io
import itertools
import os
from collections.abc import Iterator
from typing import Protocol, TypeAlias

import numpy as np

from . import _native
from ._arrays import Pixels
from ._messages import Error, Note, error_for, warn
from ._native import lib
from ._output import Path
from ._results import Gif

_PIECE_BYTES = 1 << 18


class Readable(Protocol):
    def read(self, size: int = ..., /) -> bytes: ...


Source: TypeAlias = "Path | bytes | bytearray | memoryview | Readable"


def read(
    source: Source,
    /,
    *,
    strict: bool = False,
    max_pixels: int = 2**27,
    max_frames: int = 1_000_000,
    max_total_pixels: int = 2**29,
) -> Gif:
    """Reads all frames of a GIF from a path, bytes or a binary file, as a browser shows them.

    Damage is a DamageWarning. With `strict`, any departure from the specification is an Error.
    So is a canvas of more than `max_pixels`, more frames than `max_frames`, and a result of more
    than `max_total_pixels`, which by default is 2 GiB: a file of a few kilobytes can ask for that.
    """
    with _opened(source) as file:
        data = bytes(file.read())
    with contextlib.closing(_Decoder(strict, max_pixels, max_frames, max_total_pixels, is_whole=True)) as decoder:
        lib.gw_decoder_open(decoder.handle, data, len(data))
        step = decoder.next()
        info = lib.gw_decoder_info(decoder.handle)
        if (pixels := info.frame_count * info.height * info.width) > max_total_pixels:
            raise Error(
                f"{info.frame_count} frames of {info.width}x{info.height} would take {4 * pixels / 2**30:.3g} GiB; "
                f"read them one at a time with gifwright.frames(), or allow it with max_total_pixels={pixels}"
            )
        pictures = np.empty((info.frame_count, info.height, info.width, 4), np.uint8)
        delays_ms: list[int] = []
        while step == _native.STEP_READY:
            delays_ms.append(decoder.copy_to(pictures[len(delays_ms)]))
            step = decoder.next()
        decoder.warn_of_damage()
    return Gif(pictures[: len(delays_ms)], delays_ms, info.plays, data)


def frames(
    source: Source,
    /,
    *,
    strict: bool = False,
    max_pixels: int = 2**27,
    max_frames: int = 1_000_000,
    max_total_pixels: int = 2**36,
) -> Iterator[tuple[Pixels, int]]:
    """Yields each RGBA picture of a GIF, as an array of its own, and its delay in milliseconds.

    Memory does not grow with the file. The keywords are those of read(), but `max_total_pixels`
    bounds the work: it counts the pixels that the frames store or change.
    """
    with (
        _opened(source) as file,
        contextlib.closing(_Decoder(strict, max_pixels, max_frames, max_total_pixels, is_whole=False)) as decoder,
    ):
        while (step := decoder.next()) != _native.STEP_FINISHED:
            if step == _native.STEP_READY:
                info = lib.gw_decoder_info(decoder.handle)
                picture = np.empty((info.height, info.width, 4), np.uint8)
                yield picture, decoder.copy_to(picture)
            elif piece := bytes(file.read(_PIECE_BYTES)):
                lib.gw_decoder_feed(decoder.handle, piece, len(piece))
            else:
                lib.gw_decoder_finish(decoder.handle)
        decoder.warn_of_damage()


def _opened(source: Source) -> contextlib.AbstractContextManager[Readable]:
    if isinstance(source, (str, os.PathLike)):
        return open(source, "rb")
    if isinstance(source, (bytes, bytearray, memoryview)):
        return io.BytesIO(source)
    if isinstance(source, io.TextIOBase) or not hasattr(source, "read"):
        raise TypeError(
            f'a GIF comes from a path, bytes, or a file that is open with "rb", not {type(source).__name__}'
        )
    return contextlib.nullcontext(source)


def _limit(keyword: str, value: int, bits: int) -> int:
    """ctypes would wrap a number that is too large around."""
    if not value >= 1:
        raise ValueError(f"{keyword}: write 1 or more, not {value!r}")
    return int(min(value, (1 << bits) - 1))


class _Decoder:
    def __init__(self, strict: bool, max_pixels: int, max_frames: int, max_total_pixels: int, is_whole: bool) -> None:
        limits = _native.Limits(
            _limit("max_pixels", max_pixels, 64),
            _limit("max_total_pixels", max_total_pixels, 64),
            _limit("max_frames", max_frames, 32),
        )
        # A decoder that can go back knows all frames from the start. It needs no snapshots for that.
        options = _native.DecoderOptions(limits, strict, not is_whole, _native.usable_cores(), snapshot_budget_bytes=1)
        self.handle = lib.gw_decoder_create(options)

    def close(self) -> None:
        lib.gw_decoder_destroy(self.handle)

    def next(self) -> int:
        step: int = lib.gw_decoder_next(self.handle)
        if step == _native.STEP_FAILED:
            raise error_for(lib.gw_decoder_status(self.handle))
        return step

    def copy_to(self, picture: Pixels) -> int:
        """Returns the frame's delay in milliseconds."""
        height, width, _ = picture.shape
        status = _native.Status()
        if lib.gw_decoder_copy_to(
            self.handle, _native.Surface(picture.ctypes.data, width, height, 4 * width), None, status
        ):
            raise error_for(status)
        delay_ms: int = lib.gw_decoder_frame(self.handle).delay_ms
        return delay_ms

    def warn_of_damage(self) -> None:
        found = _native.Finding()
        for index in itertools.count():
            if not lib.gw_decoder_finding(self.handle, index, found):
                return
            if found.is_damage:
                frame = f", in frame {found.frame}" if found.frame >= 0 else ""
                warn([Note("damage", f"{found.description.decode()} (at byte {found.offset}{frame})")])
