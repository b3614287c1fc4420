"""The library's decoder, which gives a GIF's frames as they are."""

import itertools

from . import _native
from ._arrays import Pixels
from ._messages import Note, error_for, warn
from ._native import lib


def _limit(keyword: str, value: int, bits: int) -> int:
    """ctypes would wrap a number that is too large around."""
    if not value >= 1:
        raise ValueError(f"{keyword}: write 1 or more, not {value!r}")
    return int(min(value, (1 << bits) - 1))


def limits_of(max_pixels: int, max_frames: int, max_total_pixels: int) -> _native.Limits:
    return _native.Limits(
        _limit("max_pixels", max_pixels, 64),
        _limit("max_total_pixels", max_total_pixels, 64),
        _limit("max_frames", max_frames, 32),
    )


class Decoder:
    def __init__(self, strict: bool, limits: _native.Limits, is_whole: bool) -> None:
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
