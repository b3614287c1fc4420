"""The library's job, on a thread of its own.

The job pulls frames, while Writer.add() pushes them. And an exception cannot leave a ctypes
callback, where Ctrl-C would strike if that ran on the main thread. So the callbacks only post
requests, and the caller's thread serves them in `wanted()`. All of the user's code runs there.
"""

from __future__ import annotations

import bisect
import contextlib
import ctypes
import queue
import threading
import weakref
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._arrays import Picture, Pixels, array_of, levels_of, rgba_of
from ._messages import Error, Note, error_for
from ._native import lib
from ._options import settings
from ._output import Output
from ._progress import Follower, Progress
from ._results import Report
from ._table import PROGRAM_OPTIONS

# On Windows, Ctrl-C is noticed only between waits.
_WAIT_S = 0.1


class Frame(NamedTuple):
    rgba: Pixels
    delay_ms: float | None


def _image_of(rgba: Pixels) -> _native.Image:
    height, width, _ = rgba.shape
    return _native.Image(rgba.ctypes.data, width, height, max(rgba.strides[0], 4 * width))


class Job:
    def __init__(self, keywords: Mapping[str, Any], follower: Follower | None = None) -> None:
        self._handle = lib.gw_job_create()
        # At exit, its thread may still be running.
        weakref.finalize(self, lib.gw_job_destroy, self._handle).atexit = False  # type: ignore[misc,unused-ignore]
        self._follower = follower or Follower()
        self._borrowed: list[object] = []  # The library has pointers to these.
        self._thread: threading.Thread | None = None
        self._exchange = _Exchange()
        self._wanted: int | None = None
        self.has_ended = False
        self.set("spelling", "keywords")
        self.set("threads", str(_native.usable_cores()))
        # The program's options are left out, since the caller has seen that none of them needs it.
        for option, text in settings({key: value for key, value in keywords.items() if key not in PROGRAM_OPTIONS}):
            self.set(option.name, text)
        if keywords.get("overlay") is not None:
            self._add_overlay(keywords["overlay"], keywords.get("overlay_at") or "bottom-right")
        elif keywords.get("overlay_at") is not None:
            raise Error("overlay_at= needs overlay=")
        self.needs_seek: bool = lib.gw_job_needs_seek(self._handle)

    def set(self, name: str, text: str) -> None:
        self._check(lib.gw_job_set(self._handle, name.encode(), text.encode(errors="surrogateescape")))

    def _add_overlay(self, overlay: Picture, place: str) -> None:
        rgba = rgba_of(levels_of(array_of(overlay)).copy())

        def draw(_user: int, _width: int, _height: int, picture: ctypes._Pointer[_native.Image]) -> bool:
            picture[0] = _image_of(rgba)
            return True

        self._borrowed.append(layer := _native.Overlay(_native.Draw(draw), None, place.encode()))
        self._check(lib.gw_job_add_overlay(self._handle, layer))

    def add_gif(self, gif: bytes) -> None:
        self._borrowed.append(gif)
        self._check(lib.gw_job_add_gif(self._handle, gif, len(gif)))

    def add_frames(self, count: int, is_timed: bool) -> None:
        """They come through give(). `count` is 0 if it is not known."""
        exchange = self._exchange
        exchange.known_frames = count
        source = _native.FrameSource(next=_native.Next(exchange.next), frames=count)
        source.kind = _native.SOURCE_ANIMATION if is_timed else _native.SOURCE_PICTURES
        if self.needs_seek:
            exchange.starts_ms = [0.0] if is_timed else None
            source.seek = _native.Seek(exchange.seek)
        self._borrowed.append(source)
        self._check(lib.gw_job_add_frames(self._handle, source))

    def start_writing(self, output: Output) -> None:
        # Holding bytes runs none of the user's code, so the caller's thread need not wake for it.
        post = self._exchange.call if output.holds_bytes else self._exchange.post
        sink = _native.Sink(_native.Write(lambda _, data, size: post(output.write, ctypes.string_at(data, size))))
        if output.can_restart:
            sink.restart = _native.Restart(lambda _: post(output.restart))
        self._start(partial(lib.gw_job_run, self._handle, sink))

    def pictures(self) -> Iterator[tuple[Pixels, float]]:
        """Runs the job on its GIF, and yields whole pictures with their delays. Each lasts until the next."""
        self._start(partial(lib.gw_job_run_to_pictures, self._handle, _native.Take(self._exchange.take), None))
        while self.wanted() is not None:
            image, delay_ms = self._exchange.taken
            size_bytes = image.stride_bytes * (image.height - 1) + 4 * image.width
            memory = (ctypes.c_uint8 * size_bytes).from_address(image.pixels)
            yield np.ndarray((image.height, image.width, 4), np.uint8, memory, 0, (image.stride_bytes, 4, 1)), delay_ms
            self.give(None)

    def _start(self, work: Callable[[], object]) -> None:
        on_progress = _native.OnProgress(partial(self._exchange.progress, self._follower.tell))

        def run() -> None:
            try:
                lib.gw_job_on_progress(self._handle, on_progress, None)
                work()
            finally:
                self._exchange.requests.put(None)

        self._follower.check_time()
        self._thread = threading.Thread(target=run, name="gifwright", daemon=True)
        self._thread.start()

    def wanted(self) -> int | None:
        """Serves the job until it waits for a frame, and returns that one's number. None once it has succeeded."""
        while self._wanted is None and not self.has_ended:
            self._follower.check_time()
            try:
                request = self._exchange.requests.get(timeout=min(self._follower.seconds_left() or _WAIT_S, _WAIT_S))
            except queue.Empty:
                continue
            if callable(request):
                request()
            elif request is None:
                self.has_ended = True
                self._check(lib.gw_job_status(self._handle).code)
            else:
                self._wanted = request
        return self._wanted

    def give(self, frame: Frame | None) -> None:
        """The frame that is wanted, or None if there are fewer. The job reads it until it wants another."""
        self._wanted = None
        self._exchange.answers.put(frame)

    def stop(self) -> None:
        self._exchange.is_canceled = True
        self.give(None)
        if self._thread:
            # The garbage collector may call this on the job's own thread.
            with contextlib.suppress(RuntimeError):
                self._thread.join()

    def report(self, path: str | None = None) -> Report:
        got = lib.gw_job_get_report(self._handle)
        notes = tuple(
            Note(note.code.decode(), note.text.decode(errors="replace")) for note in got.notes[: got.note_count]
        )
        figures = got.size_bytes, got.width, got.height, got.frame_count, got.duration_ms, got.plays
        return Report(*figures, got.quality or None, notes, path)

    def _check(self, code: int) -> None:
        if code:
            advice = "".join(note.text for note in self.report().notes if note.code == "over_budget")
            raise error_for(lib.gw_job_status(self._handle), advice)


