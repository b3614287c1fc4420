import os

import numpy as np
import pytest
from matplotlib import colormaps
from matplotlib.animation import FuncAnimation
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from PIL import Image

import gifwright
import gifwright.matplotlib


def moving_dot(place=lambda n: n / 6):
    figure = Figure(figsize=(1.13, 0.77))
    axes = figure.add_axes([0, 0, 1, 1], xlim=(-0.2, 1), ylim=(0, 1))
    axes.set_axis_off()
    (dot,) = axes.plot([0], [0.5], "s")
    return figure, FuncAnimation(figure, lambda n: dot.set_xdata([place(n)]), 6, interval=50)


def test_frames_are_the_figures_and_keep_their_rate():
    figure, animation = moving_dot()
    animation.save("a.gif", writer="gifwright", fps=30, dpi=97, savefig_kwargs={"facecolor": "yellow"})
    figure.savefig("last.png", dpi=97, facecolor="yellow")
    gif = gifwright.read("a.gif")
    with Image.open("last.png") as last:
        assert np.array_equal(gif.frames[-1], last) and len(gif.frames) == 6 and sum(gif.delays_ms) == 200


def test_a_transparent_figure_leaves_no_trail():
    writer = gifwright.matplotlib.Writer(fps=10, plays=1)
    moving_dot()[1].save("a.gif", writer=writer, savefig_kwargs={"transparent": True})
    seen = gifwright.read("a.gif").frames[..., 3] > 0
    assert seen[0].any() and not (seen[0] & seen[-1]).any() and writer.report.plays == 1


def test_a_failure_in_drawing_leaves_no_file():
    with pytest.raises(ZeroDivisionError):
        moving_dot(lambda n: 1 / (3 - n))[1].save("a.gif", writer="gifwright")
    assert not os.listdir()


def test_the_animations_interval_counts_unless_a_rate_is_given():
    animation = moving_dot()[1]
    animation.save("a.gif", writer=gifwright.matplotlib.Writer())
    assert gifwright.read("a.gif").delays_ms == [50] * 6
    assert gifwright.read(gifwright.encode(animation)).delays_ms == [50] * 6
    assert gifwright.read(gifwright.encode(animation, fps=10)).delays_ms == [100] * 6
    assert gifwright.read(gifwright.encode(animation, delay_ms=40)).delays_ms == [40] * 6
    assert gifwright.write("a.webp", animation).duration_ms == 300


@pytest.mark.parametrize(
    "cmap", ["viridis", "tab10", colormaps["magma"].with_extremes(under="red", over="blue", bad="lime")]
)
def test_a_colormap_gives_the_colors_of_imshow(cmap):
    field = np.random.default_rng(1).normal(size=(3, 8, 9))
    field[0, 0, 0] = np.nan
    want = ScalarMappable(Normalize(-1, 2), cmap).to_rgba(field.reshape(24, 9), bytes=True).reshape(3, 8, 9, 4)
    assert np.array_equal(gifwright.read(gifwright.encode(field, vmin=-1, vmax=2, cmap=cmap)).frames, want)
