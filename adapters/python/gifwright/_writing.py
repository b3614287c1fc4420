"""Arrays to GIFs and other formats."""

from __future__ import annotations

import contextlib
import dataclasses
import io
import math
import numbers
import os
import sys
import weakref
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias, cast

from ._arrays import Array, Picture, Pixels, indexed_length, is_pillow_image
from ._convert import convert
from ._encoders import Cutoff, LibraryEncoder, ProgramEncoder
from ._input import Source, are_sources, is_source
from ._keywords import Options, ProgramOptions
from ._messages import Error, Note, warn
from ._options import documented
from ._output import Path, Writable
from ._progress import CallOptions, Follower
from ._results import Gif, Report
from ._routing import given, needs_program
from ._scale import Colors, Scale
from ._spool import Spool

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


class Animation(Protocol):
    """Stands for matplotlib.animation.Animation, which need not be installed."""

    def new_saved_frame_seq(self) -> object: ...


Frames: TypeAlias = "Iterable[Picture | tuple[Picture, float]] | Gif | Animation | Source | Sequence[Source]"
_SIZE_ADVICE = 'give all frames one size, or write fit="pad"; in matplotlib, leave out bbox_inches="tight"'


class WriteOptions(Options, ProgramOptions, CallOptions, total=False):
    """The keywords of write(), encode() and Writer."""

    channels: Literal["rgb", "bgr"] | None
    """The order of an array's colors: "rgb", or "bgr" for OpenCV. Alpha comes last in both."""
    vmin: float | None
    """The value that is black, or the colormap's first color. Default with vmax or cmap: the lowest of all frames."""
    vmax: float | None
    """The value that is white, or the colormap's last color. Default with vmin or cmap: the highest of all frames."""
    cmap: Colors | None
    """Color pictures of one channel: a name of matplotlib's, a Colormap, or a list of colors."""


