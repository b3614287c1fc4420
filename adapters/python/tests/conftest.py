import io

import numpy as np
import pytest
from PIL import Image, ImageSequence


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def bars(count=5):
    """RGB frames of few colors, which are stored exactly."""
    frames = np.zeros((count, 12, 4 * count + 6, 3), np.uint8)
    frames[:] = 10, 60, 200
    for n in range(count):
        frames[n, 3:8, : 4 * n + 4] = 255, 128, 0
    return frames


def noise(count=12, side=64):
    return np.random.default_rng(1).integers(0, 256, (count, side, side, 3), np.uint8)


def sprites():
    frames = np.zeros((4, 10, 20, 4), np.uint8)
    for n in range(4):
        frames[n, 2:8, 5 * n : 5 * n + 4] = 200, 30, 30, 255
    return frames


def by_pillow(gif):
    """Another decoder's RGB frames and delays."""
    with Image.open(io.BytesIO(gif) if isinstance(gif, bytes) else gif) as image:
        shown = [(np.array(one.convert("RGB")), one.info.get("duration")) for one in ImageSequence.Iterator(image)]
    return np.array([picture for picture, _ in shown]), [delay for _, delay in shown]
