"""What png2gif's --max-size, --min-width and --min-fps cost, and how well they choose."""
import re
import statistics
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import numpy as np

import pictures
from measure import PNG2GIF, Command, Time, attempt, detail, figure, heading, row, time_of
from pictures import Gif

BUDGETS = 0.5, 0.25, 0.12  # As shares of the size at default settings.
WIDTH_SHARES = 0.75, 0.56, 0.44, 0.33  # The ladder of fixed widths, below the full one.
MOMENTS = 0.2, 0.45, 0.7, 0.95  # Of the duration: where results are scored.
LEAST_RATE = 8

Found = dict[str, float]  # By the title of its row.


class Video:
    """A video, with the result of one pass over it at default settings."""

    def __init__(self, path: Path, scratch: Path) -> None:
        self.name = path.stem
        self.path, self.out, self.log = path, scratch / "budget.gif", scratch / "budget.log"
        self.program: Command = [PNG2GIF]
        self.convert()
        self.bytes = self.out.stat().st_size
        whole = Gif(self.out)
        self.width, self.height = whole.width, whole.height
        self.widths = [round(share * self.width) for share in WIDTH_SHARES]
        self.times_ms = [share * whole.ends_ms[-1] for share in MOMENTS]
        self.wanted = np.stack([self.source_of(whole, time) for time in self.times_ms])

    def attempt(self, *options: object) -> Time | None:
        return attempt([*self.program, "-v", self.path, "-o", self.out, *map(str, options)], self.log)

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

    def errors_at(self, widths: Iterable[int], budget: int) -> dict[int, float]:
        """By width, for those that can meet the budget."""
        return {width: self.error() for width in widths if self.attempt("--max-size", budget, "--width", width)}

    def quality(self) -> str:
        """The one that the latest run's closing line names."""
        found = re.search(r"quality (\d+(?:\.\d+)?)", self.log.read_text())
        return found[1] if found else "100"


def fixed_size(video: Video, budget: int, errors: dict[int, float]) -> Found:
    """For --max-size alone. Adds the full width to `errors`."""
    if not (taken := video.attempt("--max-size", budget)):
        return {}
    share, quality = video.out.stat().st_size / budget, video.quality()
    errors[video.width] = video.error()
    return {"`--max-size`: share of it used": share,
            "time over one pass at the chosen quality": taken.cpu / video.convert("--quality", quality).cpu}


def chosen_size(video: Video, budget: int, errors: dict[int, float]) -> Found:
    errors |= video.errors_at(video.widths, budget)
    if not errors or min(errors.values()) == 0:
        return {}
    video.convert("--max-size", budget, "--min-width", video.widths[-1])
    detail(video.name, f"chose width {Gif(video.out).width}", {width: round(error, 4) for width, error in errors.items()})
    kind = "screens" if "screen" in video.name else "live video"
    return {f"`--min-width` on {kind}: error over the best of five widths": video.error() / min(errors.values())}


def all_freedoms(video: Video, budget: int) -> Found:
    if not (taken := video.attempt("--max-size", budget, "--min-width", video.widths[-1], "--min-fps", LEAST_RATE)):
        return {}
    lowered = re.search(r"to (\d+(?:\.\d+)?) fps", video.log.read_text())
    plain = video.convert("--width", Gif(video.out).width, "--quality", video.quality(), *(["--fps", lowered[1]] if lowered else []))
    decoding = time_of(["ffmpeg", "-i", video.path, "-pix_fmt", "rgba", "-f", "null", "-"])
    return {"`--min-fps` too: time less one decoding, over one pass": max(taken.cpu - decoding.cpu, 0.001) / plain.cpu}


def roomy(video: Video) -> Found:
    best = video.convert("--quality", 100)
    return {"time where quality 100 fits": video.convert("--max-size", round(1.5 * video.out.stat().st_size)).cpu / best.cpu}


def report(videos: list[Path], scratch: Path) -> None:
    results: list[Found] = []
    for path in videos:
        video = Video(path, scratch)
        for share in BUDGETS:
            budget = round(share * video.bytes)
            errors: dict[int, float] = {}
            results.append(fixed_size(video, budget, errors) | chosen_size(video, budget, errors) | all_freedoms(video, budget))
            detail(video.name, share, *map(figure, results[-1].values()))
        results.append(roomy(video))
        detail(video.name, "roomy", *map(figure, results[-1].values()))
    rows: defaultdict[str, list[float]] = defaultdict(list)
    for found in results:
        for title, value in found.items():
            rows[title].append(value)
    heading(f"budgets on {len(videos)} videos", "cases", "least", "mean", "most")
    for title, values in rows.items():
        row(title, len(values), *map(figure, (min(values), statistics.geometric_mean(values), max(values))))
