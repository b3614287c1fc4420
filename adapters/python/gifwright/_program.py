"""Running `gifwright convert`, which has the fonts, and the readers and writers of other formats."""

from __future__ import annotations

import contextlib
import errno
import io
import os
import sys
import threading
from collections.abc import Container, Iterable, Iterator, Mapping
from typing import Any

from _gifwright_programs import path_of

from ._arrays import array_of, levels_of
from ._input import is_source, opened, pieces_of
from ._messages import Error, Note, failure
from ._options import settings
from ._output import Path, Writable, copy_whole, nameless_file, require_writable, write_all
from ._png_stream import append_png
from ._progress import Follower, Progress
from ._results import Cell, Report, Sheet
from ._table import JOB_OPTIONS, PROGRAM_OPTIONS

_EXITS_WITH_OUTPUT = 0, 3
# On Windows, terminating lets the program clear nothing away. So it first gets time to notice the
# Ctrl-C or the closed pipe.
_GRACE_S = 2 if sys.platform == "win32" else 0
_FIGURES = "size_bytes", "width", "height", "frame_count", "duration_ms", "plays", "quality"


class Scratch:
    """A temporary file that the program can read or write. Only on Windows does it have a name."""

    def __init__(self, in_memory: bool = False) -> None:
        if sys.platform == "win32":
            import tempfile

            descriptor, self.path = tempfile.mkstemp(prefix="gifwright-")
        else:
            import fcntl

            create = getattr(os, "memfd_create", None) if in_memory else None
            with io.FileIO(create("gifwright")) if create else nameless_file() as file:
                # In the program, the first three descriptors are its standard streams.
                descriptor = fcntl.fcntl(file, fcntl.F_DUPFD_CLOEXEC, 3)
            self.path = f"/dev/fd/{descriptor}"
        self.file = io.FileIO(descriptor, "r+")

    @contextlib.contextmanager
    def lent(self) -> Iterator[None]:
        self.file.seek(0)
        if sys.platform == "win32":  # It replaces no file that is open.
            self.file.close()
        yield
        if self.file.closed:
            self.file = io.FileIO(self.path, "r+")
        self.file.seek(0)

    def close(self) -> None:
        self.file.close()
        if sys.platform == "win32":
            with contextlib.suppress(OSError):
                os.remove(self.path)


