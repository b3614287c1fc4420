"""A writer for matplotlib's animations. Importing this module registers it.

>>> animation.save("a.gif", writer="gifwright", fps=30)
>>> animation.save("a.gif", writer=gifwright.matplotlib.Writer(fps=30, max_size="2M"))
"""

from __future__ import annotations

import contextlib
import io
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import rc_context
from matplotlib.animation import AbstractMovieWriter, writers
from matplotlib.figure import Figure

import gifwright

from ._arrays import Pixels

if TYPE_CHECKING:
    from typing_extensions import Buffer, Self

__all__ = ["Writer"]


class _Capture(io.BytesIO):
    """Agg writes its canvas as one buffer with a shape, which is surer than inches times dpi."""

    picture: Pixels

    def write(self, buffer: Buffer, /) -> int:
        self.picture = np.array(buffer)
        return self.picture.size


@writers.register("gifwright")
class Writer(AbstractMovieWriter):
    """Encodes each frame as it is drawn. It takes the keywords of gifwright.write().

    `codec`, `bitrate` and `extra_args` mean nothing to a GIF. Of `metadata`, the comment is stored.
    """

    def __init__(
        self,
        fps: float = 5,
        metadata: dict[str, str] | None = None,
        codec: str | None = None,
        bitrate: int | None = None,
        extra_args: list[str] | None = None,
        **options: Any,
    ) -> None:
        super().__init__(fps, metadata, codec, bitrate)  # type: ignore[arg-type]  # Any rate serves.
        self.report: gifwright.Report | None = None
        """Of the last GIF that was written."""
        self._options = {"comment": self.metadata.get("comment"), **options}

    @classmethod
    def isAvailable(cls) -> bool:
        return True

    def _supports_transparency(self) -> bool:
        return True

    def setup(self, fig: Figure, outfile: str | Path, dpi: float | None = None) -> None:
        self.fig, self.outfile, self.dpi = fig, outfile, dpi or fig.dpi
        self._inches = tuple(fig.get_size_inches())
        self._writer = gifwright.Writer(outfile, fps=self.fps, **self._options)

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
