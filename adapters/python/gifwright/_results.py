"""What the calls return. A notebook shows each as the animation itself."""

import binascii
from dataclasses import dataclass

from ._arrays import Pixels
from ._messages import Note

# A notebook stores what it shows, and grows sluggish with more.
_MOST_SHOWN_BYTES = 20_000_000
# Frames that no file shows as they are get encoded for a notebook, if that takes only a moment.
_MOST_ENCODED_BYTES = 100_000_000


def _html(gif: bytes) -> str | None:
    if not gif.startswith(b"GIF8") or len(gif) > _MOST_SHOWN_BYTES:
        return None
    return f'<img src="data:image/gif;base64,{binascii.b2a_base64(gif, newline=False).decode()}">'


@dataclass(frozen=True)
class Cell:
    """One frame's place in a sprite sheet, and its time."""

    left: int
    top: int
    width: int
    height: int
    delay_ms: int


@dataclass(frozen=True)
class Sheet:
    """The size of a sprite sheet, and its cells in the order in which they play."""

    width: int
    height: int
    cells: tuple[Cell, ...]


@dataclass(frozen=True)
class Report:
    """What was written."""

    size_bytes: int
    width: int
    height: int
    frame_count: int
    """Equal frames have been merged."""
    duration_ms: int
    plays: int
    """0 is forever."""
    quality: float | None
    """As asked for, or the mean of what `max_size` chose. None if neither was set."""
    notes: tuple[Note, ...]
    path: str | None = None
    """Absolute. None unless a named file was written."""
    sheet: Sheet | None = None
    """None unless `sheet` was asked for."""

    def _repr_html_(self) -> str | None:
        if self.path is None:
            return None
        try:
            with open(self.path, "rb") as file:
                return _html(file.read(_MOST_SHOWN_BYTES + 1))
        except OSError:
            return None


@dataclass(frozen=True, eq=False, repr=False)
class Gif:
    """What a browser shows of a GIF."""

    frames: Pixels
    """By frame, row, column and channel, for a still too. A transparent pixel is all zeros."""
    delays_ms: list[int]
    """As browsers play them: a stored delay below 20 ms is 100."""
    plays: int
    """0 is forever."""
    _file: bytes = b""
    _is_bgr: bool = False

    def __len__(self) -> int:
        return len(self.frames)

    def __repr__(self) -> str:
        count, height, width, _ = self.frames.shape
        return f"<Gif {width}x{height}, frames={count}, duration_ms={sum(self.delays_ms)}, plays={self.plays}>"

    def _repr_html_(self) -> str | None:
        if self._file or self.frames.nbytes > _MOST_ENCODED_BYTES:
            return _html(self._file)
        import warnings

        import gifwright

        with warnings.catch_warnings():
            warnings.simplefilter("ignore", gifwright.GifWarning)
            return _html(gifwright.encode(self))


@dataclass(frozen=True)
class Info:
    """What a GIF's structure tells, without its pixels."""

    width: int
    height: int
    frame_count: int
    duration_ms: int
    """Of one play, as browsers time it."""
    plays: int
    """0 is forever."""
