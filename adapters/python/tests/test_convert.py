import os
import shutil
import subprocess
import sysconfig
from pathlib import Path

import numpy as np
import pytest
from conftest import bars, by_pillow, noise
from PIL import Image

import gifwright


@pytest.fixture
def pngs():
    names = [f"-\u732b {n}.png" for n in range(5)]
    for name, picture in zip(names, bars(), strict=True):
        Image.fromarray(picture).save(name)
    return names


def test_files_give_the_bytes_that_arrays_do(pngs, monkeypatch):
    monkeypatch.setenv("PATH", "")
    options = {"delay_ms": [40, 300], "reverse": True, "bounce": False, "comment": ["--", '"a" b'], "scale": 2}
    report = gifwright.convert(pngs, Path("a.gif"), **options)
    assert Path("a.gif").read_bytes() == gifwright.encode(bars(), **options)
    assert report == gifwright.write("a.gif", bars(), **options)


def test_a_palette_is_colors_or_a_file(pngs):
    gifwright.convert(pngs, "a.gif", palette=[(255, 128, 0), "#000080"])
    gifwright.convert(pngs, "b.gif", palette=Path("a.gif"))
    for name in "a.gif", "b.gif":
        assert np.unique(by_pillow(name)[0].reshape(-1, 3), axis=0).tolist() == [[0, 0, 128], [255, 128, 0]]


def test_the_name_tells_the_format(pngs):
    gifwright.convert(pngs, "a.png", frames=2)
    with Image.open("a.png") as image:
        assert image.format == "PNG" and np.array_equal(image.convert("RGB"), bars()[2])


def test_keep_order_plays_the_files_as_they_are_listed():
    names = ["1.ppm", "10.ppm", "2.ppm"]
    for red, name in enumerate(names):
        Path(name).write_bytes(b"P6 1 1 255 " + bytes([100 * red, 0, 0]))
    gifwright.convert(names, "a.gif", keep_order=True)
    assert gifwright.read("a.gif").frames[:, 0, 0, 0].tolist() == [0, 100, 200]


def test_damage_is_a_warning():
    Path("cut.gif").write_bytes(gifwright.encode(noise(3))[:-1000])
    with pytest.warns(gifwright.DamageWarning, match="cut.gif"):
        assert gifwright.convert("cut.gif", "a.gif").frame_count == 3


def test_progress_comes_from_the_program_and_can_cancel(pngs):
    seen = []
    gifwright.convert(pngs, "a.gif", progress=seen.append)
    assert seen[0].stage == "writing" and seen[-1].total_frames == 5 and seen[-1].share == 1
    gifwright.write("long.gif", noise(3, 200))
    with pytest.raises(ZeroDivisionError):
        gifwright.convert(["long.gif"] * 300, "b.gif", quality=50, progress=lambda now: 1 / 0)
    assert sorted(os.listdir()) == sorted([*pngs, "a.gif", "long.gif"])


def test_failures_are_pythons(pngs):
    with pytest.raises(FileNotFoundError):
        gifwright.convert("no.mp4", "a.gif")
    with pytest.raises(gifwright.Error, match=r"^quality: [^-]*$"):
        gifwright.convert(pngs, "a.gif", quality=500)
    assert not os.path.exists("a.gif")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"caption_at": "top"}, "^caption_at= needs caption=$"),
        ({"caption_at": "--width 3"}, "^caption_at: '--width 3' "),
        ({"max_pixels": 9}, "raise max_pixels= to allow it$"),
        ({"min_width": 9}, "^min_width= needs max_size="),
        ({"max_size": 40}, "try .*max_size="),
    ],
)
def test_the_program_names_keywords_and_leaves_the_users_text_alone(pngs, options, message):
    with pytest.raises(gifwright.Error, match=message):
        gifwright.convert(pngs, "a.gif", **options)


@pytest.mark.parametrize("program", ["png2gif", "gif2png", "gifwright"])
def test_installing_puts_the_programs_on_the_path(program):
    path = shutil.which(program, path=sysconfig.get_path("scripts"))
    assert subprocess.check_output([path, "--version"], text=True).split() == [program, gifwright.__version__]
    assert subprocess.run([path, "--nonsense"], capture_output=True).returncode == 2


def test_the_report_tells_where_a_sheet_has_its_cells():
    frames = np.arange(3, dtype=np.uint8).repeat(8).reshape(3, 2, 4, 1) * 100
    sheet = gifwright.write("a.png", frames, sheet=2, cell_gap=1, delay_ms=[40, 300, 70]).sheet
    assert (sheet.width, sheet.height) == (9, 5)
    places = [(cell.left, cell.top, cell.width, cell.height, cell.delay_ms) for cell in sheet.cells]
    assert places == [(0, 0, 4, 2, 40), (5, 0, 4, 2, 300), (0, 3, 4, 2, 70)]
    assert gifwright.write("a.gif", frames).sheet is None
