"""Files to files, whether those are paths, bytes or file objects."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ._input import Peeked, Source, is_source, opened
from ._job import Job
from ._keywords import Options, ProgramOptions
from ._messages import warn
from ._output import Output, Path, Writable
from ._program import Program
from ._progress import CallOptions, Follower
from ._results import Report
from ._routing import given, needs_program

if TYPE_CHECKING:
    from typing_extensions import Unpack

# The library holds a GIF in memory, and the program does not. Above this size, starting it costs little.
_MOST_HELD_BYTES = 64_000_000


class ConvertOptions(Options, ProgramOptions, CallOptions, total=False):
    """The keywords of convert()."""


def convert(source: Source | Iterable[Source], output: Path | Writable, /, **options: Unpack[ConvertOptions]) -> Report:
    """Does what the command `gifwright convert` does, with one input or several in a row.

    It reads videos, pictures, folders of frames and GIFs, from paths, bytes or binary files. It
    writes the `format`, or else the one that the output's name tells, or else a GIF. Video needs
    ffmpeg on the PATH. After a failure, the old file stays. help(gifwright.write) lists the keywords.
    """
    sources: list[object] = [source] if is_source(source) or not isinstance(source, Iterable) else list(source)
    chosen = given(options)
    with contextlib.ExitStack() as resources:
        follower = resources.enter_context(contextlib.closing(Follower.taken_from(chosen)))
        file = None
        if len(sources) == 1 and _library_may_serve(sources[0], output, chosen):
            file = Peeked(resources.enter_context(opened(sources[0])))
        if file and file.is_gif:
            report = _rewrite(file.read(), output, chosen, follower)
        else:
            if file and not isinstance(sources[0], (str, os.PathLike, bytes, bytearray, memoryview)):
                sources = [file]
            program = resources.enter_context(contextlib.closing(Program(chosen, follower)))
            report = program.convert([program.path_for(one) for one in sources], output)
    warn(report.notes)
    return report


def _library_may_serve(source: object, output: Path | Writable, options: Mapping[str, object]) -> bool:
    """Starting the program costs more than a small GIF does. But it knows folders and patterns, and guards inputs."""
    if needs_program(options, output):
        return False
    if isinstance(output, (str, os.PathLike)):
        name = os.fsdecode(output)
        is_plain = name.lower().endswith(".gif") and "%" not in name and not os.path.isdir(name)
        return is_plain and not isinstance(source, (str, os.PathLike))
    if isinstance(source, (str, os.PathLike)):
        return os.path.isfile(source) and os.path.getsize(source) <= _MOST_HELD_BYTES
    return True


def _rewrite(gif: bytes, file: Path | Writable, options: Mapping[str, Any], follower: Follower) -> Report:
    job = Job(options, follower)
    job.add_gif(gif)
    output = Output(file, may_restart=True)
    try:
        job.start_writing(output)
        job.wanted()
        output.commit()
    finally:
        job.stop()
        output.discard()
    return job.report(output.path)
