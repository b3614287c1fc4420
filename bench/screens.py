"""png2gif on screen recordings, beside ffmpeg's palettegen and paletteuse."""
from collections import defaultdict
from pathlib import Path

import manual
import material
import peers
from measure import PNG2GIF, Command, Figures, detail, mean_ratio, output_of, peak_mib, race, summary, summary_heading

FPS = 20
FULL_HD = 1920, 1080


def speed(videos: list[Path], rounds: int, scratch: Path) -> None:
    """All decode the video and take its full size. ffmpeg has no budget, so both of our times are over its one."""
    ffmpegs = peers.every("ffmpeg")
    outs = {who: scratch / f"{who}.gif" for who in ("plain", "halved", *ffmpegs)}
    figures: Figures = defaultdict(dict)
    for video in videos:
        ours: Command = [PNG2GIF, video, "--fps", str(FPS), "--threads", "2"]
        output_of([*ours, "-o", outs["plain"]])
        half = outs["plain"].stat().st_size // 2
        theirs: list[Command] = [[path, "-y", "-i", video, *peers.palette_filters(FPS), outs[title]] for title, path in ffmpegs.items()]
        times = race([[*ours, "-o", outs["plain"]], [*ours, "--max-size", str(half), "-o", outs["halved"]], *theirs], rounds)
        for (who, out), time in zip(outs.items(), times):
            figures[who][video.name], figures[f"{who} bytes"][video.name] = time.wall, out.stat().st_size
        detail(video.name, *(f"{what} {values[video.name]:.4g}" for what, values in figures.items()))
    summary_heading(f"`png2gif`, on {len(videos)} screen recordings")
    for peer in ffmpegs:
        summary(f"time over {peer}", figures["plain"], figures[peer])
        summary("time, into half our default size", figures["halved"], figures[peer])
        summary("bytes, at default settings", figures["plain bytes"], figures[f"{peer} bytes"])
    manual.headlines["screen-time"] = f"{max(mean_ratio(figures['plain'], figures[peer]) for peer in ffmpegs):.0%}"


def memory(videos: list[Path], scratch: Path) -> None:
    """Each recording is first made one of 1920x1080. Raw frames keep ffmpeg's own memory out of the figure."""
    width, height = FULL_HD
    video, raw = scratch / "full-hd.mp4", scratch / "full-hd.rgba"
    peaks = []
    for path in videos:
        material.ffmpeg("-i", path, "-vf", f"fps={FPS},scale={width}:{height}", "-pix_fmt", "yuv420p", "-preset", "veryfast", video)
        material.ffmpeg("-i", video, "-f", "rawvideo", "-pix_fmt", "rgba", raw)
        peak = peak_mib([PNG2GIF, raw, "--raw", f"{width}x{height}", "--fps", str(FPS), "--threads", "2", "-o", scratch / "full-hd.gif"])
        peaks.append(peak * 2**20 / (width * height))
        detail(path.name, f"{peaks[-1]:.0f} bytes a pixel")
        raw.unlink()
    print(f"\nAt {width}x{height}, their peak memory is {min(peaks):.0f} to {max(peaks):.0f} bytes a pixel, without ffmpeg's.")