class Writer:
    """Writes an animation to a path or a binary file, frame by frame. It takes the keywords of write().

    A path gets its file when `with` ends or close() is called. After a failure, the old file stays.
    """

    def __init__(self, file: Path | Writable, /, **options: Unpack[WriteOptions]) -> None:
        self.report: Report | None = None
        """Set once the file is written."""
        chosen = given(options)
        self._follower = Follower.taken_from(chosen)
        self._scale = Scale(*(chosen.pop(keyword, None) for keyword in ("channels", "vmin", "vmax", "cmap")))
        if (overlay := chosen.get("overlay")) is not None and not is_source(overlay):
            colors = Scale(options.get("channels"), None, None, None)
            chosen["overlay"] = colors.levels(colors.values(overlay))
        self._takes_any_size = chosen.get("fit") is not None
        self._cutoff = Cutoff(chosen, self._follower) if self._scale.needs_range else None
        self._encoder = (ProgramEncoder if needs_program(chosen, file) else LibraryEncoder)(
            file, chosen, self._follower
        )
        self._resources = contextlib.ExitStack()
        self._resources.callback(self._follower.close)
        self._resources.callback(self._encoder.close)
        if self._cutoff:
            self._resources.callback(self._cutoff.close)
        self._process = os.getpid()
        self._finalizer = weakref.finalize(self, _abandon, self._resources, self._process)
        self._unscaled: Spool | None = None  # Frames that wait until the range of all is known.
        self._sizes: set[tuple[int, ...]] = set()
        self._expected = self._added = self._plays = 0
        self._is_timed = self._is_started = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if os.getpid() != self._process:  # The file is the parent's to finish.
            return
        if kind is None:
            self.close()
        else:
            self._release()

    def add(self, picture: Picture, delay_ms: float | None = None) -> None:
        """Adds an array or a Pillow image, which is free to change afterwards.

        `delay_ms` is how long it shows. Give it for every frame, or for none.
        """
        self._require_open()
        values = self._scale.values(picture)
        levels = None if self._scale.needs_range else self._scale.levels(values)
        if delay_ms is not None and not 0 <= (delay_ms := float(delay_ms)) < math.inf:
            raise ValueError(f"delay_ms: {delay_ms} is no time")
        if self._added and self._is_timed != (delay_ms is not None):
            raise ValueError("give a delay with every frame, or with none")
        self._is_timed = delay_ms is not None
        self._added += 1
        with self._releasing_on_failure():
            self._follower.check_time()
            if levels is None:
                self._hold(values, delay_ms)
            else:
                self._encode(levels, delay_ms)

    def close(self) -> Report:
        """Finishes the file. A file object stays open."""
        if self.report:
            return self.report
        self._require_open()
        with self._releasing_on_failure():
            if not self._added:
                raise Error("there are no frames to write", "invalid_argument")
            if self._unscaled:
                self._expected = len(self._unscaled)
                for values, delay_ms in map(self._unscaled.frame, range(self._expected)):
                    self._encode(self._scale.levels(values), delay_ms)
            report = self._encoder.finish()
        self._release()
        self.report = dataclasses.replace(report, notes=self._scale.notes() + report.notes)
        warn(self.report.notes)
        return self.report

    @property
    def _has_enough(self) -> bool:
        """`end` may cut short a generator that never ends."""
        return self._encoder.has_ended or (self._cutoff is not None and self._cutoff.is_reached)

    def _add_all(self, frames: Iterable[Picture | tuple[Picture, float]]) -> None:
        count = indexed_length(frames)
        indexed = cast("Sequence[Picture]", frames)
        if count and self._scale.needs_range:
            for number in range(count):
                self._follower.check_time()
                self._scale.measure(self._scale.values(_split(indexed[number])[0]))
            self._scale.needs_range = False
        self._expected = count or 0
        if count and _split(indexed[0])[1] is None:
            with self._releasing_on_failure():
                self._start()
                if self._encoder.add_indexed(count, lambda number: self._levels_of(indexed[number])):
                    self._added = count
                    return
        for frame in frames:
            self.add(*_split(frame))
            if self._has_enough:
                return

    def _add_gif(self, gif: Gif) -> None:
        self._plays, self._scale.is_bgr, self._scale.watches_darkness = gif.plays, gif._is_bgr, False
        if len(gif.delays_ms) != len(gif):
            raise ValueError(f"the Gif has {len(gif)} frames, but {len(gif.delays_ms)} delays")
        self._add_all(list(zip(gif.frames, gif.delays_ms, strict=True)))

    def _levels_of(self, picture: Picture) -> Pixels:
        levels = self._scale.levels(self._scale.values(picture))
        self._sizes.add(levels.shape[:2])
        return levels

    def _start(self) -> None:
        if not self._is_started:
            self._is_started = True
            self._encoder.start(self._expected, self._is_timed, self._plays)

    def _encode(self, levels: Pixels, delay_ms: float | None) -> None:
        self._start()
        self._sizes.add(levels.shape[:2])
        self._encoder.add(levels, delay_ms)

    def _hold(self, values: Array, delay_ms: float | None) -> None:
        if self._unscaled is None:
            self._unscaled = self._resources.enter_context(contextlib.closing(Spool()))
        if self._cutoff and not self._cutoff.is_reached:
            self._scale.measure(values)
            self._unscaled.append(values, delay_ms)
            self._cutoff.count(delay_ms)

    def _require_open(self) -> None:
        if os.getpid() != self._process:
            raise ValueError("the writer belongs to the process that made it; send the frames there")
        if not self._finalizer.alive:
            raise ValueError("the writer is closed" if self.report else "the writer has failed, and wrote no file")

    def _release(self) -> None:
        self._finalizer.detach()
        self._resources.close()

    @contextlib.contextmanager
    def _releasing_on_failure(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            self._release()
            is_refusal = isinstance(error, Error) and error.code in ("invalid_argument", "bad_input")
            if is_refusal and len(self._sizes) > 1 and not self._takes_any_size:
                error.args = (f"{error}; {_SIZE_ADVICE}",)
            raise


def _abandon(resources: contextlib.ExitStack, process: int) -> None:
    if os.getpid() == process:
        resources.close()
        warn([Note("unclosed", "a gifwright.Writer was never closed, so it wrote no file")])


def _split(frame: Picture | tuple[Picture, float]) -> tuple[Picture, float | None]:
    if isinstance(frame, tuple) and len(frame) == 2 and isinstance(frame[1], numbers.Real):
        return cast("tuple[Picture, float]", frame)
    return cast("Picture", frame), None


@documented(
    {
        "timeout": "Give up after so many seconds, with an Error whose code is timed_out.",
        "progress": "True for a bar, or a function that takes a Progress.",
        "channels": 'The order of an array\'s colors: "rgb", or "bgr" for OpenCV.',
        "vmin": "The value that is black, or the colormap's first color. Default: the lowest of all frames.",
        "vmax": "The value that is white, or the colormap's last color. Default: the highest of all frames.",
        "cmap": "Color pictures of one channel: a name of matplotlib's, a Colormap, or a list of colors.",
        "palette": "Use only these colors, or those of this file, in this order.",
    }
)
def write(file: Path | Writable, frames: Frames, /, **options: Unpack[WriteOptions]) -> Report:
    """Writes a GIF, or the format that `format` or the name tells, to a path or a binary file.

    `frames` is one stacked array, or any iterable of arrays, Pillow images, or pairs of one and its
    delay in milliseconds. It may also be a Gif from read(), an animation of matplotlib's, or what
    convert() takes. A picture is gray, RGB or RGBA, with the channels last. It holds bools, integers
    from 0 to 255, uint16 from 0 to 65535, or floats from 0 to 1, unless `vmin`, `vmax` or `cmap` is
    given. After a failure, a path's old file stays.
    """
    if not is_pillow_image(frames) and are_sources(frames):
        for keyword in "channels", "vmin", "vmax", "cmap":
            if cast("dict[str, object]", options).pop(keyword, None) is not None:
                raise TypeError(f"{keyword}= applies to arrays, and this is a file; read() gives its arrays")
        return convert(cast("Source", frames), file, **cast("dict[str, Any]", options))
    animations = sys.modules.get("matplotlib.animation")
    if animations and isinstance(frames, animations.Animation):
        from .matplotlib import _write_animation

        return _write_animation(file, frames, dict(options))
    with Writer(file, **options) as writer:
        if isinstance(frames, Gif):
            writer._add_gif(frames)
        else:
            writer._add_all(cast("Iterable[Picture]", frames))
        return writer.close()


def encode(frames: Frames, /, **options: Unpack[WriteOptions]) -> bytes:
    """Returns the bytes that write() makes of these frames or this file. It takes the keywords of write()."""
    held = io.BytesIO()
    write(held, frames, **options)
    return held.getvalue()
