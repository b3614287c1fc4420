"""Arrays to GIFs."""

from __future__ import annotations

import contextlib
import io
import math
import numbers
import os
import weakref
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Literal, TypeAlias, cast

from ._arrays import Picture, Pixels, indexed_length, levels_of, rgba_of
from ._job import Frame, Job
from ._keywords import Options
from ._messages import Note, warn
from ._options import documented
from ._output import Output, Path, Writable
from ._progress import Follower, Progress
from ._results import Report
from ._spool import Spool
from ._table import PROGRAM_OPTIONS

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

Frames: TypeAlias = "Iterable[Picture | tuple[Picture, float]]"


class WriteOptions(Options, total=False):
    """The keywords of write(), encode() and Writer."""

    channels: Literal["rgb", "bgr"] | None
    """The order of the colors: "rgb", or "bgr" for OpenCV. Alpha comes last in both."""
    progress: bool | Callable[[Progress], object] | None
    """True for a bar, or a function that takes a Progress."""
    overlay: Picture | None
    """Lay this picture on top, after resizing."""
    overlay_at: str | None
    """A corner such as top-left, a side, center or +X+Y. Default: bottom-right."""


_with_keywords = documented(
    {
        "channels": 'The order of the colors: "rgb", or "bgr" for OpenCV.',
        "progress": "True for a bar, or a function that takes a Progress.",
        **{keyword: PROGRAM_OPTIONS[keyword].doc for keyword in ("overlay", "overlay_at")},
    }
)


@_with_keywords
class Writer:
    """Writes a GIF to a path or a binary file, frame by frame.

    A path gets its file when `with` ends or close() is called. After a failure, the old file stays.
    """

    def __init__(self, file: Path | Writable, /, **options: Unpack[WriteOptions]) -> None:
        self.report: Report | None = None
        """Set once the GIF is written."""
        self._follower = Follower(options.pop("progress", None))
        channels = options.pop("channels", None) or "rgb"
        if channels not in ("rgb", "bgr"):
            raise ValueError(f'channels: write "rgb" or "bgr", with or without alpha, not {channels!r}')
        self._is_bgr = channels == "bgr"
        if isinstance(options.get("palette"), os.PathLike):
            raise TypeError("palette: write a list of colors; only convert() takes a file")
        overlay, place = options.pop("overlay", None), options.pop("overlay_at", None)
        self._job = Job(options)
        if overlay is not None:
            self._job.add_overlay(rgba_of(levels_of(overlay).copy(), self._is_bgr), place or "bottom-right")
        elif place is not None:
            raise ValueError("overlay_at= needs overlay=")
        self._output = Output(file, self._job.needs_seek)
        self._resources = contextlib.ExitStack()
        self._resources.callback(self._output.discard)
        self._resources.callback(self._follower.close)
        self._resources.callback(self._job.stop)
        self._finalizer = weakref.finalize(self, _abandon, self._resources)
        self._spool: Spool | None = None
        self._expected = self._added = 0
        self._is_timed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is None:
            self.close()
        else:
            self._release()

    def add(self, picture: Picture, delay_ms: float | None = None) -> None:
        """Adds an array or a Pillow image, which is free to change afterwards.

        `delay_ms` is how long it shows. Give it for every frame, or for none.
        """
        self._require_open()
        levels = levels_of(picture)
        if delay_ms is not None and not 0 <= (delay_ms := float(delay_ms)) < math.inf:
            raise ValueError(f"delay_ms: {delay_ms} is no time")
        if self._added and self._is_timed != (delay_ms is not None):
            raise ValueError("give a delay with every frame, or with none")
        with self._releasing_on_failure():
            if not self._added:
                self._start(delay_ms is not None)
            self._added += 1
            if self._job.needs_seek:
                self._add_to_spool(levels, delay_ms)
                return
            rgba = rgba_of(levels, self._is_bgr)
            if self._job.wanted() is not None:
                self._job.give(Frame(rgba, delay_ms))
            if rgba is levels:  # The caller's memory is in use until the job wants more.
                self._job.wanted()

    def close(self) -> Report:
        """Finishes the GIF. A file object stays open."""
        if self.report:
            return self.report
        self._require_open()
        with self._releasing_on_failure():
            if not self._added:
                self._start(is_timed=False)
            while (number := self._job.wanted()) is not None:
                self._job.give(
                    self._frame(*self._spool.frame(number)) if self._spool and number < self._added else None
                )
            self._output.commit()
        self._release()
        self.report = self._job.report(self._output.path)
        warn(self.report.notes)
        return self.report

    def _add_all(self, frames: Frames) -> None:
        count = indexed_length(frames)
        indexed = cast("Sequence[Picture]", frames)
        if count and _split(indexed[0])[1] is None:
            self._expected = count
            if self._job.needs_seek:
                self._start(is_timed=False)
                self._added = count
                while (number := self._job.wanted()) is not None:
                    self._job.give(self._frame(levels_of(indexed[number])) if number < count else None)
                return
        for frame in frames:
            self.add(*_split(frame))
            if self._job.has_ended:  # As `end` may ask, of a generator that never does.
                return

    def _start(self, is_timed: bool) -> None:
        self._is_timed = is_timed
        self._job.start(self._expected, is_timed, self._output, self._follower.tell)

    def _add_to_spool(self, levels: Pixels, delay_ms: float | None) -> None:
        if self._spool is None:
            self._spool = self._resources.enter_context(contextlib.closing(Spool()))
        if not self._job.has_ended:
            self._spool.append(levels, delay_ms)
        while (number := self._job.wanted()) is not None and number < self._added:
            self._job.give(self._frame(*self._spool.frame(number)))

    def _frame(self, levels: Pixels, delay_ms: float | None = None) -> Frame:
        return Frame(rgba_of(levels, self._is_bgr), delay_ms)

    def _require_open(self) -> None:
        if not self._finalizer.alive:
            raise ValueError("the writer is closed" if self.report else "the writer has failed, and wrote no GIF")

    def _release(self) -> None:
        self._finalizer.detach()
        self._resources.close()

    @contextlib.contextmanager
    def _releasing_on_failure(self) -> Iterator[None]:
        try:
            yield
        except BaseException:
            self._release()
            raise


def _abandon(resources: contextlib.ExitStack) -> None:
    resources.close()
    warn([Note("unclosed", "a gifwright.Writer was never closed, so it wrote no GIF")])


def _split(frame: Picture | tuple[Picture, float]) -> tuple[Picture, float | None]:
    if isinstance(frame, tuple) and len(frame) == 2 and isinstance(frame[1], numbers.Real):
        return cast("tuple[Picture, float]", frame)
    return cast("Picture", frame), None


@_with_keywords
def write(file: Path | Writable, frames: Frames, /, **options: Unpack[WriteOptions]) -> Report:
    """Writes a GIF to a path or a binary file. After a failure, a path's old file stays.

    `frames` is one stacked array, or any iterable of arrays, Pillow images, or pairs of one and its
    delay in milliseconds. A picture is gray, RGB or RGBA, with the channels last. It holds bools,
    integers from 0 to 255, uint16 from 0 to 65535, or floats from 0 to 1.
    """
    with Writer(file, **options) as writer:
        writer._add_all(frames)
        return writer.close()


@_with_keywords
def encode(frames: Frames, /, **options: Unpack[WriteOptions]) -> bytes:
    """Returns the GIF that write() makes of these frames."""
    held = io.BytesIO()
    write(held, frames, **options)
    return held.getvalue()
