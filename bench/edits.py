"""Reversing, cropping and resizing GIFs, beside gifsicle."""
import statistics
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

import peers
import pictures
from measure import GIFWRIGHT, Command, Figures, attempt, detail, figure, heading, mean_ratio, row, time_of
from pictures import Gif, Pictures

MOMENTS = 0.35, 0.65, 0.95  # Of the duration: where results are compared.


def moments_of(gif: Gif) -> list[float]:
    """Frames begin at whole milliseconds, and these times never do, forwards or backwards."""
    return [int(share * gif.ends_ms[-1]) + 0.5 for share in MOMENTS]


class Edit(NamedTuple):
    ours: Command
    theirs: Command
    wanted: Pictures  # What the result must show at the input's moments.


def reverse(gif: Gif) -> Edit:
    return Edit(["--reverse"], [gif.path, "#-1-0"], gif.pictures_at([gif.ends_ms[-1] - time for time in moments_of(gif)]))


def crop_to_middle(gif: Gif) -> Edit:
    left, top, width, height = gif.width // 4, gif.height // 4, (gif.width + 1) // 2, (gif.height + 1) // 2
    return Edit(["--crop", f"{width}x{height}+{left}+{top}"], ["--crop", f"{left},{top}+{width}x{height}", gif.path],
                gif.pictures_at(moments_of(gif))[:, top:top + height, left:left + width])


def exact_edit(title: str, plan: Callable[[Gif], Edit], gifsicle: str, gifs: list[Path], scratch: Path) -> None:
    """Where gifsicle fails or shows other pictures, its bytes mean nothing, so that file is left out."""
    out = scratch / "edited.gif"
    figures: Figures = defaultdict(dict)
    for gif in map(Gif, gifs):
        edit = plan(gif)
        commands: dict[str, Command] = {"ours": [GIFWRIGHT, "edit", gif.path, *edit.ours], "peer": [gifsicle, "-U", *edit.theirs, "-O3"]}
        for who, command in commands.items():
            if (taken := attempt([*command, "-o", out])) and np.array_equal(Gif(out).pictures_at(moments_of(gif)), edit.wanted):
                figures[who][gif.path.name] = out.stat().st_size
                figures[f"{who} cpu"][gif.path.name] = taken.cpu
    detail(title, "ours is not exact on", *(gif.name for gif in gifs if gif.name not in figures["ours"]))
    row(title, figure(mean_ratio(figures["ours"], figures["peer"])), figure(mean_ratio(figures["ours cpu"], figures["peer cpu"])),
        f"exact on {len(figures['ours'])}, gifsicle on {len(figures['peer'])}")


def halving(gifsicle: str, gifs: list[Path], scratch: Path) -> None:
    """Each result is scored against the input's pictures, scaled smoothly to its size."""
    out = scratch / "half.gif"
    figures: Figures = defaultdict(dict)
    for gif in map(Gif, gifs):
        width, times = str((gif.width + 1) // 2), moments_of(gif)
        original = gif.pictures_at(times)
        commands: dict[str, Command] = {"ours": [GIFWRIGHT, "optimize", "--width", width], "peer": [gifsicle, "-w", "-O3", "--resize-width", width]}
        for who, command in commands.items():
            figures[f"{who} cpu"][gif.path.name] = time_of([*command, gif.path, "-o", out]).cpu
            half = Gif(out)
            figures[who][gif.path.name] = out.stat().st_size
            figures[f"{who} error"][gif.path.name] = statistics.mean(pictures.scores(
                "ssimulacra", pictures.scaled(original, half.width, half.height), half.pictures_at(times)))
    as_good = sum(error <= figures["peer error"][name] for name, error in figures["ours error"].items())
    row("half the width", figure(mean_ratio(figures["ours"], figures["peer"])), figure(mean_ratio(figures["ours cpu"], figures["peer cpu"])),
        f"score as well or better on {as_good}")


def report(gifs: list[Path], scratch: Path) -> None:
    *_, (title, gifsicle) = peers.every("gifsicle").items()
    heading(f"on {len(gifs)} GIFs, over {title} `-O3`", "bytes", "processor time", "pictures")
    exact_edit("`--reverse`", reverse, gifsicle, gifs, scratch)
    exact_edit("`--crop`", crop_to_middle, gifsicle, gifs, scratch)
    halving(gifsicle, gifs, scratch)
