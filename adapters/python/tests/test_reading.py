import io
import threading
from pathlib import Path

import numpy as np
import pytest
from conftest import bars, by_pillow, noise, sprites
from PIL import Image

import gifwright


def pillows(frames, **options):
    first, *rest = (Image.fromarray(one).quantize(method=Image.Quantize.FASTOCTREE) for one in frames)
    first.save(held := io.BytesIO(), "GIF", save_all=True, append_images=rest, **options)
    return held.getvalue()


@pytest.mark.parametrize(
    "source", [bytes, bytearray, memoryview, io.BytesIO, lambda _: "a.gif", lambda _: Path("a.gif")]
)
def test_every_source_reads_as_a_browser_shows_it(source):
    Path("a.gif").write_bytes(data := pillows(bars(), duration=[0, 10, 20, 40, 300], loop=2))
    gif = gifwright.read(source(data))
    assert np.array_equal(gif.frames[..., :3], bars()) and (gif.frames[..., 3] == 255).all()
    assert (gif.delays_ms, gif.plays) == ([100, 100, 20, 40, 300], 3)
    pictures, delays = zip(*gifwright.frames(source(data)), strict=True)
    assert np.array_equal(pictures, gif.frames) and list(delays) == gif.delays_ms


def test_a_still_has_a_frame_axis():
    assert gifwright.read(pillows(bars()[:1])).frames.shape == (1, 12, 26, 4)


def test_frames_reads_no_further_than_it_must():
    file = io.BytesIO(data := pillows(noise(10, 300)))
    next(gifwright.frames(file))
    assert file.tell() < len(data) / 2


@pytest.mark.parametrize(
    "read", [lambda *a, **k: gifwright.read(*a, **k).frames, lambda *a, **k: list(gifwright.frames(*a, **k))]
)
class TestBothCalls:
    def test_damage_is_a_warning_unless_strict(self, read):
        cut = pillows(noise(3))[:-1000]
        with pytest.warns(gifwright.DamageWarning, match="frame 2") as caught:
            assert len(read(cut)) == 3
        assert caught[0].filename == __file__
        with pytest.raises(gifwright.Error):
            read(cut, strict=True)

    @pytest.mark.parametrize("limit", ["max_pixels", "max_frames", "max_total_pixels"])
    def test_a_limit_names_its_keyword(self, read, limit):
        with pytest.raises(gifwright.Error, match=limit):
            read(pillows(bars()), **{limit: 2})
        assert len(read(pillows(bars()), **{limit: 2**64})) == 5

    @pytest.mark.parametrize(
        ("source", "kind"),
        [(b"", gifwright.Error), (b"\x89PNG....", gifwright.Error), ("no.gif", FileNotFoundError), (7, TypeError)],
    )
    def test_what_is_no_gif_is_refused(self, read, source, kind):
        with pytest.raises(kind):
            read(source)


def test_a_small_file_cannot_fill_the_memory():
    dot = b",\0\0\0\0\1\0\1\0\0\2\2\x44\1\0"
    bomb = b"GIF89a\xd0\7\xd0\7\x80\0\0\0\0\0\xff\xff\xff" + dot * 5000 + b";"
    with pytest.raises(gifwright.Error, match=r"5000 frames of 2000x2000 would take 74\.5 GiB; .*frames\(\)"):
        gifwright.read(bomb)
    assert next(gifwright.frames(bomb))[0].shape == (2000, 2000, 4)


@pytest.mark.parametrize("source", [bytes, io.BytesIO, lambda _: "a.gif"])
def test_info_tells_the_facts(source):
    Path("a.gif").write_bytes(data := pillows(bars(), duration=[0, 10, 20, 40, 300], loop=2))
    assert gifwright.info(source(data)) == gifwright.Info(26, 12, 5, 560, 3)


@pytest.mark.parametrize("kind", ["GIF", "PNG", "WEBP"])
def test_options_choose_and_shape_the_frames_of_any_format(kind):
    first, *rest = map(Image.fromarray, bars())
    first.save(
        held := io.BytesIO(), kind, save_all=True, append_images=rest, duration=[40, 50, 60, 70, 80], lossless=True
    )
    options = {"frames": [3, 1], "flip": "horizontal", "channels": "bgr"}
    gif = gifwright.read(held.getvalue(), **options)
    assert np.array_equal(gif.frames, bars()[[3, 1], :, ::-1, ::-1]) and gif.delays_ms == [70, 50] and len(gif) == 2
    assert np.array_equal([picture for picture, _ in gifwright.frames(held.getvalue(), **options)], gif.frames)
    assert np.array_equal(by_pillow(gifwright.encode(gif))[0], bars()[[3, 1], :, ::-1])
    assert "data:image/gif" in gif._repr_html_()


@pytest.mark.parametrize("kind", ["gif", "png"])
def test_what_was_read_is_written_with_its_times_and_plays(kind):
    gif = gifwright.read(pillows(bars(), duration=[40, 300, 70, 20, 500], loop=2))
    with Image.open(io.BytesIO(gifwright.encode(gif, format=kind))) as image:
        assert image.info["loop"] == {"gif": 2, "png": 3}[kind]
    assert by_pillow(gifwright.encode(gif, format=kind))[1] == [40, 300, 70, 20, 500]
    assert gifwright.encode(gif, format=kind) != gifwright.encode(gif, format=kind, plays=1)


def test_dropping_transparency_is_told():
    gif = gifwright.encode(sprites())
    with pytest.warns(gifwright.GifWarning, match="background="):
        gifwright.read(gif, channels="rgb")
    assert gifwright.read(gif, channels="rgb", background="white").frames[0, 0, 0].tolist() == [255] * 3


def test_reading_refuses_what_it_cannot_give():
    gif = pillows(bars())
    with pytest.raises(TypeError, match="max_size="):
        gifwright.read(gif, max_size=100)
    with pytest.raises(gifwright.Error, match="max_total_pixels="):
        gifwright.read(gif, scale=10, max_total_pixels=100_000)
    with pytest.raises(gifwright.Error) as caught:
        gifwright.read(gifwright.encode(gif, format="png"), strict=True)
    assert caught.value.code == "not_gif"


def test_frames_that_are_left_unread_leave_no_thread():
    pictures = gifwright.frames(pillows(bars()), width=13)
    assert next(pictures)[0].shape == (6, 13, 4)
    pictures.close()
    assert threading.active_count() == 1
