"""png2gif on screen recordings, beside ffmpeg's palettegen and paletteuse."""
from collections import defaultdict
from pathlib import Path

import material
from budget import start_of
from measure import PNG2GIF, Command, figure, heading, output_of, peak_mib, race, row, summary, summary_heading

FPS = 20
FULL_HD = 1920, 1080


def speed(videos: list[Path], seconds: float, rounds: int, scratch: Path) -> None:
    """Both decode the video and take its full size. ffmpeg has no budget, so both of our times are over its one."""
    plain, halved, theirs = (scratch / f"{name}.gif" for name in ("plain", "halved", "theirs"))
    palette = f"fps={FPS},split[a][b];[a]palettegen[p];[b][p]paletteuse"
    figures: defaultdict[str, dict[str, float]] = defaultdict(dict)
    heading("over palettegen and paletteuse", "time", "time, into half the bytes", "share of that used", "bytes")
    for video in videos:
        start = start_of(video, seconds, scratch)
        ours: Command = [PNG2GIF, start, "--fps", str(FPS), "--threads", "2"]
        output_of([*ours, "-o", plain])
        half = plain.stat().st_size // 2
        times = race([[*ours, "-o", plain], [*ours, "--max-size", str(half), "-o", halved],
                      ["ffmpeg", "-y", "-i", start, "-filter_complex", palette, theirs]], rounds)
        for name, time in zip(("plain", "halved", "peer"), times):
            figures[name][video.name], figures[f"{name} cpu"][video.name] = time
        row(video.stem, *(figure(time.wall / times[2].wall) for time in times[:2]),
            f"{halved.stat().st_size / half:.3f}", figure(plain.stat().st_size / theirs.stat().st_size))
    summary_heading("screen recordings, over ffmpeg")
    for name, title in ("plain", "at default settings"), ("halved", "into half the bytes"):
        summary(f"time, {title}", figures[name], figures["peer"])
        summary(f"processor time, {title}", figures[f"{name} cpu"], figures["peer cpu"])


def memory(videos: list[Path], seconds: float, scratch: Path) -> None:
    """Each recording is first made one of 1920x1080. Raw frames keep ffmpeg's own memory out of the figure."""
    heading("peak memory at 1920x1080", "MiB", "bytes a pixel")
    width, height = FULL_HD
    video, raw = scratch / "full-hd.mp4", scratch / "full-hd.rgba"
    for path in videos:
        material.ffmpeg("-i", path, "-t", str(seconds), "-an", "-vf", f"fps={FPS},scale={width}:{height}",
                        "-pix_fmt", "yuv420p", "-preset", "veryfast", video)
        material.ffmpeg("-i", video, "-f", "rawvideo", "-pix_fmt", "rgba", raw)
        peak = peak_mib([PNG2GIF, raw, "--raw", f"{width}x{height}", "--fps", str(FPS), "--threads", "2",
                         "-o", scratch / "full-hd.gif"])
        row(path.stem, f"{peak:.0f}", f"{peak * 2**20 / (width * height):.0f}")
        raw.unlink()
