"""Values as colors: the keywords vmin, vmax, cmap and channels."""

from __future__ import annotations

import math
import numbers
from typing import Any, Protocol, TypeAlias

import numpy as np

from ._arrays import Array, Picture, Pixels, array_of, is_pillow_image, levels_of, rgba_of
from ._messages import Note


class Colormap(Protocol):
    """Stands for matplotlib.colors.Colormap, which need not be installed."""

    N: int

    def __call__(self, X: Any, alpha: Any = ..., bytes: bool = ...) -> Any: ...


Colors: TypeAlias = "str | Colormap | Picture"
# Values that stay within this share of their type's range look black or nearly so. For uint16 it
# covers sensors of up to 14 bits.
_DARK_SHARE, _DARK_SHARE_OF_UINT16 = 1 / 16, 1 / 4


class Scale:
    """Turns each picture into levels, with one range for the whole animation."""

    def __init__(self, channels: str | None, vmin: float | None, vmax: float | None, cmap: Colors | None) -> None:
        if channels not in (None, "rgb", "bgr"):
            raise ValueError(f'channels: write "rgb" or "bgr", with or without alpha, not {channels!r}')
        for keyword, limit in ("vmin", vmin), ("vmax", vmax):
            if limit is not None and not (isinstance(limit, numbers.Real) and math.isfinite(limit)):
                raise ValueError(f"{keyword}: write a finite number, not {limit!r}")
        if vmin is not None and vmax is not None and vmin >= vmax:
            raise ValueError(f"vmin={vmin} must be less than vmax={vmax}")
        self.is_bgr = channels == "bgr"
        self.is_set = vmin is not None or vmax is not None or cmap is not None
        self.needs_range = self.is_set and (vmin is None or vmax is None)
        """Whether measure() has to see every frame before levels() sees the first."""
        self.watches_darkness = not self.is_set
        self._vmin, self._vmax = vmin, vmax
        self._table = None if cmap is None else _table_of(cmap)
        self._lowest, self._highest = math.inf, -math.inf

    def values(self, picture: Picture) -> Array:
        """By row, column and channel, with red first. Where a range applies, what is masked is NaN."""
        if self.is_set and np.ma.is_masked(picture):
            picture = np.ma.filled(np.ma.asarray(picture).astype(np.float64), np.nan)
        array = array_of(picture)
        if self._table is not None and array.shape[2] != 1:
            raise ValueError(f"cmap= colors pictures of one channel, and this one has {array.shape[2]}")
        if is_pillow_image(picture) and array.dtype == np.uint8:
            self.watches_darkness = False  # Its levels mean what they show.
        if not self.is_bgr or array.shape[2] == 1 or is_pillow_image(picture):
            return array
        return array[..., ::-1] if array.shape[2] == 3 else array[..., [2, 1, 0, 3]]

    def measure(self, values: Array) -> None:
        colors = values[..., :3]
        if colors.dtype.kind == "f":
            colors = colors[np.isfinite(colors)]
        if colors.size:
            self._lowest = min(self._lowest, float(colors.min()))
            self._highest = max(self._highest, float(colors.max()))

    def levels(self, values: Array) -> Pixels:
        if self.is_set:
            return self._mapped(values)
        levels = levels_of(values)
        if self.watches_darkness:
            self._highest = max(self._highest, float(values[..., :3].max()))
            self.watches_darkness = self._highest <= _darkness_of(values)
        return levels

    def notes(self) -> tuple[Note, ...]:
        if not self.watches_darkness or self._highest <= 0:
            return ()
        text = f"the values reach only {self._highest:g}, so the pictures are nearly black"
        return (Note("dark_values", f"{text}; write vmin=0, vmax={self._highest:g} to use the whole range"),)

    def _range(self) -> tuple[float, float]:
        has_values = self._lowest <= self._highest
        low = self._vmin if self._vmin is not None else self._lowest if has_values else -math.inf
        high = self._vmax if self._vmax is not None else self._highest if has_values else math.inf
        if low > high:
            keyword = f"vmin={low:g} is above" if self._vmin is not None else f"vmax={high:g} is below"
            raise ValueError(f"{keyword} all values, which go from {self._lowest:g} to {self._highest:g}")
        return (float(low), float(high)) if math.isfinite(high - low) else (0.0, 1.0)

    def _mapped(self, values: Array) -> Pixels:
        low, high = self._range()
        shares = (values[..., :3].astype(np.float64) - low) / (high - low or 1)
        is_missing = ~np.isfinite(shares).all(-1)
        shares[is_missing] = 0
        if self._table is not None:
            count = len(self._table) - 3
            share = shares[..., 0]
            indices = np.minimum(share.clip(0, 1) * count, count - 1).astype(np.intp)
            indices[share < 0], indices[share > 1], indices[is_missing] = count, count + 1, count + 2
            colored: Pixels = self._table[indices]
            return colored
        rgba = rgba_of(np.rint(shares.clip(0, 1) * 255).astype(np.uint8))
        if values.shape[2] == 4:
            rgba[..., 3:] = levels_of(np.nan_to_num(values[..., 3:]))
        rgba[is_missing] = 0
        return rgba


def _darkness_of(values: Array) -> float:
    """The highest value that is too dark to be meant."""
    if values.dtype.kind == "b":
        return 0
    if values.dtype.kind == "f":
        return _DARK_SHARE
    if values.dtype.kind == "u" and values.dtype.itemsize == 2:
        return 65535 * _DARK_SHARE_OF_UINT16
    # A dark shape on a transparent ground is an ordinary picture.
    return 1 if values.shape[2] == 4 else 255 * _DARK_SHARE


def _table_of(cmap: Colors) -> Pixels:
    """RGBA colors from the lowest value to the highest, and then those for under, over and missing."""
    if isinstance(cmap, str):
        cmap = np.repeat(np.arange(256)[:, None], 3, 1) if cmap in ("gray", "grey") else _named(cmap)
    if callable(cmap):
        count = getattr(cmap, "N", 256)
        shares = np.append((np.arange(count) + 0.5) / count, [-1, 2, np.nan])
        return np.asarray(cmap(np.ma.masked_invalid(shares), bytes=True), np.uint8)
    colors = np.asarray(cmap)
    if colors.ndim != 2 or colors.shape[1] not in (3, 4) or colors.size == 0 or colors.dtype.kind not in "uif":
        raise ValueError("cmap: write a name of matplotlib's, a Colormap, or a list of RGB or RGBA colors")
    table = rgba_of(levels_of(colors[None]))[0]
    return np.concatenate([table, table[[0, -1]], np.zeros((1, 4), np.uint8)])


def _named(name: str) -> Colormap:
    try:
        from matplotlib import colormaps
    except ImportError as error:
        raise ImportError(f"cmap={name!r} needs matplotlib; install it, or give a list of colors") from error
    if name not in colormaps:
        raise ValueError(f'cmap: matplotlib has no colormap {name!r}; it has such names as "viridis"')
    return colormaps[name]
