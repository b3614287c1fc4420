"""How good GIFs look for their bytes, beside those of other converters."""
import hashlib
import itertools
import json
import math
import os
import shlex
import shutil
import statistics
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import numpy as np

import charts
import manual
import material
import peers
import pictures
from measure import GIFWRIGHT, PNG2GIF, ROOT, Command, detail, heading, mean_ratio, output_of, row
from pictures import METRICS, Gif, Pictures

Point = dict[str, float]  # "bytes", and the error by each metric.
Curve = list[tuple[float, float]]  # Error and bytes, by rising error.
FRAME_MS = 50
SAMPLES = 4
KNOWN_POINTS = ROOT / "build/bench-peers"

# Each recipe turns the files 001.png, 002.png and so on into "$1".
OUR_PROGRAM = shlex.quote(str(PNG2GIF))
OURS = OUR_PROGRAM + ' --fps 20 {} -o "$1" [0-9]*.png'
GIFSKI = 'gifski -q -r 20 -W 4000 {} -o "$1" [0-9]*.png'
FFMPEG = ("ffmpeg -v error -y -framerate 20 -i %03d.png -filter_complex "
          "'split[a][b];[a]palettegen=max_colors={}[p];[b][p]paletteuse=dither={}' \"$1\"")
PNGQUANT = 'pngquant {} {} - < 001.png | ffmpeg -v error -y -i - "$1"'
GIFSICLE = ' && gifsicle -w -b -O3 --lossy={} "$1"'
OUR_LADDER = [OURS.format(f"--quality {n}") for n in (20, 35, 50, 65, 80, 90, 100)]
GIFSKI_LADDER = [GIFSKI.format(f"-Q {n}") for n in (30, 50, 65, 80, 90, 100)]
FFMPEG_LADDER = [(FFMPEG + GIFSICLE).format(*rung) for rung in (
    (256, "sierra2_4a", 0), (256, "sierra2_4a", 30), (256, "none", 0), (256, "none", 30), (256, "none", 80),
    (128, "bayer:bayer_scale=4", 30), (64, "none", 30), (32, "none", 80))]
PNGQUANT_LADDER = [(PNGQUANT + GIFSICLE).format(*rung) for rung in (
    ("", 256, 0), ("", 256, 20), ("", 256, 60), ("--nofs", 256, 0), ("--nofs", 256, 30), ("", 128, 20),
    ("--nofs", 128, 0), ("", 64, 20), ("--nofs", 64, 0), ("--nofs", 32, 0))]


@cache
def fingerprint() -> bytes:
    """Of all that a peer's result depends on, apart from its recipe and source."""
    programs = (shutil.which(name) for name in ("gifski", "ffmpeg", "gifsicle", "pngquant", "ssimulacra_main"))
    files = [*(Path(path) for path in programs if path), Path(__file__), Path(pictures.__file__), Path(material.__file__)]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).digest()


