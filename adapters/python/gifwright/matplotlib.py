"""A writer for matplotlib's animations. Importing this module registers it.

>>> animation.save("a.gif", writer="gifwright")
>>> animation.save("a.gif", writer=gifwright.matplotlib.Writer(fps=30, max_size="2M"))
"""

from __future__ import annotations

import contextlib
import inspect
import io
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import rc_context
from matplotlib.animation import AbstractMovieWriter, Animation, writers
from matplotlib.figure import Figure

import gifwright

from ._arrays import Pixels
from ._output import Path as FilePath
from ._output import Writable
from ._routing import writes_gif

if TYPE_CHECKING:
    from typing_extensions import Buffer, Self

__all__ = ["Writer"]

# matplotlib's own writers have this rate by default.
_USUAL_FPS = 5


class _Capture(io.BytesIO):
    """Agg writes its canvas as one buffer with a shape, which is surer than inches times dpi."""

    picture: Pixels

    def write(self, buffer: Buffer, /) -> int:
        self.picture = np.array(buffer)
        return self.picture.size


@writers.register("gifwright")
class Writer(AbstractMovieWriter):
    """Encodes each frame as it is drawn. It takes the keywords of gifwright.write().

    Without `fps` or `delay_ms`, it plays at the interval of the animation that is being saved.
    `codec`, `bitrate` and `extra_args` mean nothing to a GIF. Of `metadata`, the comment is stored.
    """

    def __init__(
        self,
        fps: float | None = None,
        metadata: dict[str, str] | None = None,
        codec: str | None = None,
        bitrate: int | None = None,
        extra_args: list[str] | None = None,
        **options: Any,
    ) -> None:
        super().__init__(_USUAL_FPS if fps is None else fps, metadata, codec, bitrate)  # type: ignore[arg-type]  # Any rate serves.
        self.report: gifwright.Report | None = None
        """Of the last GIF that was written."""
        self._options = options
        self._has_rate = fps is not None

    @classmethod
    def isAvailable(cls) -> bool:
        return True

    def _supports_transparency(self) -> bool:
        return True

    def setup(self, fig: Figure, outfile: str | Path, dpi: float | None = None) -> None:
        self.fig, self.outfile, self.dpi = fig, outfile, dpi or fig.dpi
        self._inches = tuple(fig.get_size_inches())
        options = dict(self._options)
        if self._has_rate or self.fps != _USUAL_FPS:
            options["fps"] = self.fps
        elif options.get("delay_ms") is None:
            options["fps"] = _rate_of_saved_animation()
        if writes_gif(options, outfile):
            options.setdefault("comment", self.metadata.get("comment"))
        self._writer = gifwright.Writer(outfile, **options)
        self._writer._scale.watches_darkness = False  # A dark figure is meant to be so.

    def grab_frame(self, **savefig_kwargs: Any) -> None:
        self.fig.set_size_inches(self._inches)  # A window may have been resized.
        capture = _Capture()
        self.fig.savefig(capture, **{**savefig_kwargs, "format": "rgba", "dpi": self.dpi, "backend": "agg"})
        self._writer.add(capture.picture)

    def finish(self) -> None:
        self.report = self._writer.close()

    @contextlib.contextmanager
    def saving(self, fig: Figure, outfile: str | Path, dpi: float | None, *args: Any, **kwargs: Any) -> Iterator[Self]:
        """Unlike matplotlib's own, it writes no file of the frames so far when drawing fails."""
        self.setup(fig, outfile, dpi, *args, **kwargs)
        # A tight box would differ from frame to frame.
        with self._writer, rc_context({"savefig.bbox": None}):
            yield self
            self.finish()


def _rate_of_saved_animation() -> float:
    """matplotlib tells a writer nothing about the animation, so this looks for the save() that has called it."""
    frame = inspect.currentframe()
    while frame and not (frame.f_code.co_name == "save" and isinstance(frame.f_locals.get("self"), Animation)):
        frame = frame.f_back
    interval_ms = getattr(frame.f_locals["self"], "_interval", None) if frame else None
    return _USUAL_FPS if interval_ms is None else 1000 / max(float(interval_ms), 1)


def _write_animation(file: FilePath | Writable, animation: Any, options: dict[str, Any]) -> gifwright.Report:
    """What gifwright.write() does with an animation."""
    if options.pop("channels", None) == "bgr":
        raise TypeError("channels= applies to arrays, and this is an animation")
    writer = Writer(**options)
    animation.save(file, writer=writer)
    assert writer.report
    return writer.report
