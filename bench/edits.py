"""Reversing, cropping and resizing GIFs, beside gifsicle."""
import statistics
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

import material
import pictures
from measure import GIFWRIGHT, Command, attempt, figure, heading, output_of, peak_mib, race, row, summary, summary_heading
from pictures import Gif, Pictures
from programs import Figures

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


def exact_edit(title: str, plan: Callable[[Gif], Edit], gifs: list[Path], scratch: Path) -> None:
    """Where gifsicle fails or shows other pictures, its bytes mean nothing, so that file is left out."""
    out = scratch / "edited.gif"
    figures: Figures = defaultdict(dict)
    for gif in map(Gif, gifs):
        edit = plan(gif)
        commands: dict[str, Command] = {"ours": [GIFWRIGHT, "edit", gif.path, *edit.ours], "peer": ["gifsicle", "-U", *edit.theirs, "-O3"]}
        for who, command in commands.items():
            if (taken := attempt([*command, "-o", out])) and np.array_equal(Gif(out).pictures_at(moments_of(gif)), edit.wanted):
                figures[who][gif.path.name] = out.stat().st_size
                figures[f"{who} cpu"][gif.path.name] = taken.cpu
    print(f"\n{title}: of {len(gifs)} files, ours shows the right pictures on {len(figures['ours'])}, "
          f"and gifsicle on {len(figures['peer'])}.")
    if others := [gif.name for gif in gifs if gif.name not in figures["ours"]]:
        print("Ours does not on", ", ".join(others))
    summary_heading(f"{title}, over `gifsicle -U -O3`")
    summary("bytes", figures["ours"], figures["peer"])
    summary("processor time", figures["ours cpu"], figures["peer cpu"])


def exact_edits(gifs: list[Path], scratch: Path) -> None:
    exact_edit("`edit --reverse`", reverse, gifs, scratch)
    exact_edit("`edit --crop`", crop_to_middle, gifs, scratch)


def reversing(rounds: int, scratch: Path) -> None:
    """Each frame builds on the one before, and 200 of them are already more than is kept in memory."""
    gif = scratch / "forwards.gif"
    command: Command = [GIFWRIGHT, "edit", "--reverse", gif, "-o", scratch / "backwards.gif"]
    one_table = "split[a][b];[a]trim=end=1,palettegen[p];[b][p]paletteuse=dither=none"
    lengths = []
    for frames in 200, 2000:
        material.ffmpeg("-filter_complex", f"testsrc2=s=480x270,{one_table}", "-frames:v", str(frames), gif)
        file_mib, peak = gif.stat().st_size / 2**20, peak_mib(command)
        lengths.append((file_mib, peak, peak - file_mib, race([command], rounds)[0].cpu))
    heading("`edit --reverse`", "200 frames", "2,000 frames", "ratio")
    for title, few, many in zip(("the file, MiB", "peak memory, MiB", "beyond the file, MiB", "processor time, s"), *lengths):
        row(title, f"{few:.1f}", f"{many:.1f}", figure(many / few))


def resizing(gifs: list[Path], scratch: Path) -> None:
    """To half the width. Each result is scored against the input's pictures, scaled smoothly to its size."""
    out = scratch / "half.gif"
    sizes: Figures = defaultdict(dict)
    errors: Figures = defaultdict(dict)
    for gif in map(Gif, gifs):
        width, times = str((gif.width + 1) // 2), moments_of(gif)
        original = gif.pictures_at(times)
        sizes["input"][gif.path.name] = gif.path.stat().st_size
        commands: dict[str, Command] = {"ours": [GIFWRIGHT, "optimize", "--width", width], "peer": ["gifsicle", "-w", "-O3", "--resize-width", width]}
        for who, command in commands.items():
            output_of([*command, gif.path, "-o", out])
            half = Gif(out)
            sizes[who][gif.path.name] = out.stat().st_size
            errors[who][gif.path.name] = statistics.mean(pictures.scores(
                "ssimulacra", pictures.scaled(original, half.width, half.height), half.pictures_at(times)))
    summary_heading("`optimize` to half the width")
    summary("bytes, over those of `gifsicle -O3 --resize-width`", sizes["ours"], sizes["peer"])
    summary("ssimulacra, over gifsicle's", errors["ours"], errors["peer"])
    summary("bytes, over the input's", sizes["ours"], sizes["input"])
    smaller = {name for name, size in sizes["ours"].items() if size < sizes["peer"][name]}
    as_good = {name for name, error in errors["ours"].items() if error <= errors["peer"][name]}
    print(f"\nOf {len(gifs)} files, ours is smaller on {len(smaller)}, scores as well or better on {len(as_good)}, "
          f"and both on {len(smaller & as_good)}.")
