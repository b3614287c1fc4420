import io
import os
import pickle
import threading
from pathlib import Path

import numpy as np
import pytest
from conftest import bars, by_pillow, noise
from PIL import Image

import gifwright


class Socket:
    """It can only be read, once, and gives few bytes at a time."""

    def __init__(self, data):
        self._file = io.BytesIO(data)

    def read(self, size=-1):
        return self._file.read(min(size, 4))


def png_of(picture):
    Image.fromarray(picture).save(held := io.BytesIO(), "PNG")
    return held.getvalue()


@pytest.mark.parametrize("kind", ["gif", "png", "webp"])
@pytest.mark.parametrize("upload", [gifwright.encode(bars()), png_of(bars()[0])], ids=["gif", "png"])
def test_every_way_in_and_out_gives_the_same_bytes(upload, kind):
    Path("in").write_bytes(upload)
    gifwright.convert("in", f"want.{kind}", flip="vertical")
    want = Path(f"want.{kind}").read_bytes()
    assert np.array_equal(by_pillow(want)[0][0], bars()[0, ::-1])
    for source in upload, memoryview(upload), io.BytesIO(upload), Socket(upload), Path("in"):
        assert gifwright.encode(source, format=kind, flip="vertical") == want
    report = gifwright.convert(upload, f"got.{kind}", flip="vertical")
    assert Path(report.path).read_bytes() == want and len(os.listdir()) == 3


def test_several_uploads_play_in_their_order():
    frames = bars(12)
    assert np.array_equal(by_pillow(gifwright.encode(list(map(png_of, frames))))[0], frames)


@pytest.mark.parametrize(
    "options",
    [{}, {"fps": 25, "start": 0.04}, {"palette": "black,red"}, {"overlay": np.ones((2, 3)), "overlay_at": "top"}],
)
def test_arrays_give_the_same_gif_with_the_program_as_without(options):
    assert gifwright.encode(bars(), ignore_profile=True, **options) == gifwright.encode(bars(), **options)


def test_an_overlay_may_be_the_bytes_of_a_file():
    want = bars()
    want[:, :2, :3] = 255
    got = gifwright.encode(bars(), overlay=png_of(want[0, :2, :3]), overlay_at="+0+0")
    assert np.array_equal(by_pillow(got)[0], want)


@pytest.mark.parametrize("more", [{}, {"ignore_profile": True}], ids=["library", "program"])
@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"max_size": 20}, "over_budget"),
        ({"max_pixels": 9}, "too_many_pixels"),
        ({"max_frames": 2}, "too_many_frames"),
        ({"quality": 500}, "invalid_argument"),
        ({"timeout": 0}, "timed_out"),
    ],
)
def test_an_error_has_a_code_which_survives_pickling(options, code, more):
    for source in bars(), gifwright.encode(bars()):
        with pytest.raises(gifwright.Error) as caught:
            gifwright.encode(source, **options, **more)
        assert pickle.loads(pickle.dumps(caught.value)).code == code and "/dev/fd" not in str(caught.value)


def test_an_upload_of_no_known_format_is_bad_input():
    with pytest.raises(gifwright.Error, match="HTML") as caught:
        gifwright.encode(b"<html></html>")
    assert caught.value.code == "bad_input"


@pytest.mark.parametrize(
    "call",
    [
        lambda: gifwright.write("a.gif", list(noise(2, 300)) * 1000, effort="max", timeout=0.2),
        lambda: gifwright.convert(gifwright.encode(noise(60)), "a.gif", scale=30, quality=50, timeout=0.2),
        lambda: gifwright.convert(gifwright.encode(noise(60)), "a.webp", scale=30, timeout=0.2),
        lambda: gifwright.read(gifwright.encode(bars()), timeout=0),
        lambda: list(gifwright.frames(gifwright.encode(bars()), width=9, timeout=0)),
    ],
)
def test_a_timeout_stops_the_work_and_leaves_nothing(call):
    with pytest.raises(gifwright.Error, match="timeout=") as caught:
        call()
    assert caught.value.code == "timed_out" and not os.listdir() and threading.active_count() == 1


def test_one_upload_serves_several_calls_in_a_row():
    upload = io.BytesIO(b"head" + gifwright.encode(bars()))
    upload.seek(4)
    assert gifwright.info(upload).frame_count == len(bars())
    assert gifwright.info(gifwright.encode(upload, max_width=4)).width == 4
    assert gifwright.encode(upload, format="png").startswith(b"\x89PNG")
    assert np.array_equal(gifwright.read(upload).frames, gifwright.read(upload).frames)
    assert upload.tell() == 4


def test_an_iterator_that_is_dropped_leaves_the_file_where_it_is():
    upload = io.BytesIO(gifwright.encode(bars()))
    frames = gifwright.frames(upload)
    next(frames)
    upload.seek(7)
    del frames
    assert upload.tell() == 7
