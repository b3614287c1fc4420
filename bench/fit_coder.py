"""What a change to the lossy coder's constants does to the bytes at equal score."""
import math
import shutil
import statistics
from collections.abc import Sequence
from pathlib import Path

import numpy as np

import material
import pictures
from measure import Command, output_of
from pictures import Gif
from quality import FRAME_MS, Curve, Point, front

# Without SSIMULACRA 2, the metric "hue" stands in for what it adds to the other two.
METRICS = (*pictures.METRICS, *(["ssimulacra2"] if shutil.which("ssimulacra2") else []))
LADDER = 20, 30, 40, 52, 65, 77, 88, 97
QUALITIES = 40, 65, 88
# A fit codes each source a hundred times or more, so sources are cut down to this.
FRAMES = 16
CLIP_WIDTH = 400
CROP = "crop='min(iw,640)':'min(ih,400)'"
SCORED_FRAME = 11  # Stale pixels have built up by then, and some frames are still to come.


class Sample:
    """A still, or a short piece of a clip or video, as raw frames."""

    def __init__(self, path: Path, start_s: float, scratch: Path) -> None:
        self.name = f"{path.stem}@{start_s:g}" if start_s else path.stem
        self.raw, self.out = scratch / f"{self.name}.rgba", scratch / "fit.gif"
        cut = scratch / f"{self.name}.apng"
        # Text does not survive shrinking, so a screen is only cropped.
        shrink = "null" if "screen" in path.name else f"scale={CLIP_WIDTH}:-1"
        filters = "null" if path.suffix.endswith("png") else f"fps={1000 / FRAME_MS},{shrink}"
        if not self.raw.exists():
            material.ffmpeg("-ss", str(start_s), "-i", path, "-vf", f"{filters},{CROP},format=rgba", "-frames:v", str(FRAMES),
                            "-fps_mode", "passthrough", "-compression_level", "0", cut)
            material.ffmpeg("-i", cut, "-vf", "lut=a='255*gte(val,128)'", "-fps_mode", "passthrough", "-f", "rawvideo", self.raw)
        self.width, self.height = pictures.size_of(cut)
        frames = np.fromfile(self.raw, np.uint8).reshape(-1, self.height, self.width, 4)
        self.is_still = len(frames) == 1
        frame = frames[min(SCORED_FRAME, len(frames) - 1)]
        self.wanted = np.where(frame[..., 3:] >= 128, frame[..., :3], np.uint8(pictures.BACKDROP))

    def point(self, program: Command, quality: float) -> Point:
        output_of([*program, self.raw, "--raw", f"{self.width}x{self.height}", "--delay", str(FRAME_MS), "--threads", "1",
                   "--quality", str(quality), "-o", self.out])
        got = Gif(self.out).pictures_at([(SCORED_FRAME + 0.5) * FRAME_MS])[0]
        return {"bytes": self.out.stat().st_size} | {metric: pictures.score(metric, self.wanted, got) for metric in METRICS}


def log_ratio(point: Point, metric: str, curve: Curve) -> float:
    """How far a point lies above a curve, as the logarithm of a ratio of bytes at equal error.

    The distance is taken in error and turned into bytes by the curve's mean slope. That also works for a
    point that is better than the whole curve, and where the curve is level.
    """
    errors, sizes = np.log(np.maximum(curve, 1e-6))[::-1].T
    if len(curve) < 2:
        return math.log(point["bytes"]) - float(sizes[0])
    slope = min(float(np.polyfit(sizes, errors, 1)[0]), -0.3)
    size = math.log(point["bytes"])
    expected = float(np.interp(size, sizes, errors - slope * sizes)) + slope * size
    return (math.log(max(point[metric], 1e-6)) - expected) / -slope


class CoderCases:
    """Each sample at one quality, beside the curves that a reference program has for it."""

    def __init__(self, paths: Sequence[Path], reference: Command, scratch: Path) -> None:
        self.samples = [Sample(path, start_s, scratch) for path in paths
                        for start_s in ((0,) if path.suffix.endswith("png") else (2,) if "screen" in path.name else (1, 4))]
        self.points = [[sample.point(reference, quality) for quality in LADDER] for sample in self.samples]

    def losses(self, program: Command, turn: int) -> dict[str, float]:
        """Mean logarithms of the bytes over the reference's. Each turn gives a sample another quality."""
        found: dict[str, list[float]] = {}
        for number, (sample, points) in enumerate(zip(self.samples, self.points)):
            point = sample.point(program, QUALITIES[(number + turn) % len(QUALITIES)])
            for metric in METRICS:
                title = f"{'stills' if sample.is_still else 'clips'}: {metric}"
                found.setdefault(title, []).append(log_ratio(point, metric, front(points, metric)))
        return {title: statistics.mean(values) for title, values in found.items()}
