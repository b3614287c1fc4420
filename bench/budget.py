"""What png2gif's --max-size, --min-width and --min-fps cost, and how well they choose."""
import math
import re
import statistics
from collections.abc import Sequence
from pathlib import Path

import numpy as np

import material
import pictures
from measure import PNG2GIF, Time, attempt, figure, heading, output_of, race, row, time_of
from pictures import Gif

WIDTH_SHARES = 0.75, 0.56, 0.44, 0.33  # The ladder of fixed widths, below the full one.
MOMENTS = 0.2, 0.45, 0.7, 0.95  # Of the duration: where results are scored.
LEAST_RATE = 8
MAX_RATE = 30  # Above it, png2gif divides a video's rate by a whole number.


def start_of(video: Path, seconds: float, scratch: Path) -> Path:
    material.ffmpeg("-i", video, "-t", str(seconds), "-an", "-c", "copy", start := scratch / f"start{video.suffix}")
    return start


class Video:
    """The start of a video, with the time and result of one pass over it at default settings."""

    def __init__(self, path: Path, seconds: float, scratch: Path) -> None:
        self.name = path.stem
        self.path, self.out, self.log = start_of(path, seconds, scratch), scratch / "budget.gif", scratch / "budget.log"
        self.one_pass = self.convert()
        self.bytes = self.out.stat().st_size
        whole = Gif(self.out)
        self.width, self.height = whole.width, whole.height
        self.times_ms = [share * whole.ends_ms[-1] for share in MOMENTS]
        self.wanted = np.stack([self.source_of(whole, time) for time in self.times_ms])

    def attempt(self, *options: object) -> Time | None:
        return attempt([PNG2GIF, "-v", self.path, "-o", self.out, *map(str, options)], self.log)

    def convert(self, *options: object) -> Time:
        if taken := self.attempt(*options):
            return taken
        raise SystemExit(f"{self.name}: {self.log.read_text()}")

    def source_of(self, gif: Gif, time_ms: float) -> pictures.Pictures:
        """A GIF's times are rounded, so it is the likest of the video's frames around that time."""
        around = f"fps=60,trim=start={max(time_ms - 120, 0):.0f}ms:end={time_ms + 120:.0f}ms"
        frames = pictures.by_ffmpeg(["-i", self.path], self.width, self.height, around)
        shown = gif.pictures_at([time_ms])[0].astype(np.int16)
        likest: pictures.Pictures = frames[np.argmin([np.abs(shown - frame).mean() for frame in frames])]
        return likest

    def error(self) -> float:
        """Of the latest result, scaled back to the source's size."""
        got = pictures.scaled(Gif(self.out).pictures_at(self.times_ms), self.width, self.height)
        return statistics.mean(pictures.scores("ssimulacra", self.wanted, got))

    def quality(self) -> str | None:
        """The one that the latest run's closing line names."""
        found = re.search(r"quality (\d+(?:\.\d+)?)", self.log.read_text())
        return found[1] if found else None


def fixed_size(video: Video, budget: int, errors: dict[int, float]) -> list[str]:
    """Table cells for --max-size alone. Adds the full width to `errors`."""
    if not (taken := video.attempt("--max-size", budget)):
        return ["does not fit", "", ""]
    share, quality = video.out.stat().st_size / budget, video.quality()
    errors[video.width] = video.error()
    if quality is None:
        return ["not named", f"{share:.3f}", ""]
    return [quality, f"{share:.3f}", f"{taken.cpu / video.convert('--quality', quality).cpu:.2f}"]


