"""Frames as arrays, and measures of how far they are from their source. Lower is better in all."""
import bisect
import itertools
import json
import re
import tempfile
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from measure import GIF2PNG, GIFWRIGHT, output_of

Pictures = NDArray[np.uint8]  # Frame, row, column and RGB, or one frame of that.
BACKDROP = 128  # The gray that transparent pixels are judged on.
# A program that takes two pictures, its options, and a pattern that finds the number in its answer.
SCORERS: dict[str, tuple[str, list[str], str]] = {
    "ssimulacra": ("ssimulacra_main", [], r"([\d.]+)"),
    "butteraugli": ("butteraugli_main", ["--pnorm", "3"], r"3-norm: ([\d.]+)"),
    "ssimulacra2": ("ssimulacra2", [], r"(-?[\d.]+)"),  # Debian lacks this one, so the benchmark leaves it out.
}
METRICS = "ssimulacra", "butteraugli", "hue"
HUE_BLOCK = 8  # The side of the areas over which an error of hue is averaged.
TO_CHROMA = np.array([[-0.169, 0.5], [-0.331, -0.419], [0.5, -0.081]])  # From RGB to Cb and Cr.


class Gif:
    def __init__(self, path: Path) -> None:
        info = json.loads(output_of([GIFWRIGHT, "info", "--json", path]))
        self.path = path
        self.width: int = info["width"]
        self.height: int = info["height"]
        self.ends_ms: list[int] = list(itertools.accumulate(frame["played_delay_ms"] for frame in info["frames"]))

    def frame_at(self, time_ms: float) -> int:
        return min(bisect.bisect(self.ends_ms, time_ms), len(self.ends_ms) - 1)

    def pictures_at(self, times_ms: Sequence[float]) -> Pictures:
        wanted = [self.frame_at(time) for time in times_ms]
        numbers = sorted(set(wanted))
        rgba = output_of([GIF2PNG, self.path, "--frames", ",".join(map(str, numbers)), "-b", f"{BACKDROP:02x}" * 3,
                          "--format", "rgba", "-o", "-"])
        frames = np.frombuffer(rgba, np.uint8).reshape(-1, self.height, self.width, 4)
        return frames[[numbers.index(number) for number in wanted], :, :, :3]


def probe(path: Path, fields: str) -> list[int]:
    return [int(number) for number in re.findall(rb"\d+", output_of([
        "ffprobe", "-v", "error", "-select_streams", "v:0", "-show_entries", f"stream={fields}", "-of", "csv", path]))]


def size_of(path: Path) -> tuple[int, int]:
    width, height = probe(path, "width,height")[:2]
    return width, height


def rate_of(video: Path) -> Fraction:
    return Fraction(*probe(video, "r_frame_rate")[:2])


def by_ffmpeg(source: Sequence[str | Path], width: int, height: int, before: str = "null") -> Pictures:
    """The frames that these input options and filters give, scaled to a size and put on the backdrop."""
    rgba = output_of(["ffmpeg", "-v", "error", *source, "-vf", f"{before},scale={width}:{height}:flags=bicubic+accurate_rnd+full_chroma_int",
                      "-fps_mode", "passthrough", "-f", "rawvideo", "-pix_fmt", "rgba", "-"])
    frames = np.frombuffer(rgba, np.uint8).reshape(-1, height, width, 4)
    return np.where(frames[..., 3:] >= 128, frames[..., :3], np.uint8(BACKDROP))


def scaled(frames: Pictures, width: int, height: int) -> Pictures:
    with tempfile.NamedTemporaryFile() as raw:
        Path(raw.name).write_bytes(frames.tobytes())
        size = f"{frames.shape[2]}x{frames.shape[1]}"
        return by_ffmpeg(["-f", "rawvideo", "-pix_fmt", "rgb24", "-s", size, "-i", raw.name], width, height)


def hue_error(wanted: Pictures, got: Pictures) -> float:
    """How far whole areas of one frame are from their right hue, in levels.

    The error in Cb and Cr is averaged over blocks, which cancels dither. The figure is the 4-norm of
    what is left, so one object of a wrong color counts for much.
    """
    rows, columns = (side // HUE_BLOCK for side in wanted.shape[:2])
    error = (got.astype(np.int16) - wanted)[:rows * HUE_BLOCK, :columns * HUE_BLOCK]
    sums = error.reshape(rows, HUE_BLOCK, columns, HUE_BLOCK, 3).sum(1).sum(2)
    return float(np.mean(np.linalg.norm(sums @ TO_CHROMA / HUE_BLOCK ** 2, axis=-1) ** 4) ** 0.25)


def score(metric: str, wanted: Pictures, got: Pictures) -> float:
    """The error of one frame."""
    # The metrics refuse a side below 8, so small pictures have their edges continued.
    padding = [(0, max(0, 8 - side)) for side in wanted.shape[:2]] + [(0, 0)]
    wanted, got = np.pad(wanted, padding, "edge"), np.pad(got, padding, "edge")
    if metric == "hue":
        return hue_error(wanted, got)
    program, options, pattern = SCORERS[metric]
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, name) for name in ("wanted.ppm", "got.ppm")]
        for file, picture in zip(files, (wanted, got)):
            file.write_bytes(b"P6 %d %d 255\n" % (picture.shape[1], picture.shape[0]) + picture.tobytes())
        number = float(re.findall(pattern, output_of([program, *files, *options]).decode())[0])
    return 100 - number if metric == "ssimulacra2" else number


def scores(metric: str, wanted: Pictures, got: Pictures) -> list[float]:
    """One for each frame."""
    return [score(metric, source, picture) for source, picture in zip(wanted, got, strict=True)]


def blurred_error(wanted: Pictures, got: Pictures) -> float:
    """The root mean square, in levels, of what a Gaussian blur of 2 pixels leaves of the error.

    Dither cancels out under it. Bands, tiles and stale pixels, wrong in one direction over an area, do not.
    """
    weights = np.exp(-np.arange(-6, 7) ** 2 / 8, dtype=np.float32)
    weights /= weights.sum()
    squares = []
    for source, picture in zip(wanted, got, strict=True):
        error = picture.astype(np.float32) - source
        for _ in "rows", "columns":
            padded = np.pad(error, [(6, 6), (0, 0), (0, 0)], "reflect")
            error = np.sum([weight * padded[i:i + len(error)] for i, weight in enumerate(weights)], 0).swapaxes(0, 1)
        squares.append(np.mean(error ** 2))
    return float(np.sqrt(np.mean(squares)))


def flicker(wanted: Pictures, got: Pictures) -> float:
    """The root mean square, in levels, of a pixel's change between frames where its source is still."""
    still_levels = 1  # Decoded video moves this much where nothing happens.
    squares, count = 0.0, 0
    for n in range(1, len(wanted)):
        still = np.abs(wanted[n].astype(np.int16) - wanted[n - 1]).max(-1) <= still_levels
        change = got[n][still].astype(np.float64) - got[n - 1][still]
        squares += float(np.sum(change ** 2))
        count += change.size
    return float(np.sqrt(squares / count)) if count else 0.0
