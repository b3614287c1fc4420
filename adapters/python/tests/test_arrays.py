import tracemalloc

import numpy as np
import pytest
from conftest import bars, by_pillow, sprites
from PIL import Image

import gifwright

RGB = bars()
RGBA = np.concatenate([RGB, np.full_like(RGB[..., :1], 255)], -1)
KINDS = {
    "RGB": RGB,
    "RGBA": RGBA,
    "nested lists": RGB.tolist(),
    "float16": (RGB / 255).astype(np.float16),
    "floats that overshoot": RGB / 255 * 1.0001 - 0.00001,
    "int64": RGB.astype(np.int64),
    "uint16": RGB.astype(np.uint16) * 257,
    "big-endian uint16": (RGB.astype(np.uint16) * 257).astype(">u2"),
    "Fortran order": np.asfortranarray(RGBA),
    "rows upwards": RGBA[:, ::-1].copy()[:, ::-1],
    "part of a wider picture": np.pad(RGBA, [(0, 0), (1, 1), (3, 2), (0, 0)])[:, 1:-1, 3:-2],
    "RGB of RGBA": RGBA[..., :3],
    "at an odd address": np.frombuffer(b"." + RGBA.tobytes(), np.uint8, offset=1).reshape(RGBA.shape),
    "palette images": [Image.fromarray(one).quantize() for one in RGB],
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_picture_shows_the_same(kind):
    assert np.array_equal(by_pillow(gifwright.encode(KINDS[kind]))[0], RGB)


@pytest.mark.parametrize("frames", [RGB[..., ::-1].copy(), RGBA[..., [2, 1, 0, 3]]])
def test_bgr_is_turned_around(frames):
    assert np.array_equal(by_pillow(gifwright.encode(frames, channels="bgr"))[0], RGB)


def test_bgr_leaves_pillows_images_alone():
    mixed = [Image.fromarray(RGB[0]), *RGB[1:, ..., ::-1]]
    assert np.array_equal(by_pillow(gifwright.encode(mixed, channels="bgr"))[0], RGB)


def test_gray_bool_and_16_bit_images_are_gray():
    gray = RGB[..., 0]
    wide = [Image.fromarray(one.astype(np.uint16) * 257) for one in gray]
    for frames, want in (gray, gray), (wide, gray), (gray > 99, (gray > 99) * 255):
        assert np.array_equal(by_pillow(gifwright.encode(frames))[0], np.stack([want] * 3, -1))


def test_one_pixel_is_a_picture():
    assert by_pillow(gifwright.encode([np.array([[[1, 2, 99]]], np.uint8)]))[0].tolist() == [[[[1, 2, 99]]]]


def test_transparent_frames_leave_no_trails():
    assert np.array_equal(gifwright.read(gifwright.encode(sprites())).frames, sprites())


@pytest.mark.parametrize(
    ("frames", "advice"),
    [
        (RGB * 1.0, "frames / 255"),
        (RGB / 255 - 0.5, "0 to 1"),
        (RGB * np.nan, "nan_to_num"),
        (RGB.astype(int) * 2, "0 to 255"),
        (RGB.astype(np.int8), "0 to 255"),
        (RGB.transpose(0, 3, 1, 2), "moveaxis"),
        (RGB[0], r"\[picture\]"),
        (RGB[0, ..., 0], r"\[picture\]"),
        (RGB[..., :2], "channels"),
        (RGB[:, :0], "shape"),
        (RGB + 0j, "real numbers"),
        (np.ma.masked_equal(RGB, 255), "filled"),
        (Image.fromarray(RGB[0]), r"\[image\]"),
        ([RGB[0], "1.png"], "files"),
        ([RGB[0], None], "NoneType"),
        ([RGB[0], RGB[1, :5]], "26x5"),
        (iter([RGB[0], RGB[1, :5], RGB[2]]), 'fit="pad".*bbox_inches'),
        ([], "no frames"),
    ],
)
def test_what_is_ambiguous_or_wrong_says_what_to_write(frames, advice):
    with pytest.raises((TypeError, ValueError), match=advice):
        gifwright.encode(frames)


@pytest.mark.parametrize(("channels", "most_frames"), [(4, 0.25), (3, 3.5)])
def test_rgba_is_not_copied_and_rgb_only_frame_by_frame(channels, most_frames):
    frames = np.full((12, 500, 500, channels), 255, np.uint8)
    tracemalloc.start()
    gifwright.encode(frames)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < most_frames * 500 * 500 * 4
