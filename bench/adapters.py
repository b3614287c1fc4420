"""Unchanged programs on giflib and on Qt's own GIF handler, and then on ours."""
import shutil
import statistics
from collections import defaultdict
from pathlib import Path

import material
from measure import BUILD, Command, Figures, attempt, figure, heading, output_of, race, row, summary, summary_heading

LIBGIFS = "LD_LIBRARY_PATH=", f"LD_LIBRARY_PATH={BUILD / 'adapters/giflib'}"


def inner_times(commands: list[Command], rounds: int) -> list[Figures]:
    """The least that each command reports for each job and file, when they take turns."""
    least: list[Figures] = [defaultdict(dict) for _ in commands]
    for _ in range(rounds):
        for command, times in zip(commands, least):
            for line in output_of(command).decode().splitlines():
                job, seconds, name = line.split(" ", 2)
                times[job][name] = min(float(seconds), times[job].get(name, float("inf")))
    return least


def whole_programs(gifs: list[Path], rounds: int, scratch: Path) -> None:
    """On each file that a program accepts, and on a sheet of the largest file's frames."""
    sheet, bmp = scratch / "sheet.gif", scratch / "out.bmp"
    material.ffmpeg("-stream_loop", "-1", "-i", max(gifs, key=lambda gif: gif.stat().st_size), "-frames:v", "1", "-vf",
                    "scale=400:300,tile=10x10,trim=end_frame=1,split[a][b];[a]palettegen[p];[b][p]paletteuse", sheet)

    def gain(program: str, gif: Path, output: Path) -> float | None:
        commands: list[Command] = [["env", setting, program, gif, output] for setting in LIBGIFS]
        if not attempt(commands[0]):
            return None
        theirs, ours = race(commands, rounds)
        return theirs.cpu / ours.cpu

    heading("whole program, with our libgif", "12 megapixels", "mean")
    for title, program, output in (("imlib2, to BMP", "imlib2_conv", bmp), ("Leptonica, to BMP", "convertformat", bmp),
                                   ("Leptonica, to GIF", "convertformat", scratch / "out.gif")):
        gains = ([found for gif in files if (found := gain(program, gif, output))] for files in ([sheet], gifs))
        row(title, *(figure(statistics.geometric_mean(found)) if found else "refused" for found in gains))


def report(gifs: list[Path], rounds: int, scratch: Path) -> None:
    summary_heading("speed, in times that without")
    theirs, ours = inner_times([["env", setting, BUILD / "bench/giflib_client", *gifs] for setting in LIBGIFS], rounds)
    for job, title in {"lines": "giflib: reading by lines", "slurp": "`DGifSlurp`", "write": "writing by lines"}.items():
        summary(title, theirs[job], ours[job], True)

    (plugins := scratch / "imageformats").mkdir()
    shutil.copy(BUILD / "adapters/qt/libqgifwright.so", plugins)
    theirs, ours = inner_times([["env", f"QT_PLUGIN_PATH={folder}", BUILD / "bench/qt_client", *gifs]
                                for folder in ("", scratch)], rounds)
    summary("`QImageReader`, all frames", theirs["frames"], ours["frames"], True)
    whole_programs(gifs[::3], rounds, scratch)