def chosen_size(video: Video, budget: int, errors: dict[int, float]) -> list[str]:
    """Table cells for --min-width."""
    widths = [round(share * video.width) for share in WIDTH_SHARES]
    for width in widths:
        if video.attempt("--max-size", budget, "--width", width):
            errors[width] = video.error()
    if not errors:
        return ["does not fit", "", "", "", ""]
    best = min(errors, key=lambda width: errors[width])
    taken = video.convert("--max-size", budget, "--min-width", widths[-1])
    return [str(Gif(video.out).width), str(best), f"{video.out.stat().st_size / budget:.3f}",
            f"{video.error() / errors[best]:.3f}" if errors[best] > 0 else "exact", f"{taken.cpu / video.one_pass.cpu:.2f}"]


def all_freedoms(video: Video, budget: int) -> list[str]:
    """Table cells for --min-width with --min-fps."""
    least_width = round(WIDTH_SHARES[-1] * video.width)
    if not (taken := video.attempt("--max-size", budget, "--min-width", least_width, "--min-fps", LEAST_RATE)):
        return ["does not fit", "", ""]
    width, share, quality = Gif(video.out).width, video.out.stat().st_size / budget, video.quality() or "100"
    lowered = re.search(r"to (\d+(?:\.\d+)?) fps", video.log.read_text())
    plain = video.convert("--width", width, "--quality", quality, *(["--fps", lowered[1]] if lowered else []))
    decoding = time_of(["ffmpeg", "-i", video.path, "-pix_fmt", "rgba", "-f", "null", "-"])
    return [f"{width}, {lowered[1] if lowered else 'all'}, {quality}", f"{share:.3f}", f"{(taken.cpu - decoding.cpu) / plain.cpu:.2f}"]


def beside_ffmpeg(videos: list[Path], seconds: float, rounds: int, scratch: Path) -> None:
    """ffmpeg has no budget. It gets the frame rate that png2gif takes, so that both convert as many pixels."""
    heading("video into 8 MB, over palettegen and paletteuse", "time", "processor time", "MB", "ffmpeg's MB")
    ours, theirs = scratch / "ours.gif", scratch / "theirs.gif"
    for path in videos:
        start = start_of(path, seconds, scratch)
        rate = pictures.rate_of(start)
        palette = f"fps={rate / math.ceil(rate / MAX_RATE)},split[a][b];[a]palettegen[p];[b][p]paletteuse"
        mine, peer = race([[PNG2GIF, start, "--max-size", "8M", "-o", ours],
                           ["ffmpeg", "-y", "-i", start, "-filter_complex", palette, theirs]], rounds)
        row(path.stem, figure(mine.wall / peer.wall), figure(mine.cpu / peer.cpu),
            *(f"{gif.stat().st_size / 1e6:.2f}" for gif in (ours, theirs)))


def report(videos: list[Path], seconds: float, shares: Sequence[float], with_widths: bool, scratch: Path) -> None:
    if with_widths and b"--min-fps" not in output_of([PNG2GIF, "--manual", "bash"]):
        print("\n--min-width and --min-fps are left out: this png2gif lacks one.")
        with_widths = False
    titles = ["video", "budget", "`--max-size`: quality", "share used", "time over one pass at that quality"]
    if with_widths:
        titles += ["`--min-width`: width", "best fixed width", "share used", "error over the best's", "time over one pass at full size",
                   "with `--min-fps`: width, rate, quality", "share used", "time less one decoding, over one pass at those"]
    heading(*titles)
    for path in videos:
        video = Video(path, seconds, scratch)
        for share in shares:
            budget = round(share * video.bytes)
            errors: dict[int, float] = {}
            cells = fixed_size(video, budget, errors)
            if with_widths:
                cells += chosen_size(video, budget, errors) + all_freedoms(video, budget)
            row(video.name, f"{budget / 1000:.0f} kB", *cells)
        best = video.convert("--quality", 100)
        roomy = round(1.5 * video.out.stat().st_size)
        taken = video.convert("--max-size", roomy)
        row(video.name, f"{roomy / 1000:.0f} kB", video.quality() or 100, f"{video.out.stat().st_size / roomy:.3f}",
            f"{taken.cpu / best.cpu:.2f}", *[""] * (len(titles) - 5))
