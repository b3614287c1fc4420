import io

import numpy as np
import PIL
import pytest
from conftest import bars, by_pillow, noise, sprites
from PIL import Image

import gifwright
import gifwright.pillow


@pytest.fixture(autouse=True)
def installed():
    gifwright.pillow.install()
    yield
    gifwright.pillow.uninstall()


def saved(frames, mode=None, **options):
    first, *rest = (Image.fromarray(one).convert(mode) for one in frames)
    first.save(held := io.BytesIO(), "GIF", **{"save_all": True, "append_images": iter(rest), **options})
    return held.getvalue()


def test_save_goes_through_us_with_the_options_of_install():
    gifwright.pillow.install(quality=40)
    assert saved(noise(), duration=50, loop=0, optimize=True) == gifwright.encode(noise(), fps=20, quality=40)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"loop": 0, "duration": 80},
        {"loop": 1, "duration": [40, 0, 300, 70, 70]},
        {"save_all": False, "append_images": []},
    ],
)
def test_a_browser_shows_what_it_would_of_pillows_file(options):
    ours = gifwright.read(saved(bars(), **options))
    gifwright.pillow.uninstall()
    theirs = gifwright.read(saved(bars(), **options))
    assert np.array_equal(ours.frames, theirs.frames) and (ours.delays_ms, ours.plays) == (
        theirs.delays_ms,
        theirs.plays,
    )


def test_an_opened_gif_keeps_its_times_plays_and_comment():
    with Image.open(io.BytesIO(gifwright.encode(bars(), delay_ms=[40, 300], plays=3, comment="hi"))) as image:
        image.save("a.gif", save_all=True)
    gif = gifwright.read("a.gif")
    with Image.open("a.gif") as image:
        assert (gif.delays_ms, gif.plays, image.info["comment"]) == ([40, 300, 300, 300, 300], 3, b"hi")


def test_transparent_frames_leave_no_trails():
    assert np.array_equal(gifwright.read(saved(sprites())).frames, sprites())


def test_a_smaller_frame_goes_in_the_corner():
    want = bars()[[0, 0]]
    want[1, :4, :5] = 7
    assert np.array_equal(by_pillow(saved([want[0], want[1, :4, :5]]))[0], want)


@pytest.mark.parametrize(
    "options",
    [
        {"palette": bytes(range(12))},
        {"transparency": 0},
        {"disposal": [2, 1, 2, 2, 2]},
        {"comment": b"a\0b"},
        {"save_all": False, "append_images": [], "optimize": False},
    ],
)
def test_what_we_cannot_honor_is_left_to_pillow(options):
    ours = saved(bars(), "P", **options)
    gifwright.pillow.uninstall()
    assert ours == saved(bars(), "P", **options)


def read_back(gif):
    """What a script sees: a still's own values, an animation's colors, and the fields of `info`."""
    with Image.open(io.BytesIO(gif)) as image:
        seen = {key: image.info.get(key) for key in ("loop", "comment", "background")}
        for number in range(image.n_frames):
            image.seek(number)
            rgba = np.array(image.convert("RGBA"))
            # Browsers show a frame without a duration for 100 ms, and an animation of ours says so.
            duration = image.info.get("duration") or (100 if image.n_frames > 1 else 0)
            seen[number] = (rgba * (rgba[..., 3:] > 0)).tobytes(), duration
        return seen


@pytest.mark.parametrize("frames", [bars()[:1], bars(), bars()[[0, 0, 0]]], ids=["still", "moving", "equal"])
@pytest.mark.parametrize("mode", ["1", "L", "LA", "P", "I", "F", "RGB", "RGBA"])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"duration": 70},
        {"duration": 250, "loop": 0},
        {"loop": 3, "comment": "hi"},
        {"background": 1},
        {"disposal": 2},
    ],
    ids=str,
)
def test_pillow_reads_back_what_it_would_of_its_own_file(frames, mode, options):
    # Pillow 9 cannot write an animation of mode 1, and loses the time of the equal frames that it merges.
    has_old_faults = PIL.__version__.startswith("9.") and len(frames) > 1
    if has_old_faults and mode == "1":
        mode = "L"
    ours = read_back(saved(frames, mode, **options))
    gifwright.pillow.uninstall()
    if has_old_faults and "duration" in options and (frames == frames[0]).all():
        options = {**options, "duration": options["duration"] * len(frames)}
    assert ours == read_back(saved(frames, mode, **options))


@pytest.mark.parametrize("save_all", [False, True])
@pytest.mark.parametrize("mode", ["1", "L", "P", "I"])
def test_a_still_keeps_its_indices(mode, save_all):
    ours = saved(bars()[:1], mode, save_all=save_all)
    gifwright.pillow.uninstall()
    assert ours == saved(bars()[:1], mode, save_all=save_all)


def as_read(image):
    """Pillow 9 cannot write these animations itself, so there they are ours, and only the grays stay."""
    return image.convert("L") if Image.__version__.startswith("9.") else image


def test_black_is_zero_in_an_animation_of_mode_1():
    with Image.open(io.BytesIO(saved([np.zeros((1, 1), bool), np.ones((1, 1), bool)], "1"))) as image:
        assert as_read(image).getpixel((0, 0)) == 0


def test_an_animation_keeps_its_indices_without_optimize():
    labels = np.array([[[7, 200]], [[200, 7]]], np.uint8)
    with Image.open(io.BytesIO(saved(labels, "L", optimize=False))) as image:
        assert np.array_equal(as_read(image), labels[0])


def test_an_rgb_picture_keeps_the_transparency_of_its_info():
    picture = Image.new("RGB", (1, 1))
    picture.info["transparency"] = (255, 0, 0)
    picture.save(held := io.BytesIO(), "GIF")
    with Image.open(held) as image:
        assert "transparency" in image.info


def test_only_an_alpha_of_zero_is_clear():
    picture = np.array([[[200, 30, 30, 100], [9, 9, 9, 0]]], np.uint8)
    assert gifwright.read(saved([picture])).frames.tolist() == [[[[200, 30, 30, 255], [0, 0, 0, 0]]]]


def test_no_size_that_gif_can_hold_is_refused():
    Image.new("P", (12000, 12000)).save(held := io.BytesIO(), "GIF")
    assert gifwright.info(held.getvalue(), max_pixels=12000**2).width == 12000


@pytest.mark.parametrize("duration", [10, 19, [100, 15, 100, 100, 100]])
def test_frames_that_are_too_short_for_browsers_get_one_warning(duration):
    with pytest.warns(gifwright.GifWarning, match="20 ms") as caught:
        saved(bars(), duration=duration)
    assert len(caught) == 1
