"""The Python package beside conda-forge's newest Pillow, on two plots, on clips, and in making thumbnails."""
import json
import statistics
from pathlib import Path

import numpy as np

import pictures
from measure import ROOT, TOOLS, Command, figure, heading, output_of, row
from quality import FRAME_MS, SAMPLES, Point, Source, bytes_at, front

PACKAGE = ROOT / "adapters/python"
CLIENT = PACKAGE / "bench/client.py"
METRIC = "ssimulacra"
QUALITIES = "35", "50", "65", "80", "95", "100"
TIME_IMPORT = "import numpy, time; start = time.perf_counter(); import gifwright; print(time.perf_counter() - start)"


def point(gif: Path, frames: pictures.Pictures) -> Point:
    sampled = sorted({(len(frames) - 1) * (n + 1) // SAMPLES for n in range(SAMPLES)})
    got = pictures.Gif(gif).pictures_at([(n + 0.5) * FRAME_MS for n in sampled])
    return {"bytes": gif.stat().st_size, METRIC: statistics.mean(pictures.scores(METRIC, frames[sampled], got))}


def compare(python: Command, path: Path, rounds: int) -> list[str]:
    seconds = json.loads(output_of([*python, CLIENT, "race", path, str(rounds)]))
    output_of([*python, CLIENT, "ladder", path, *QUALITIES])
    frames = np.load(path)
    curve = front((point(path.with_name(f"{name}.gif"), frames) for name in ("ours", *QUALITIES)), METRIC)

    def times(ours: str, theirs: str) -> str:
        wall, cpu = (over / under for over, under in zip(seconds[ours], seconds[theirs]))
        return f"{wall:.2g} ({cpu:.2g})"

    def size(name: str) -> str:
        theirs = point(path.with_name(f"{name}.gif"), frames)
        return figure(bytes_at(curve, theirs[METRIC]) / theirs["bytes"]) if theirs[METRIC] >= curve[0][0] else "not reached"

    return [times("ours", "rgb"), size("rgb"), times("ours", "rgba"), size("rgba"), times("our reading", "their reading")]


def newest_python() -> Command:
    return ["env", "-u", "PYTHONDONTWRITEBYTECODE", f"PYTHONPATH={PACKAGE}", f"LD_LIBRARY_PATH={TOOLS.parent / 'src'}",
            output_of([ROOT / "scripts/python", "newest"]).decode().strip()]


def thumbnails(gifs: list[Path], rounds: int) -> None:
    python = newest_python()
    results = [json.loads(output_of([*python, CLIENT, "thumbnails", gif, str(rounds)])) for gif in gifs]
    heading(f"{len(gifs)} thumbnails, over Pillow", "mean time", "geometric mean", "highest", "files above 1", "all bytes")
    for ours, our_title in ("ours", "default"), ("fast", '`effort="fast"`'):
        for theirs, their_title in ("usual", "frames as they come"), ("rgba", "RGBA frames"):
            ratios = [one[ours][0] / one[theirs][0] for one in results]
            size = sum(one[ours][1] for one in results) / sum(one[theirs][1] for one in results)
            times = statistics.mean(ratios), statistics.geometric_mean(ratios), max(ratios)
            row(f"{our_title}, over {their_title}", *(f"{one:.2g}" for one in times), str(sum(one > 1 for one in ratios)), f"{size:.2g}")


def report(clips: list[Path], rounds: int, scratch: Path) -> None:
    python = newest_python()
    (folder := scratch / "python").mkdir()
    output_of([*python, CLIENT, "draw", folder])
    for clip in clips:
        np.save(folder / f"{clip.stem}.npy", Source(clip, scratch).frames)
    version = output_of([*python, "-c", "import PIL; print(PIL.__version__)"]).decode().strip()
    heading(f"over Pillow {version}", "writing RGB", "bytes",
            "writing RGBA", "bytes", "reading")
    for path in sorted(folder.glob("*.npy")):
        row(path.stem, *compare(python, path, rounds))
    least = min(float(output_of([*python, "-c", TIME_IMPORT])) for _ in range(3 * rounds))
    print(f"\nImporting takes {1000 * least:.1f} ms beyond numpy.")