class _Exchange:
    """The callbacks, which run on the job's thread."""

    def __init__(self) -> None:
        # A call to make, the number of a frame to give, or None at the end.
        self.requests: queue.SimpleQueue[Callable[[], object] | int | None] = queue.SimpleQueue()
        self.answers: queue.SimpleQueue[Frame | None] = queue.SimpleQueue()
        self.is_canceled = False
        self.known_frames = 0
        self.starts_ms: list[float] | None = None  # Only for seeking among frames with delays.
        self.taken = _native.Image(), 0.0  # The whole picture that the job holds out, and its delay.
        self._number = 0
        self._held: Frame | None = None

    def post(self, function: Callable[..., object], *arguments: object) -> bool:
        self.requests.put(partial(function, *arguments))
        return not self.is_canceled

    def call(self, function: Callable[..., object], *arguments: object) -> bool:
        function(*arguments)
        return not self.is_canceled

    def progress(
        self, tell: Callable[[Progress], object] | None, _user: int, pointer: ctypes._Pointer[_native.JobProgress]
    ) -> bool:
        if tell:
            now = pointer.contents
            share = now.share if now.share >= 0 else None
            stage = _native.STAGES[now.stage]
            self.post(tell, Progress(stage, now.pass_number, now.frames, now.total_frames or None, share))
        return not self.is_canceled

    def next(
        self, _user: int, picture: ctypes._Pointer[_native.Image], duration_ms: ctypes._Pointer[ctypes.c_double]
    ) -> int:
        if self.is_canceled:
            return _native.STEP_FAILED
        self.requests.put(self._number)
        self._held = frame = self.answers.get()
        if frame is None:
            return _native.STEP_FAILED if self.is_canceled else _native.STEP_FINISHED
        picture[0] = _image_of(frame.rgba)
        self._number += 1
        self.known_frames = max(self.known_frames, self._number)
        if frame.delay_ms is not None:
            duration_ms[0] = frame.delay_ms
            if self.starts_ms and len(self.starts_ms) == self._number:
                self.starts_ms.append(self.starts_ms[-1] + frame.delay_ms)
        return _native.STEP_READY

    def take(self, _user: int, picture: ctypes._Pointer[_native.Image], duration_ms: float) -> bool:
        if not self.is_canceled:
            self.taken = picture.contents, duration_ms
            self.requests.put(0)
            self.answers.get()
        return not self.is_canceled

    def seek(self, _user: int, position: float) -> float:
        number = bisect.bisect(self.starts_ms, position) - 1 if self.starts_ms else position
        self._number = int(max(min(number, self.known_frames - 1), 0))
        return self.starts_ms[self._number] if self.starts_ms else self._number
