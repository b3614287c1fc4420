"""Files to files, through the program, which has the readers and writers of other formats."""

from __future__ import annotations

import contextlib
import errno
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from _gifwright_programs import path_of

from ._keywords import ProgramOptions
from ._messages import Error, Note, warn
from ._options import documented, settings
from ._output import Path
from ._progress import Follower, Progress
from ._results import Report
from ._table import JOB_OPTIONS, PROGRAM_OPTIONS

if TYPE_CHECKING:
    from typing_extensions import Unpack

_EXITS_WITH_OUTPUT = 0, 3
_GRACE_S = 5


class ConvertOptions(ProgramOptions, total=False):
    """The keywords of convert()."""

    progress: bool | Callable[[Progress], object] | None
    """True for a bar, or a function that takes a Progress."""


@documented(
    {
        "progress": "True for a bar, or a function that takes a Progress.",
        "palette": "Use only these colors, or those of this file.",
        **{keyword: option.doc for keyword, option in PROGRAM_OPTIONS.items()},
    }
)
def convert(source: Path | Iterable[Path], output: Path, /, **options: Unpack[ConvertOptions]) -> Report:
    """Does what the command `gifwright convert` does, with one input or several in a row.

    It reads videos, pictures, folders of frames and GIFs, and writes the format that the output's
    name tells. Video needs ffmpeg on the PATH. After a failure, the old file stays.
    """
    inputs = [_operand(path) for path in ([source] if isinstance(source, (str, os.PathLike)) else source)]
    with contextlib.ExitStack() as resources:
        follower = resources.enter_context(contextlib.closing(Follower(options.pop("progress", None))))
        arguments = ["--json-progress" if follower.tell else "--json", *_flags(options, resources)]
        try:
            got = _run([*arguments, "--output=" + _operand(output), "--", *inputs], follower)
        except Error as error:
            for path in inputs:
                if not os.path.exists(path) and not set(path) & set("%*?["):
                    raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), path) from error
            raise
    notes = tuple(Note(note["code"], note["message"]) for note in got["warnings"])
    warn(notes)
    figures = {name: got[name] for name in ("size_bytes", "width", "height", "frame_count", "duration_ms", "plays")}
    is_written = not options.get("dry_run") and os.path.isfile(got["output"])
    return Report(
        **figures, quality=got["quality"], notes=notes, path=os.path.abspath(got["output"]) if is_written else None
    )


def _operand(path: Path) -> str:
    """To the program, a dash is a standard stream."""
    name = os.fsdecode(path)
    if not name:
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), name)
    return os.path.join(os.curdir, name) if name == "-" else name


def _flags(options: Mapping[str, object], resources: contextlib.ExitStack) -> Iterator[str]:
    for option, text in settings(options, JOB_OPTIONS | PROGRAM_OPTIONS):
        if option.name == "palette" and not isinstance(options["palette"], (str, os.PathLike)):
            text = _palette_file(text, resources)
        if option.type == "flag":
            yield from [f"--{option.name}"] if text == "true" else []
        else:
            yield from [f"--{option.name}={text}"] if text else [f"--{option.name}", ""]


def _palette_file(colors: str, resources: contextlib.ExitStack) -> str:
    import tempfile

    path = os.path.join(resources.enter_context(tempfile.TemporaryDirectory()), "palette.hex")
    with open(path, "w", encoding="utf-8") as file:
        file.write(colors.replace(",", "\n") + "\n")
    return path


def _run(arguments: list[str], follower: Follower) -> dict[str, Any]:
    """Returns the program's report."""
    import json
    import subprocess

    report: dict[str, Any] = {}
    command = [path_of("gifwright"), "convert", "--json-errors", "--spell-as-keywords", *arguments]
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as child:
        assert child.stdout
        try:
            for line in child.stdout:
                got = json.loads(line.decode(errors="replace"))
                if "stage" not in got:
                    report = got
                elif follower.tell:
                    follower.tell(
                        Progress(got["stage"], got["pass"], got["frames"], got["total_frames"] or None, got["share"])
                    )
        except BaseException:
            # On Windows, terminating lets it clear nothing away. So it first gets time to notice
            # the Ctrl-C or the closed pipe.
            child.stdout.close()
            with contextlib.suppress(subprocess.TimeoutExpired):
                child.wait(_GRACE_S if os.name == "nt" else 0)
            child.terminate()
            child.wait()
            raise
    if "error" in report:
        raise Error(report["error"]["message"])
    if child.returncode not in _EXITS_WITH_OUTPUT or not report:
        raise Error(f"the program gifwright ended with code {child.returncode}")
    return report