class Source:
    """A clip or still, unpacked to PNG files at 20 frames a second."""

    def __init__(self, path: Path, scratch: Path) -> None:
        self.path = path
        first = material.unpack(path, scratch)[0]
        self.folder = first.parent
        self.frames = pictures.by_ffmpeg(["-i", str(self.folder).replace("%", "%%") + "/%03d.png"], *pictures.size_of(first))
        self.sampled = sorted({(len(self.frames) - 1) * (n + 1) // SAMPLES for n in range(SAMPLES)})

    def convert(self, recipe: str, numbers: Sequence[int]) -> tuple[int, Pictures]:
        """The GIF's bytes, and what it shows in the middle of these frames of the source."""
        with tempfile.TemporaryDirectory() as folder:
            output_of(["bash", "-o", "pipefail", "-c", recipe, "-", out := Path(folder, "out.gif")], self.folder)
            return out.stat().st_size, Gif(out).pictures_at([(n + 0.5) * FRAME_MS for n in numbers])

    def point(self, recipe: str) -> Point:
        size, got = self.convert(recipe, self.sampled)
        return {"bytes": size} | {metric: statistics.mean(pictures.scores(metric, self.frames[self.sampled], got))
                                  for metric in METRICS}

    def peer_point(self, recipe: str) -> Point:
        """The peers take most of the time and seldom change, so their points are kept."""
        file = KNOWN_POINTS / hashlib.sha256(fingerprint() + recipe.encode() + self.path.read_bytes()).hexdigest()
        if not file.exists():
            KNOWN_POINTS.mkdir(parents=True, exist_ok=True)
            file.write_text(json.dumps(self.point(recipe)))
        point: Point = json.loads(file.read_text())
        return point

    def points(self, ladder: Sequence[str]) -> list[Point]:
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(pool.map(self.point if ladder[0].startswith(OUR_PROGRAM) else self.peer_point, ladder))


def front(points: Iterable[Point], metric: str) -> Curve:
    """The points that no other beats in both error and bytes."""
    curve: Curve = []
    for error, size in sorted((point[metric], point["bytes"]) for point in points):
        if not curve or size < curve[-1][1]:
            curve.append((error, size))
    return curve


def bytes_at(curve: Curve, error: float) -> float:
    """Interpolates in logarithms. An exact result has none, so its bytes hold up to the next point."""
    for (low, large), (high, small) in itertools.pairwise(curve):
        if error < high:
            return large * math.pow(small / large, math.log(error / low) / math.log(high / low)) if low > 0 else large
    return curve[-1][1]


def size_ratio(ours: Curve, theirs: Curve) -> float:
    """The geometric mean over the errors between the peer's lossy points, as far down as we reach."""
    low = max(ours[0][0], next((error for error, _ in theirs if error > 0), 0))
    high = max(low, theirs[-1][0])
    errors = [low * math.pow(high / low, n / 49) for n in range(50)] if low > 0 else [0]
    return statistics.geometric_mean(bytes_at(ours, error) / bytes_at(theirs, error) for error in errors)


def equal_quality(paths: list[Path], ladders: dict[str, list[str]], scratch: Path) -> dict[str, dict[str, list[float]]]:
    """Each source's ratio, by what ours is compared with, and by metric."""
    ratios: defaultdict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for path in paths:
        source = Source(path, scratch)
        ours = source.points(OUR_LADDER)
        theirs = {peer: source.points(ladder) for peer, ladder in ladders.items()}
        theirs["the best peer"] = [point for points in theirs.values() for point in points]
        for metric in METRICS:
            for peer, points in theirs.items():
                ratios[peer][metric].append(size_ratio(front(ours, metric), front(points, metric)))
            detail(path.name, metric, *(f"{peer} {ratios[peer][metric][-1]:.3f}" for peer in theirs))
    return ratios


def sizes(clips: list[Path], screens: list[Path], stills: list[Path], scratch: Path) -> None:
    moving = {"gifski": GIFSKI_LADDER, "ffmpeg": FFMPEG_LADDER}
    heading("bytes at equal score, and the worst source's", *METRICS)
    for kind, paths, ladders in ("clips", clips, moving), ("screens", screens, moving), ("stills", stills, {"pngquant": PNGQUANT_LADDER}):
        ratios = equal_quality(paths, ladders, scratch)
        for peer in "gifski", "the best peer":
            if peer in ratios:
                row(f"{len(paths)} {kind}, over {peer}",
                    *(f"{statistics.geometric_mean(values):.2f} ({max(values):.2f})" for values in ratios[peer].values()))
        if "gifski" in ratios:
            manual.headlines[f"{kind}-bytes"] = f"{max(map(statistics.geometric_mean, ratios['gifski'].values())):.0%}"


def flaws(kinds: dict[str, list[Path]], scratch: Path) -> None:
    """What a mean score forgives."""
    recipes = {"png2gif": OURS.format(""), "gifski": GIFSKI.format(""), "ffmpeg": FFMPEG.format(256, "sierra2_4a")}

    def measure(source: Source, recipe: str) -> list[float]:
        size, got = source.convert(recipe, range(len(source.frames)))
        return [size / 1000, max(pictures.scores("ssimulacra", source.frames, got)),
                pictures.blurred_error(source.frames, got), pictures.flicker(source.frames, got)]

    def cells(values: Iterable[float]) -> list[str]:
        return [f"{value:.{digits}f}" for value, digits in zip(values, (0, 4, 2, 2))]

    heading("at default settings", "kB", "worst frame's ssimulacra", "error after blurring", "flicker")
    for kind, clips in kinds.items():
        results: defaultdict[str, list[list[float]]] = defaultdict(list)
        for clip in clips:
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                for name, values in zip(recipes, pool.map(measure, itertools.repeat(Source(clip, scratch)), recipes.values())):
                    results[name].append(values)
                    detail(clip.name, name, *cells(values))
        for name, rows in results.items():
            row(f"{kind}: {name}", *cells(map(statistics.mean, zip(*rows))))


def lossy_optimizing(gifs: list[Path], scratch: Path) -> None:
    out = scratch / "lossy.gif"

    def curve(commands: Iterable[Command], original: Gif) -> Curve:
        times = [share * original.ends_ms[-1] + 1 for share in (0.35, 0.65, 0.95)]
        wanted = original.pictures_at(times)
        points: list[Point] = []
        for command in commands:
            output_of([*command, original.path, "-o", out])
            errors = pictures.scores("ssimulacra", wanted, Gif(out).pictures_at(times))
            points.append({"bytes": out.stat().st_size, "ssimulacra": statistics.mean(errors)})
        return front(points, "ssimulacra")

    ours: dict[str, float] = {}
    theirs: dict[str, float] = {}
    # The lossless result is a point too, so that ours reach every error.
    ladder: list[Command] = [[GIFWRIGHT, "optimize"]]
    for quality in 100, 95, 85, 65, 40, 15:
        ladder.append([GIFWRIGHT, "optimize", "--quality", str(quality)])
    for gif in gifs:
        peer = curve(([path, "-w", "-O3", f"--lossy={n}"] for path in peers.every("gifsicle").values() for n in (30, 80, 200)), Gif(gif))
        mine = curve(ladder, Gif(gif))
        ours[gif.name] = statistics.geometric_mean(bytes_at(mine, error) for error, _ in peer)
        theirs[gif.name] = statistics.geometric_mean(size for _, size in peer)
    print(f"\nWith `--quality`, it takes {mean_ratio(ours, theirs):.2f} of the bytes of the better `gifsicle -O3 --lossy` at equal",
          f"ssimulacra,\nand {max(ours[name] / theirs[name] for name in ours):.2f} on the worst of {len(gifs)} files.")


def plot(scratch: Path, chart: Path) -> None:
    source = Source(material.make_clip("fractal", scratch), scratch)
    ladders = {"png2gif": OUR_LADDER, "gifski": GIFSKI_LADDER}
    charts.curves(chart, "Size against error: 40 frames of a fractal zoom",
                  {name: front(source.points(ladder), "ssimulacra") for name, ladder in ladders.items()})


def side_by_side(scratch: Path, picture: Path) -> None:
    """The last frame of the source, of gifski's GIF, and of ours in no more bytes."""
    source = Source(material.make_clip("fractal", scratch), scratch)
    last = [len(source.frames) - 1]
    their_bytes, theirs = source.convert(GIFSKI.format("-Q 50"), last)
    our_bytes, ours = source.convert(OURS.format(f"--max-size {their_bytes}"), last)
    middles = (frames[-1, 40:184, 128:272] for frames in (source.frames, theirs, ours))
    framed = np.hstack([np.pad(middle.repeat(2, 0).repeat(2, 1), [(0, 0), (2, 2), (0, 0)], constant_values=255) for middle in middles])
    (raw := scratch / "side.rgb").write_bytes(framed.tobytes())
    material.ffmpeg("-f", "rawvideo", "-s", f"{framed.shape[1]}x{framed.shape[0]}", "-pix_fmt", "rgb24", "-i", raw, picture)
    print(f"\nA clip's last frame, enlarged: the source, gifski's GIF of {their_bytes / 1000:.0f} kB, and ours of {our_bytes / 1000:.0f} kB.")
