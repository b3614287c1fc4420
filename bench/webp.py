"""Lossy WebP from GIFs, beside libwebp's gif2webp."""
import statistics
from collections import defaultdict
from pathlib import Path

import numpy as np

import pictures
from measure import GIFWRIGHT, Command, Figures, detail, output_of, summary, summary_heading, time_of
from pictures import Gif

QUALITY = "75"


def error_of(webp: Path, original: Gif) -> float:
    """The mean ssimulacra at three moments. It has a small floor, so that exact files have a ratio too."""
    floor = 0.001
    times_ms = [int(share * original.ends_ms[-1]) + 1 for share in (0.35, 0.65, 0.95)]
    wanted = original.pictures_at(times_ms)
    # A WebP of one frame has no time to seek in.
    starts = [["--start", f"{time}ms"] if b"ANIM" in webp.read_bytes()[:64] else [] for time in times_ms]
    shown = [output_of([GIFWRIGHT, "convert", webp, *start, "--background", f"{pictures.BACKDROP:02x}" * 3, "--format", "rgba", "-o", "-"])
             for start in starts]
    size = original.height * original.width * 4
    got = np.array([np.frombuffer(rgba[:size], np.uint8).reshape(original.height, original.width, 4)[..., :3] for rgba in shown])
    return floor + statistics.mean(pictures.scores("ssimulacra", wanted, got))


def report(gifs: list[Path], scratch: Path) -> None:
    out = scratch / "out.webp"
    figures: Figures = defaultdict(dict)
    for gif in gifs:
        exact: Command = [GIFWRIGHT, "convert", gif, "--threads", "1", "-o", out]
        commands: dict[str, Command] = {"exact": exact, "ours": [*exact, "--quality", QUALITY],
                                        "peer": ["gif2webp", "-mixed", "-q", QUALITY, gif, "-o", out]}
        for who, command in commands.items():
            figures[f"{who} time"][gif.name] = time_of(command).cpu
            figures[f"{who} bytes"][gif.name] = out.stat().st_size
            if who != "exact":
                figures[f"{who} error"][gif.name] = error_of(out, Gif(gif))
        detail(gif.name, *(f"{what} {values[gif.name]:.4g}" for what, values in figures.items()))
    summary_heading(f"WebP at quality {QUALITY}, from {len(gifs)} GIFs")
    summary("bytes over `gif2webp -mixed`", figures["ours bytes"], figures["peer bytes"])
    summary("ssimulacra's error over its", figures["ours error"], figures["peer error"])
    summary("processor time over its", figures["ours time"], figures["peer time"])
    summary("bytes over our exact WebP", figures["ours bytes"], figures["exact bytes"])
