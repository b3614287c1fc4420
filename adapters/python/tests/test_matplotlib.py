import os

import numpy as np
import pytest
from matplotlib.animation import FuncAnimation
from matplotlib.figure import Figure
from PIL import Image

import gifwright
import gifwright.matplotlib


def moving_dot(place=lambda n: n / 6):
    figure = Figure(figsize=(1.13, 0.77))
    axes = figure.add_axes([0, 0, 1, 1], xlim=(-0.2, 1), ylim=(0, 1))
    axes.set_axis_off()
    (dot,) = axes.plot([0], [0.5], "s")
    return figure, FuncAnimation(figure, lambda n: dot.set_xdata([place(n)]), 6)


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
