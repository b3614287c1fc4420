"""Files to arrays, and to facts."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from . import _native
from ._arrays import Pixels
from ._decoder import Decoder, limits_of
from ._input import PIECE_BYTES, Peeked, Source, opened
from ._keywords import PictureOptions, ProgramOptions
from ._messages import Error, error_for
from ._native import lib
from ._pictures import CHANNELS, Pictures, with_channels
from ._progress import CallOptions, Follower
from ._results import Gif, Info

if TYPE_CHECKING:
    from typing_extensions import Unpack

Channels: TypeAlias = Literal["rgba", "rgb", "bgra", "bgr"]


class ReadOptions(PictureOptions, ProgramOptions, CallOptions, total=False):
    """The further keywords of read() and frames()."""


def info(
    source: Source, /, *, max_pixels: int = 2**27, max_frames: int = 1_000_000, max_total_pixels: int = 2**36
) -> Info:
    """Tells a GIF's size, frames, duration and plays, without decoding a pixel.

    The source is a path, bytes or a binary file. Any other format is an Error, and so is a GIF that
    is over a limit. Only reading the frames finds damage.
    """
    options = _native.ProbeOptions(limits_of(max_pixels, max_frames, max_total_pixels))
    with opened(source) as file:
        peeked = Peeked(file)
        data = peeked.read(-1 if peeked.is_gif else 0)
    got, status = _native.Info(), _native.Status()
    if lib.gw_probe(data, len(data), options, got, status):
        raise error_for(status)
    return Info(got.width, got.height, got.frame_count, got.duration_ms, got.plays)


def read(
    source: Source,
    /,
    *,
    channels: Channels = "rgba",
    strict: bool = False,
    max_pixels: int = 2**27,
    max_frames: int = 1_000_000,
    max_total_pixels: int = 2**29,
    **options: Unpack[ReadOptions],
) -> Gif:
    """Reads all frames from a path, bytes or a binary file, as a browser shows them.

    It reads every format that convert() does. The keywords of write() that choose, shape or draw on
    frames apply, such as `frames`, `width` and `background`, and so does `timeout`.

    Damage is a DamageWarning. With `strict`, all but a GIF that follows the specification is an Error.
    So is a canvas of more than `max_pixels`, more frames than `max_frames`, and a result of more
    than `max_total_pixels`, which by default is 2 GiB: a file of a few kilobytes can ask for that.
    """
    if options.get("raw_frames"):
        raise TypeError("raw_frames= gives pictures of different sizes, which only frames() can yield")
    limits = limits_of(max_pixels, max_frames, max_total_pixels)
    with _Reading(source, channels, strict, limits, options) as reading:
        if file := reading.plain_gif():
            return _decode_whole(file.read(), strict, limits, reading.follower)
        pictures = reading.pictures()
        # One growing buffer needs half the memory of stacking a list.
        held, delays_ms, shape = bytearray(), [], (0, 0, 0)
        for picture, delay_ms in with_channels(pictures, channels):
            shape = (picture.shape[0], picture.shape[1], picture.shape[2])
            delays_ms.append(delay_ms)
            _admit(len(delays_ms), shape[1], shape[0], max_total_pixels, is_whole=False)
            held += picture.data
        stack = np.frombuffer(held, np.uint8).reshape(len(delays_ms), *shape)
        return Gif(stack, delays_ms, pictures.plays, _is_bgr=channels.startswith("bgr"))


def frames(
    source: Source,
    /,
    *,
    channels: Channels = "rgba",
    strict: bool = False,
    max_pixels: int = 2**27,
    max_frames: int = 1_000_000,
    max_total_pixels: int = 2**36,
    **options: Unpack[ReadOptions],
) -> Iterator[tuple[Pixels, int]]:
    """Yields each picture, as an array of its own, and its delay in milliseconds.

    It holds one picture at a time. The keywords are those of read(), but `max_total_pixels` bounds
    the work: it counts the pixels that the frames store or change. If the source is no GIF, or gets
    text drawn on it, whole pictures count.
    """
    limits = limits_of(max_pixels, max_frames, max_total_pixels)
    with _Reading(source, channels, strict, limits, options) as reading:
        if file := reading.plain_gif():
            yield from _decode_each(file, strict, limits, reading.follower)
        else:
            yield from with_channels(reading.pictures(), channels)


class _Reading(contextlib.ExitStack):  # type: ignore[type-arg,unused-ignore]
    """What read() and frames() share: the open source, and the choice between the decoder and a job."""

    def __init__(
        self, source: Source, channels: str, strict: bool, limits: _native.Limits, options: Mapping[str, Any]
    ) -> None:
        super().__init__()
        if channels not in CHANNELS:
            raise ValueError(f'channels: write "rgba", "rgb", "bgra" or "bgr", not {channels!r}')
        self._options = {keyword: value for keyword, value in options.items() if value is not None}
        self.follower = Follower.taken_from(self._options)
        self._is_plain = channels == "rgba" and not self._options and not self.follower.tell
        self._source, self._is_strict = source, strict
        self._options |= {
            keyword: getattr(limits, keyword) for keyword in ("max_pixels", "max_frames", "max_total_pixels")
        }
        self._options["strict"] = strict
        self._file: Peeked | None = None

    def plain_gif(self) -> Peeked | None:
        """Opens the source, and returns it if the decoder alone can serve, or refuse, it."""
        self.callback(self.follower.close)
        if self._is_strict or not (isinstance(self._source, (str, os.PathLike)) and os.path.isdir(self._source)):
            self._file = Peeked(self.enter_context(opened(self._source)))
        if self._file and (self._is_plain if self._file.is_gif else self._is_strict):
            return self._file
        return None

    def pictures(self) -> Pictures:
        pictures = Pictures(self._source, self._file, self._options, self.follower)
        self.callback(pictures.close)
        return pictures


def _admit(count: int, width: int, height: int, max_total_pixels: int, is_whole: bool) -> None:
    if (pixels := count * height * width) > max_total_pixels:
        raise Error(
            f"{'' if is_whole else 'the first '}{count} frames of {width}x{height} would take "
            f"{4 * pixels / 2**30:.3g} GiB; read them one at a time with gifwright.frames(), or "
            + (f"allow it with max_total_pixels={pixels}" if is_whole else "raise max_total_pixels="),
            "too_many_total_pixels",
        )


def _decode_whole(data: bytes, strict: bool, limits: _native.Limits, follower: Follower) -> Gif:
    with contextlib.closing(Decoder(strict, limits, is_whole=True)) as decoder:
        lib.gw_decoder_open(decoder.handle, data, len(data))
        step = decoder.next()
        gif = lib.gw_decoder_info(decoder.handle)
        _admit(gif.frame_count, gif.width, gif.height, limits.max_total_pixels, is_whole=True)
        pictures = np.empty((gif.frame_count, gif.height, gif.width, 4), np.uint8)
        delays_ms: list[int] = []
        while step == _native.STEP_READY:
            follower.check_time()
            delays_ms.append(decoder.copy_to(pictures[len(delays_ms)]))
            step = decoder.next()
        decoder.warn_of_damage()
    return Gif(pictures[: len(delays_ms)], delays_ms, gif.plays, data)


def _decode_each(
    file: Peeked, strict: bool, limits: _native.Limits, follower: Follower
) -> Iterable[tuple[Pixels, int]]:
    with contextlib.closing(Decoder(strict, limits, is_whole=False)) as decoder:
        while (step := decoder.next()) != _native.STEP_FINISHED:
            follower.check_time()
            if step == _native.STEP_READY:
                gif = lib.gw_decoder_info(decoder.handle)
                picture = np.empty((gif.height, gif.width, 4), np.uint8)
                yield picture, decoder.copy_to(picture)
            elif piece := file.read(PIECE_BYTES):
                lib.gw_decoder_feed(decoder.handle, piece, len(piece))
            else:
                lib.gw_decoder_finish(decoder.handle)
        decoder.warn_of_damage()
