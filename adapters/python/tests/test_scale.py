import sys
import warnings

import numpy as np
import pytest
from conftest import bars, by_pillow

import gifwright

FIELD = np.array([[[10, 20]], [[30, 61]]])


def grays(frames, **options):
    return by_pillow(gifwright.encode(frames, **options))[0][..., 0].ravel().tolist()


@pytest.mark.parametrize("given", [list, iter])
@pytest.mark.parametrize(
    ("options", "want"),
    [
        ({"vmin": 10, "vmax": 61}, [0, 50, 100, 255]),
        ({"vmin": 10}, [0, 50, 100, 255]),
        ({"vmax": 27}, [0, 150, 255, 255]),
        ({"vmin": 10, "reverse": True}, [100, 255, 0, 50]),
        ({"cmap": "gray"}, [0, 50, 100, 255]),
        ({"cmap": [(7, 0, 0), (8, 0, 0), (9, 0, 0)]}, [7, 7, 8, 9]),
    ],
)
def test_one_range_serves_the_whole_animation(given, options, want, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert grays(given(FIELD), **options) == want


def test_twelve_bits_of_color_fill_the_range():
    wide = np.rint(bars() * (4095 / 255)).astype(np.uint16)
    assert np.array_equal(by_pillow(gifwright.encode(wide, vmin=0, vmax=4095))[0], bars())


@pytest.mark.parametrize("picture", [np.array([[1, np.nan, 3]]), np.ma.masked_equal([[1, 9, 3]], 9)])
def test_what_is_missing_is_transparent(picture):
    got = gifwright.read(gifwright.encode([picture], cmap="gray")).frames
    assert got.tolist() == [[[[0, 0, 0, 255], [0, 0, 0, 0], [255, 255, 255, 255]]]]


@pytest.mark.parametrize(("dtype", "highest"), [(int, 1), (np.uint8, 5), (np.uint16, 4095), (float, 0.001)])
def test_values_at_the_bottom_of_the_range_get_advice_that_works(dtype, highest):
    frames = [np.array([[0, highest]], dtype)]
    with pytest.warns(gifwright.GifWarning, match=f"vmin=0, vmax={highest} "):
        gifwright.encode(frames)
    assert grays(frames, vmin=0, vmax=highest) == [0, 255]


@pytest.mark.parametrize("frames", [[np.zeros((2, 2))], [np.eye(2, dtype=bool)], [np.eye(2) / 99, np.eye(2)]])
def test_black_and_a_fade_from_it_get_no_warning(frames):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert gifwright.write("a.gif", frames).notes == ()


@pytest.mark.parametrize(
    ("frames", "options", "words"),
    [
        (FIELD, {"vmin": 3, "vmax": 3}, "less than"),
        (FIELD, {"vmin": 99}, "from 10 to 61"),
        (FIELD, {"vmax": np.nan}, "finite"),
        (FIELD, {"cmap": [1, 2, 3]}, "list of RGB"),
        (FIELD, {"cmap": "viridis"}, "needs matplotlib"),
        (bars(), {"cmap": "gray"}, "one channel"),
        (b"GIF89a", {"vmax": 1}, "arrays"),
    ],
)
def test_a_wrong_scale_is_named(frames, options, words, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises((ValueError, TypeError, ImportError), match=words):
        gifwright.encode(frames, **options)
