"""Unchanged programs on giflib and on Qt's own GIF handler, and then on ours."""
import shutil
from collections import defaultdict
from pathlib import Path

from measure import BUILD, Command, attempt, output_of, summary, summary_heading

Times = defaultdict[str, dict[str, float]]


def inner_times(commands: list[Command], rounds: int) -> list[Times]:
    """The least that each command reports for each job and file, when they take turns."""
    least: list[Times] = [defaultdict(dict) for _ in commands]
    for _ in range(rounds):
        for command, times in zip(commands, least):
            for line in output_of(command).decode().splitlines():
                job, seconds, name = line.split(" ", 2)
                times[job][name] = min(float(seconds), times[job].get(name, float("inf")))
    return least


def whole_program(title: str, program: Command, settings: list[str], gifs: list[Path], rounds: int, scratch: Path) -> None:
    """Files that the program refuses are left out."""
    theirs: dict[str, float] = {}
    ours: dict[str, float] = {}
    for gif in gifs:
        words = [gif if word == "IN" else scratch / word if str(word).startswith("out.") else word for word in program]
        for _ in range(rounds):
            for setting, times in zip(settings, (theirs, ours)):
                if taken := attempt(["env", setting, *words]):
                    times[gif.name] = min(taken.cpu, times.get(gif.name, taken.cpu))
    summary(title, theirs, ours, True)


def report(gifs: list[Path], rounds: int, scratch: Path) -> None:
    libgifs = ["LD_LIBRARY_PATH=", f"LD_LIBRARY_PATH={BUILD / 'adapters/giflib'}"]
    summary_heading("speed with our libgif, in times that with giflib")
    theirs, ours = inner_times([["env", setting, BUILD / "bench/giflib_client", *gifs] for setting in libgifs], rounds)
    for job, title in {"lines": "reading by lines", "slurp": "`DGifSlurp`", "write": "writing by lines"}.items():
        summary(title, theirs[job], ours[job], True)
    whole_program("imlib2: `imlib2_conv` to BMP", ["imlib2_conv", "IN", "out.bmp"], libgifs, gifs, rounds, scratch)
    whole_program("Leptonica: `convertformat` to BMP", ["convertformat", "IN", "out.bmp"], libgifs, gifs, rounds, scratch)
    whole_program("Leptonica: `convertformat` to GIF", ["convertformat", "IN", "out.gif"], libgifs, gifs, rounds, scratch)

    (plugins := scratch / "imageformats").mkdir()
    shutil.copy(BUILD / "adapters/qt/libqgifwright.so", plugins)
    summary_heading("speed with our plug-in, in times that with Qt's")
    theirs, ours = inner_times([["env", f"QT_PLUGIN_PATH={folder}", BUILD / "bench/qt_client", *gifs]
                                for folder in ("", scratch)], rounds)
    summary("`QImageReader`, all frames", theirs["frames"], ours["frames"], True)
