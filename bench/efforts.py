"""What png2gif's --effort and --threads give."""
from collections import defaultdict
from pathlib import Path

import material
import pictures
from measure import PNG2GIF, Command, Figures, detail, figure, heading, mean_ratio, race, row, summary, summary_heading
from quality import OUR_LADDER, Source, front, size_ratio

EFFORTS = "default", "fast", "max"


def efforts(clips: list[Path], rounds: int, scratch: Path) -> None:
    """Times are taken on raw frames, so that they are the encoder's."""
    raw = scratch / "frames.rgba"
    figures: Figures = defaultdict(dict)
    for clip in clips:
        source = Source(clip, scratch)
        material.ffmpeg("-i", clip, "-fps_mode", "passthrough", "-f", "rawvideo", "-pix_fmt", "rgba", raw)
        size = "{}x{}".format(*pictures.size_of(clip))
        commands: list[Command] = [[PNG2GIF, raw, "--raw", size, "--fps", "20", "--threads", "1", "--effort", effort,
                                    "-o", scratch / f"{effort}.gif"] for effort in EFFORTS]
        usual = source.points(OUR_LADDER)
        for effort, time in zip(EFFORTS, race(commands, rounds)):
            points = usual if effort == "default" else source.points([f"{recipe} --effort {effort}" for recipe in OUR_LADDER])
            figures[f"{effort} cpu"][clip.name] = time.cpu
            for metric in pictures.METRICS:
                figures[f"{effort} {metric}"][clip.name] = size_ratio(front(points, metric), front(usual, metric))
    heading("over the default effort, on clips", "processor time", *(f"bytes at equal {metric}" for metric in pictures.METRICS))
    for effort in EFFORTS[1:]:
        row(f"`{effort}`", *(figure(mean_ratio(figures[f"{effort} {what}"], figures[f"default {what}"])) for what in ("cpu", *pictures.METRICS)))


def threads(videos: list[Path], rounds: int, scratch: Path) -> None:
    """The frames are decoded beforehand, since ffmpeg would take a part of the cores."""
    raw = scratch / "frames.rgba"
    times: Figures = defaultdict(dict)
    for video in videos:
        material.ffmpeg("-i", video, "-vf", "fps=25", "-f", "rawvideo", "-pix_fmt", "rgba", raw)
        size = "{}x{}".format(*pictures.size_of(video))
        command: Command = [PNG2GIF, raw, "--raw", size, "--fps", "25", "-o", scratch / "threads.gif", "--threads"]
        one, two = race([[*command, "1"], [*command, "2"]], rounds)
        times["one"][video.name], times["two"][video.name] = one.wall, two.wall
        detail(video.name, size, f"{4e9 * one.wall / raw.stat().st_size:.0f} ns a pixel on one thread", f"gain {one.wall / two.wall:.2f}")
    raw.unlink()
    summary_heading(f"`png2gif`, on the raw frames of {len(videos)} videos")
    summary("gain from a second thread", times["one"], times["two"], True)
