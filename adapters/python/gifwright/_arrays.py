"""Pictures of every kind as the 8-bit RGBA that the library takes."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np

from ._input import is_source

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

Pixels: TypeAlias = "np.ndarray[Any, np.dtype[np.uint8]]"
Array: TypeAlias = "np.ndarray[Any, Any]"
_CHANNEL_COUNTS = 1, 3, 4


class PillowImage(Protocol):
    """Stands for PIL.Image.Image, which need not be installed."""

    @property
    def __array_interface__(self) -> object: ...


Picture: TypeAlias = "ArrayLike | PillowImage"


def is_pillow_image(thing: object) -> bool:
    pillow = sys.modules.get("PIL.Image")
    return pillow is not None and isinstance(thing, pillow.Image)


def indexed_length(frames: object) -> int | None:
    """How many frames there are, if they can be had by number. Refuses what is no series of pictures."""
    if is_pillow_image(frames):
        raise TypeError("this is one image; write [image], or for all of its frames ImageSequence.Iterator(image)")
    if isinstance(frames, Sequence):
        return len(frames)
    shape = tuple(getattr(frames, "shape", ()))
    if len(shape) == 2:
        raise ValueError(f"an array of shape {shape} is one picture; write [picture]")
    if len(shape) == 3 and shape[2] in _CHANNEL_COUNTS:
        raise ValueError(
            f"an array of shape {shape} may be one picture or narrow gray frames; write [picture], or frames[..., None]"
        )
    return int(shape[0]) if shape and hasattr(frames, "__getitem__") else None


def array_of(picture: Picture) -> Array:
    """By row, column and channel. An array is not copied."""
    array = _numbers_of(picture)
    if array.ndim == 2:
        array = array[..., None]
    if array.ndim == 3 and array.shape[2] not in _CHANNEL_COUNTS and array.shape[0] in _CHANNEL_COUNTS:
        raise ValueError(
            f"a picture of shape {array.shape} has its channels first; "
            "write np.moveaxis(frames, -3, -1), for one picture or a stack"
        )
    if array.ndim != 3 or array.shape[2] not in _CHANNEL_COUNTS or array.size == 0:
        raise ValueError(f"a picture has the shape (height, width), or that and 1, 3 or 4 channels, not {array.shape}")
    return array


def _numbers_of(picture: Any) -> Array:
    if is_pillow_image(picture):
        # Converting would clip the modes with wide samples.
        is_ready = picture.mode in ("RGBA", "F") or picture.mode.startswith("I")
        is_ready |= picture.mode in ("1", "L") and "transparency" not in picture.info
        return np.asarray(picture if is_ready else picture.convert("RGBA"))
    if type(picture) is not np.ndarray and np.ma.is_masked(picture):
        raise ValueError(
            "a picture has masked values; write picture.filled(0), or give vmin= or cmap= to leave them clear"
        )
    array = np.asarray(picture)
    if array.dtype.kind not in "buif":
        what = f"an array of {array.dtype}" if array.ndim else type(picture).__name__
        advice = "; give files as a list, and without pictures among them" if is_source(picture) else ""
        raise TypeError(f"a picture is an array of real numbers or a Pillow image, not {what}{advice}")
    return array


def levels_of(array: Array) -> Pixels:
    """From 0 to 255, by the range that its type implies."""
    if array.dtype == np.uint8:
        return array
    kind = array.dtype.kind
    if kind == "b":
        return np.where(array.view(np.uint8), np.uint8(255), np.uint8(0))
    if kind == "u" and array.dtype.itemsize == 2:
        return ((array.astype(np.uint32) + 128) // 257).astype(np.uint8)
    low, high = array.min().item(), array.max().item()
    if kind != "f":
        if low < 0 or high > 255:
            raise ValueError(
                f"a picture of {array.dtype} goes from {low} to {high}, but must lie within 0 to 255; "
                "give vmin= and vmax=, or for 16 bits write frames.astype(np.uint16)"
            )
        return array.astype(np.uint8)
    if np.isnan(low):
        raise ValueError(
            "a picture holds NaN; write np.nan_to_num(frames), or give vmin=, vmax= or cmap= to make it transparent"
        )
    # Arithmetic overshoots a little. What rounds to a level is that level.
    if not -0.49 < 255 * low <= 255 * high < 255.49:
        raise ValueError(
            f"a picture of floats goes from {low:g} to {high:g}, but must lie within 0 to 1; "
            "write frames / 255 if they are levels, or else give vmin= and vmax="
        )
    levels: Pixels = np.rint(np.multiply(array, 255, dtype=np.float32)).astype(np.uint8)
    return levels


def rgba_of(levels: Pixels) -> Pixels:
    """With pixels side by side and rows from the top down: `levels` itself if it is so, and else a new array."""
    height, width, channels = levels.shape
    if channels == 4:
        is_ready = levels.strides[1:] == (4, 1) and levels.strides[0] >= 4 * width
        return levels if is_ready else levels.copy()
    rgba = np.empty((height, width, 4), np.uint8)
    if channels == 3 and levels.flags.c_contiguous:
        # Overlapping words move a pixel at a time, several times as fast as numpy moves triples.
        # The last pixel has no fourth byte to read.
        words = np.ndarray(height * width - 1, "<u4", levels.data, strides=(3,))
        np.bitwise_or(words, np.uint32(0xFF000000), out=rgba.reshape(-1).view("<u4")[:-1])
        rgba[-1, -1] = (*levels[-1, -1], 255)
        return rgba
    for target, source in enumerate((0, 0, 0) if channels == 1 else (0, 1, 2)):
        rgba[..., target] = levels[..., source]
    rgba[..., 3] = 255
    return rgba
