"""What png2gif's --effort and --threads give."""
import statistics
from collections import defaultdict
from pathlib import Path

import material
import pictures
from measure import PNG2GIF, Command, figure, heading, race, row, summary, summary_heading
from quality import OUR_LADDER, Source, front, size_ratio

EFFORTS = "default", "fast", "max"


def efforts(clips: list[Path], rounds: int, scratch: Path) -> None:
    """Times are taken on raw frames, so that they are the encoder's."""
    raw = scratch / "frames.rgba"
    figures: defaultdict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for clip in clips:
        source = Source(clip, scratch)
        material.ffmpeg("-i", clip, "-fps_mode", "passthrough", "-f", "rawvideo", "-pix_fmt", "rgba", raw)
        size = "{}x{}".format(*pictures.size_of(clip))
        commands: list[Command] = [[PNG2GIF, raw, "--raw", size, "--fps", "20", "--threads", "1", "--effort", effort,
                                    "-o", scratch / f"{effort}.gif"] for effort in EFFORTS]
        usual = source.points(OUR_LADDER)
        for effort, time in zip(EFFORTS, race(commands, rounds)):
            points = usual if effort == "default" else source.points([f"{recipe} --effort {effort}" for recipe in OUR_LADDER])
            figures[effort, "processor time"][clip.name] = time.cpu
            figures[effort, "bytes at default quality"][clip.name] = (scratch / f"{effort}.gif").stat().st_size
            for metric in pictures.METRICS:
                figures[effort, f"bytes at equal {metric}"][clip.name] = size_ratio(front(points, metric), front(usual, metric))
    summary_heading("over the default effort")
    for (effort, what), values in figures.items():
        if effort != "default":
            summary(f"`--effort {effort}`: {what}", values, figures["default", what])


def threads(videos: list[Path], seconds: float, rounds: int, scratch: Path) -> None:
    """The frames are decoded beforehand, since ffmpeg would take a part of the cores.

    The serial share is Amdahl's, from the gain. That blames it for all that two threads lose.
    """
    heading("`png2gif` on raw frames", "size", "ns a pixel on one thread", "gain from a second", "serial share")
    raw = scratch / "frames.rgba"
    gains = []
    for video in videos:
        material.ffmpeg("-i", video, "-t", str(seconds), "-vf", "fps=25", "-f", "rawvideo", "-pix_fmt", "rgba", raw)
        size = "{}x{}".format(*pictures.size_of(video))
        command: Command = [PNG2GIF, raw, "--raw", size, "--fps", "25", "-o", scratch / "threads.gif", "--threads"]
        one, two = race([[*command, "1"], [*command, "2"]], rounds)
        gains.append(gain := one.wall / two.wall)
        row(video.stem, size, f"{4e9 * one.wall / raw.stat().st_size:.0f}", figure(gain), f"{2 / gain - 1:.0%}")
    row("geometric mean", "", "", figure(statistics.geometric_mean(gains)), "")
    raw.unlink()
