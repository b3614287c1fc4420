"""Bytes at equal quality, as ssimulacra scores it."""
import bisect
import itertools
import json
import math
import statistics
from collections.abc import Iterable
from pathlib import Path

import charts
import material
from measure import GIF2PNG, GIFWRIGHT, PNG2GIF, Command, output_of, summary

Curve = list[tuple[float, float]]  # Error and bytes.
SHARES = (0.35, 0.65, 0.95)  # Of the duration: the moments that are scored.


def stills_of(gif: Path, stem: Path) -> list[Path]:
    info = json.loads(output_of([GIFWRIGHT, "info", "--json", gif]))
    ends = list(itertools.accumulate(frame["played_delay_ms"] for frame in info["frames"]))
    stills = [Path(f"{stem}{share}.png") for share in SHARES]
    for share, still in zip(SHARES, stills):
        frame = bisect.bisect(ends, share * ends[-1] + 1)
        output_of([GIF2PNG, gif, "--frames", str(frame), "-b", "888", "--effort", "fast", "-o", still])
    return stills


def curve(commands: Iterable[Command], out: Path, wanted: list[Path]) -> Curve:
    """The points that no other beats in both error and bytes, by rising error."""
    points: Curve = []
    for command in commands:
        output_of(command)
        pairs = zip(wanted, stills_of(out, out.with_name("got")))
        error = statistics.mean(float(output_of(["ssimulacra_main", *pair]).split()[0]) for pair in pairs)
        points.append((max(error, 1e-4), out.stat().st_size))
    return sorted(p for p in set(points) if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points))


def bytes_at(points: Curve, error: float) -> float:
    """Between two points it interpolates in logarithms. Beyond the last, nothing more is gained."""
    for (low, large), (high, small) in itertools.pairwise(points):
        if error < high:
            return math.exp(math.log(large) + math.log(small / large) * math.log(error / low) / math.log(high / low))
    return points[-1][1]


def lossy_optimizing(gifs: list[Path], scratch: Path) -> None:
    out = scratch / "lossy.gif"
    ours: dict[str, float] = {}
    theirs: dict[str, float] = {}
    for gif in gifs:
        wanted = stills_of(gif, scratch / "wanted")
        peer = curve((["gifsicle", "-w", "-O3", f"--lossy={n}", gif, "-o", out] for n in (30, 80, 200)), out, wanted)
        mine = curve(([GIFWRIGHT, "optimize", "--quality", str(n), gif, "-o", out] for n in (100, 95, 85, 65, 40, 15)), out, wanted)
        ours[gif.name] = statistics.geometric_mean(bytes_at(mine, error) for error, _ in peer)
        theirs[gif.name] = statistics.geometric_mean(size for _, size in peer)
    print(f"| optimize --quality, over gifsicle -O3 --lossy | {summary(ours, theirs, False)} |")


def plot(scratch: Path, chart: Path) -> None:
    (folder := scratch / "plot").mkdir()
    frames = material.unpack(material.make_clips(folder)[1], folder)
    wanted = [frames[int(share * len(frames))] for share in SHARES]
    out = scratch / "plot.gif"
    charts.curves(chart, "Size against error: 40 frames of a fractal zoom", {
        "png2gif": curve(([PNG2GIF, "--fps", "20", "--quality", str(n), "-o", out, *frames]
                          for n in (20, 35, 50, 65, 80, 90, 100)), out, wanted),
        "gifski": curve((["gifski", "-q", "-r", "20", "-W", "4000", "-Q", str(n), "-o", out, *frames]
                         for n in (30, 50, 65, 80, 90, 100)), out, wanted)})