class Program:
    """One run of it, and the temporary files that stand for what has no path."""

    def __init__(self, options: Mapping[str, object], follower: Follower) -> None:
        self._follower = follower
        self._scratches: list[Scratch] = []
        self._is_dry = bool(options.get("dry_run"))
        try:
            self._flags = list(self._flags_for(dict(options)))
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        for scratch in self._scratches:
            scratch.close()

    @contextlib.contextmanager
    def without(self, names: Container[str]) -> Iterator[None]:
        """Leaves out these options for a while, and tells of no progress."""
        kept = self._flags, self._follower
        self._flags = [flag for flag in self._flags if flag[0] not in names]
        self._follower = self._follower.without_progress()
        try:
            yield
        finally:
            self._flags, self._follower = kept

    def scratch(self, in_memory: bool = False) -> Scratch:
        self._scratches.append(Scratch(in_memory))
        return self._scratches[-1]

    def path_for(self, source: object) -> str:
        if isinstance(source, (str, os.PathLike)):
            return _operand(source)
        scratch = self.scratch(in_memory=isinstance(source, (bytes, bytearray, memoryview, io.BytesIO)))
        with opened(source) as file:
            for piece in pieces_of(file):
                self._follower.check_time()
                write_all(scratch.file, piece)
        return scratch.path

    def convert(self, inputs: list[str], output: Path | Writable) -> Report:
        if isinstance(output, (str, os.PathLike)):
            got = self.run(inputs, _operand(output))
            is_written = not self._is_dry and os.path.isfile(got["output"])
            return report_of(got, os.path.abspath(got["output"]) if is_written else None)
        require_writable(output)
        result = self.scratch(in_memory=isinstance(output, io.BytesIO))
        got = self.run(inputs, result.path)
        copy_whole(result.file, output)
        return report_of(got)

    def run(self, inputs: list[str], output: str, more: Iterable[str] = ()) -> dict[str, Any]:
        """Returns the program's report."""
        self._follower.check_time()
        # The numbers in the paths of temporary files say nothing about their order.
        order = ["--keep-order"] if {scratch.path for scratch in self._scratches} & set(inputs) else []
        # With lines of progress, the program also notices when this process has gone.
        talk = "--json-progress", "--json-errors", "--spell-as-keywords"
        flags = [word for _, words in self._flags for word in words]
        command = [path_of("gifwright"), "convert", *talk, *flags, *order, *more, "--output=" + output, "--"]
        with contextlib.ExitStack() as loans:
            descriptors = [scratch.file.fileno() for scratch in self._scratches if sys.platform != "win32"]
            for scratch in self._scratches:
                loans.enter_context(scratch.lent())
            exit_code, got = _follow(command + inputs, descriptors, self._follower)
        if "error" in got:
            error = failure(got["error"]["code"], got["error"]["message"])
            for path in inputs:
                if not os.path.exists(path) and not set(path) & set("%*?["):
                    raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), path) from error
            raise error
        if exit_code not in _EXITS_WITH_OUTPUT or not got:
            self._follower.check_time()
            raise Error(f"the program gifwright ended with code {exit_code}", "internal_error")
        return got

    def _flags_for(self, options: dict[str, Any]) -> Iterator[tuple[str, list[str]]]:
        """Each option's name, and its words on the command line."""
        for keyword, value in options.items():
            if value is None or keyword not in PROGRAM_OPTIONS or PROGRAM_OPTIONS[keyword].type != "file":
                continue
            if keyword == "overlay" and not is_source(value):
                append_png((scratch := self.scratch()).file, levels_of(array_of(value)))
                options[keyword] = scratch.path
            elif not isinstance(value, (str, os.PathLike)):
                options[keyword] = self.path_for(value)
        if is_source(palette := options.get("palette")):
            options["palette"] = self.path_for(palette)
        for option, text in settings(options, JOB_OPTIONS | PROGRAM_OPTIONS):
            if option.name == "palette" and not is_source(palette):
                text = self.path_for(text.replace(",", "\n").encode() + b"\n")
            if option.type == "flag":
                yield option.name, [f"--{option.name}"] if text == "true" else []
            else:
                yield option.name, [f"--{option.name}={text}"] if text else [f"--{option.name}", ""]


def report_of(got: Mapping[str, Any], path: str | None = None) -> Report:
    notes = tuple(Note(note["code"], note["message"]) for note in got["warnings"])
    if sheet := got.get("sheet"):
        sheet = Sheet(sheet["width"], sheet["height"], tuple(Cell(**cell) for cell in sheet["cells"]))
    return Report(**{name: got[name] for name in _FIGURES}, notes=notes, path=path, sheet=sheet)


def _operand(path: Path) -> str:
    """To the program, a dash is a standard stream."""
    name = os.fsdecode(path)
    if not name:
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), name)
    return os.path.join(os.curdir, name) if name == "-" else name


def _follow(command: list[str], descriptors: list[int], follower: Follower) -> tuple[int, dict[str, Any]]:
    """Returns the exit code, and the last line of JSON that is not about progress."""
    import json
    import subprocess

    last: dict[str, Any] = {}
    nothing = subprocess.DEVNULL
    with subprocess.Popen(
        command, stdin=nothing, stdout=subprocess.PIPE, stderr=nothing, pass_fds=descriptors
    ) as child:
        assert child.stdout
        # The program may be silent for long, as while it waits for ffmpeg.
        seconds = follower.seconds_left()
        alarm = None if seconds is None else threading.Timer(seconds + _GRACE_S, child.terminate)
        try:
            if alarm:
                alarm.start()
            for line in child.stdout:
                if not line.endswith(b"\n"):  # It was stopped in the middle of a line.
                    break
                got = json.loads(line.decode(errors="replace"))
                if "stage" not in got:
                    last = got
                    continue
                follower.check_time()
                if follower.tell:
                    total = got["total_frames"] or None
                    follower.tell(Progress(got["stage"], got["pass"], got["frames"], total, got["share"]))
            child.wait()
        except BaseException:
            child.stdout.close()
            with contextlib.suppress(subprocess.TimeoutExpired):
                child.wait(_GRACE_S)
            child.terminate()
            child.wait()
            raise
        finally:
            if alarm and alarm.is_alive():
                alarm.cancel()
                alarm.join()
    return child.returncode, last
