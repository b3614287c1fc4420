import pydoc
import subprocess
import sys
from datetime import timedelta
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from conftest import bars, by_pillow, noise

import gifwright


@pytest.mark.parametrize(
    ("values", "texts"),
    [
        ({"delay_ms": np.array([40, 300])}, {"delay_ms": "40,0.3s"}),
        ({"delay_ms": timedelta(seconds=0.25)}, {"delay_ms": 250}),
        ({"fps": Fraction(25, 2), "width": 52.0}, {"fps": "25/2", "width": "52"}),
        ({"parts": [(0.3, None), (0, 0.1)]}, {"parts": "0.3-,0-0.1"}),
        ({"frames": range(3, 0, -1)}, {"frames": "3-1"}),
        ({"transparent": (255, 128, 0)}, {"transparent": "#ff8000"}),
        ({"palette": np.array([[0, 0, 0], [255, 0, 0]], np.uint8)}, {"palette": ["black", "red"]}),
        ({"reverse": np.True_, "quality": None}, {"reverse": True}),
    ],
)
def test_values_mean_what_their_text_does(values, texts):
    assert gifwright.encode(bars(), **values) == gifwright.encode(bars(), **texts) != gifwright.encode(bars())


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"duration": 0.1}, TypeError, "delay_ms=40 or fps=25"),
        ({"loop": 1}, TypeError, "plays=1"),
        ({"delay": 40}, TypeError, "delay_ms="),
        ({"max_sise": 1}, TypeError, "did you mean max_size="),
        ({"lossy": 80}, TypeError, "quality="),
        ({"captoin": "Hi"}, TypeError, "did you mean caption="),
        ({"timeout": "5"}, TypeError, "seconds"),
        ({"format": "heic"}, gifwright.Error, "^format: .*webp"),
        ({"reverse": "no"}, TypeError, "True or False"),
        ({"plays": True}, TypeError, "a number"),
        ({"crop": (0, 0, 5, 5)}, TypeError, "WxH"),
        ({"background": (1.0, 1.0, 1.0)}, ValueError, "255"),
        ({"comment": "a\0b"}, ValueError, "NUL"),
        ({"channels": "hsv"}, ValueError, "bgr"),
        ({"delay_ms": 0.1}, gifwright.Error, "^delay_ms: .*seconds"),
        ({"min_width": 9}, gifwright.Error, "min_width= needs max_size="),
        ({"max_size": 40}, gifwright.Error, "try .*max_size="),
        ({"max_frames": 2}, gifwright.Error, "raise max_frames="),
    ],
)
def test_mistakes_are_named_in_keywords(options, kind, words):
    with pytest.raises(kind, match=words) as caught:
        gifwright.encode(bars(), **options)
    assert "--" not in str(caught.value)


def test_a_warning_has_keywords_and_points_at_the_caller():
    with pytest.warns(gifwright.GifWarning, match="delay_ms=40") as caught:
        report = gifwright.write("a.gif", noise(side=8), delay_ms=4)
    assert caught[0].filename == __file__
    assert [note.code for note in report.notes] == ["dropped_frames"]


def test_an_overlay_lies_on_every_frame():
    want = bars()
    want[:, :2, :3] = 255
    assert np.array_equal(by_pillow(gifwright.encode(bars(), overlay=np.ones((2, 3)), overlay_at="+0+0"))[0], want)


def test_the_types_are_those_of_the_option_table():
    made = subprocess.check_output(
        [sys.executable, "-"], input=(Path(__file__).parent.parent / "make_keywords.py").read_text(), text=True
    )
    assert made == Path(gifwright.__file__).with_name("_keywords.py").read_text(), "run scripts/python keywords"


@pytest.mark.parametrize("options", [{"ignore_profile": True}, {"vmin": 0}])
def test_a_generator_of_delays_serves_on_every_route(options):
    assert by_pillow(gifwright.encode(bars(2), delay_ms=iter([30, 70]), **options))[1] == [30, 70]


def test_help_tells_of_every_keyword():
    assert {line.strip() for line in gifwright.write.__doc__.splitlines()} >= set(
        gifwright.WriteOptions.__annotations__
    )


def test_help_opens_with_writing_and_reading():
    text = pydoc.render_doc(gifwright, renderer=pydoc.plaintext)
    opening = "".join(text.splitlines()[:15])
    assert "gifwright.write(" in opening and "gifwright.read(" in opening and "setdefault" not in text


def test_importing_leaves_other_libraries_alone():
    code = "import gifwright, sys; print([name for name in ('PIL', 'matplotlib', 'imageio') if name in sys.modules])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"
