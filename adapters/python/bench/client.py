"""The half of bench/python_package.py that runs in a Python with the newest Pillow.

usage: client.py draw FOLDER | race FRAMES.npy ROUNDS | ladder FRAMES.npy QUALITY... | thumbnails GIF ROUNDS
"""

import io
import json
import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageSequence

import gifwright

Frames = NDArray[np.uint8]
DELAY_MS = 50
THUMBNAIL_SIDE = 200


def draw(folder: Path) -> None:
    """Sixty frames each, at matplotlib's default size."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    x = np.linspace(0, 7, 300)
    for name in "line plot", "heat map":
        canvas = FigureCanvasAgg(Figure())
        axes = canvas.figure.subplots()
        frames = []
        for phase in np.arange(60) / 10:
            axes.clear()
            if name == "line plot":
                axes.plot(x, np.sin(x + phase), x, np.cos(2 * x - phase) / 2)
            else:
                axes.imshow(np.sin(x + phase) + np.cos(x[:, None] - 2 * phase), vmin=-2, vmax=2)
            canvas.draw()  # type: ignore[no-untyped-call]
            frames.append(np.array(canvas.buffer_rgba())[..., :3])  # type: ignore[no-untyped-call]
        np.save(folder / f"{name}.npy", frames)


def pillow_write(frames: Frames) -> bytes:
    first, *rest = map(Image.fromarray, frames)
    first.save(held := io.BytesIO(), "GIF", save_all=True, append_images=rest, duration=DELAY_MS, loop=0)
    return held.getvalue()


def pillow_read(gif: bytes) -> list[Frames]:
    """In whichever of RGB and RGBA Pillow has, and not stacked, which is its quickest."""
    with Image.open(io.BytesIO(gif)) as image:
        return [np.asarray(one.convert() if one.mode == "P" else one) for one in ImageSequence.Iterator(image)]


def race(path: Path, rounds: int) -> None:
    """Prints the least wall and CPU seconds of each, when they take turns, and leaves the GIFs beside `path`."""
    rgb = np.load(path)
    rgba = np.concatenate([rgb, np.full_like(rgb[..., :1], 255)], -1)
    gifs: dict[str, bytes] = {}
    runners: dict[str, Callable[[], object]] = {
        "ours": lambda: gifwright.encode(rgb, delay_ms=DELAY_MS),
        "rgb": lambda: pillow_write(rgb),
        "rgba": lambda: pillow_write(rgba),
        "our reading": lambda: gifwright.read(gifs["rgb"]),
        "their reading": lambda: pillow_read(gifs["rgb"]),
    }
    least = {name: [np.inf, np.inf] for name in runners}
    for name, run in [*runners.items()] * rounds:
        wall, cpu = time.perf_counter(), time.process_time()
        result = run()
        least[name] = [*map(min, least[name], (time.perf_counter() - wall, time.process_time() - cpu))]
        if isinstance(result, bytes):
            gifs[name] = result
        del result
    for name, gif in gifs.items():
        path.with_name(f"{name}.gif").write_bytes(gif)
    print(json.dumps(least))


def pillow_thumbnail(gif: bytes, mode: str | None) -> bytes:
    """Without a mode, it resizes each frame as Pillow gives it, which is the usual recipe."""
    small = []
    with Image.open(io.BytesIO(gif)) as image:
        for frame in ImageSequence.Iterator(image):
            small.append(frame.convert(mode) if mode else frame.copy())
            small[-1].thumbnail((THUMBNAIL_SIDE, THUMBNAIL_SIDE))
    small[0].save(held := io.BytesIO(), "GIF", save_all=True, append_images=small[1:], disposal=2)
    return held.getvalue()


def thumbnails(path: Path, rounds: int) -> None:
    """Prints the least CPU seconds of each, with those of any child, and the bytes."""
    gif = path.read_bytes()
    side = THUMBNAIL_SIDE
    runners: dict[str, Callable[[], bytes]] = {
        "ours": lambda: gifwright.encode(gif, max_width=side, max_height=side),
        "fast": lambda: gifwright.encode(gif, max_width=side, max_height=side, effort="fast"),
        "usual": lambda: pillow_thumbnail(gif, None),
        "rgba": lambda: pillow_thumbnail(gif, "RGBA"),
    }
    # A server has long since paid for what a first call imports.
    pillow_thumbnail(gifwright.encode(gifwright.encode([np.eye(2)])), None)
    least = dict.fromkeys(runners, (np.inf, 0))
    for name, run in [*runners.items()] * rounds:
        start = cpu_seconds()
        size_bytes = len(run())
        least[name] = min(least[name], (cpu_seconds() - start, size_bytes))
    print(json.dumps(least))


def cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


if __name__ == "__main__":
    job, path, *numbers = sys.argv[1:]
    if job == "draw":
        draw(Path(path))
    elif job == "thumbnails":
        thumbnails(Path(path), int(numbers[0]))
    elif job == "race":
        race(Path(path), int(numbers[0]))
    else:
        for quality in numbers:
            gifwright.write(Path(path).with_name(f"{quality}.gif"), np.load(path), delay_ms=DELAY_MS, quality=quality)
