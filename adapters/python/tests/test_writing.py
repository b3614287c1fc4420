import gc
import io
import itertools
import os
import signal
import threading
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from conftest import bars, by_pillow, noise, sprites

import gifwright

pytestmark = pytest.mark.filterwarnings("ignore:quality .* is poor")


@pytest.fixture
def old_file():
    """Is all that is left after the test, with no thread."""
    Path("a.gif").write_bytes(b"old")
    yield "a.gif"
    assert os.listdir() == ["a.gif"] and Path("a.gif").read_bytes() == b"old"
    assert threading.active_count() == 1


@pytest.mark.parametrize(
    "options", [{}, {"max_size": "45k"}, {"bounce": True}, {"colors": 8}, {"start": 0.5, "reverse": True}]
)
def test_all_ways_in_and_out_give_the_same_bytes(options):
    want = gifwright.encode(noise(), **options)
    report = gifwright.write(Path("a.gif"), iter(noise()), **options)
    held = io.BytesIO()
    held.write(b"before")
    with gifwright.Writer(held, **options) as writer:
        for picture in noise():
            writer.add(picture)
    assert Path("a.gif").read_bytes() == want and held.getvalue() == b"before" + want
    assert report.size_bytes == writer.report.size_bytes == len(want)


def test_the_report_tells_what_was_written_and_shows_it():
    report = gifwright.write("\u00e9 \u732b.gif", bars(), fps=20, plays=3, quality=70)
    assert (report.width, report.height, report.frame_count, report.duration_ms) == (26, 12, 5, 250)
    assert (report.plays, report.quality) == (3, 70)
    assert report._repr_html_() == gifwright.read("\u00e9 \u732b.gif")._repr_html_()
    assert "data:image/gif;base64,R0lGOD" in report._repr_html_()


@pytest.mark.parametrize("reverse", [False, True])
def test_frames_may_bring_their_delays(reverse):
    delays = [40, 300, 70, 20, 500]
    pictures, got = by_pillow(gifwright.encode(zip(bars(), delays, strict=True), reverse=reverse))
    step = -1 if reverse else 1
    assert np.array_equal(pictures, bars()[::step]) and got == delays[::step]


def test_a_delay_goes_with_every_frame_or_none():
    with pytest.raises(ValueError, match="every frame"):
        gifwright.encode([(bars()[0], 40), bars()[1]])


@pytest.mark.parametrize("options", [{}, {"colors": 16}])
def test_one_buffer_may_serve_for_all_frames(options):
    def refilled(buffer):
        for picture in sprites():
            buffer[:] = picture
            yield buffer
            buffer[:] = 99

    assert np.array_equal(gifwright.read(gifwright.encode(refilled(sprites()[0]), **options)).frames, sprites())


@pytest.mark.parametrize("options", [{}, {"max_size": "1M"}, {"ignore_profile": True}, {"vmin": 0}])
def test_an_end_stops_an_endless_generator(options):
    assert by_pillow(gifwright.encode(itertools.cycle(bars()), end=0.7, **options))[1] == [100] * 7


def test_a_long_generator_is_not_held():
    frames = itertools.islice(itertools.cycle(bars()), 1000)
    tracemalloc.start()
    report = gifwright.write("a.gif", frames)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert report.frame_count == 1000 and peak < 400_000


@pytest.mark.parametrize("options", [{}, {"max_size": "45k"}])
def test_a_generator_runs_on_the_callers_thread_and_its_exception_comes_through(old_file, options):
    error = LookupError("mine")

    def failing():
        yield from noise()
        assert threading.current_thread() is threading.main_thread()
        raise error

    with pytest.raises(LookupError) as caught:
        gifwright.write(old_file, failing(), **options)
    assert caught.value is error


def test_ctrl_c_cancels(old_file):
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background job starts without it.
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        gifwright.write(old_file, list(noise(2, 300)) * 1000, effort="max")
    timer.join()


def test_progress_rises_to_the_end():
    seen = []
    gifwright.encode(bars(), progress=seen.append)
    assert seen[-1] == gifwright.Progress("writing", 1, 5, 5, 1.0)
    assert [one.frames for one in seen] == sorted(one.frames for one in seen)


def test_progress_cancels_by_raising(old_file):
    with pytest.raises(ZeroDivisionError):
        gifwright.write(old_file, bars(), progress=lambda now: 1 / (now.frames - 5))


def test_the_bar_is_drawn_and_wiped(capsys):
    gifwright.encode(bars(), progress=True)
    said = capsys.readouterr().err
    assert "% writing" in said and said.endswith(" \r")


def test_a_writer_that_is_never_closed_says_so(old_file):
    writer = gifwright.Writer(old_file)
    writer.add(bars()[0])
    with pytest.warns(gifwright.GifWarning, match="never closed"):
        del writer
        gc.collect()


def test_a_writer_outlives_a_bad_picture_but_not_its_closing():
    writer = gifwright.Writer("a.gif")
    with pytest.raises(ValueError, match="NaN"):
        writer.add(np.full((2, 2), np.nan))
    writer.add(bars()[0])
    assert writer.close() is writer.close()
    with pytest.raises(ValueError, match="closed"):
        writer.add(bars()[0])


def test_a_file_may_take_few_bytes_at_a_time_or_fail():
    class Narrow(io.RawIOBase):
        taken = b""

        def write(self, data):
            if len(self.taken) > 1000:
                raise BrokenPipeError
            self.taken += data[:7]
            return len(data[:7])

    gifwright.write(narrow := Narrow(), bars())
    assert narrow.taken == gifwright.encode(bars())
    with pytest.raises(BrokenPipeError):
        gifwright.write(Narrow(), noise())


@pytest.mark.parametrize(
    ("file", "kind", "words"),
    [
        ("no/a.gif", FileNotFoundError, "no/a.gif"),
        (".", OSError, "'.'"),
        ("a.mkv", gifwright.Error, "mp4"),
        ("a.m4v", gifwright.Error, "mp4"),
        ("no/a.webp", FileNotFoundError, "no/a.webp"),
        (io.StringIO(), TypeError, "wb"),
    ],
)
def test_a_bad_output_is_named(file, kind, words):
    with pytest.raises(kind, match=words):
        gifwright.write(file, bars())
    assert not os.listdir()
