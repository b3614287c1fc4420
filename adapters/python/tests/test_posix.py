import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from conftest import bars, by_pillow

import gifwright
from _gifwright_programs import path_of


def test_replacing_keeps_a_link_and_the_mode():
    Path("real.gif").touch(0o600)
    os.symlink("real.gif", "link.gif")
    gifwright.write("link.gif", bars())
    assert Path("link.gif").is_symlink() and os.stat("real.gif").st_mode & 0o777 == 0o600
    assert Path("real.gif").read_bytes() == gifwright.encode(bars())


def test_a_path_that_names_an_open_file_writes_to_that_file():
    with open("held.gif", "w+b") as held:
        gifwright.write(f"/dev/fd/{held.fileno()}", bars())
        assert np.array_equal(by_pillow(held.read())[0], bars())
    assert os.listdir() == ["held.gif"]


def test_a_pipe_gets_only_the_last_pass():
    os.mkfifo("pipe")
    with subprocess.Popen(["cat", "pipe"], stdout=subprocess.PIPE) as reader:
        gifwright.write("pipe", bars(), max_size="1k")
        assert reader.stdout.read() == gifwright.encode(bars(), max_size="1k")


def test_convert_reads_and_writes_video():
    gifwright.write("a.gif", bars(), scale=4)
    gifwright.convert("a.gif", "a.mp4")
    assert gifwright.convert("a.mp4", "b.gif", start=0.1, end=0.4).duration_ms == 300
    assert by_pillow("b.gif")[0].shape == (3, 48, 104, 3)


@pytest.mark.parametrize("caption", ["--", "[a,b]", "$(touch x) {\\b1}"])
def test_a_caption_stays_text(caption):
    gifwright.write("a.gif", bars(), scale=8)
    gifwright.convert("a.gif", "b.gif", caption=caption)
    assert (by_pillow("b.gif")[0] > 240).all(-1).any() and sorted(os.listdir()) == ["a.gif", "b.gif"]


def test_arrays_become_a_video_and_come_back():
    frames = zip(bars(), [40, 40, 320, 80, 120], strict=True)
    video = gifwright.encode(frames, format="mp4", scale=4, caption="Hi")
    gif = gifwright.read(video)
    assert video[4:8] == b"ftyp" and gif.frames.shape == (5, 48, 104, 4) and gif.delays_ms[:4] == [40, 40, 320, 80]


def test_a_missing_ffmpeg_shows_at_the_first_frame(monkeypatch):
    os.symlink(shutil.which(path_of("gifwright")), "gifwright")
    monkeypatch.setenv("PATH", os.getcwd())
    with pytest.raises(gifwright.Error) as caught:
        gifwright.Writer("a.mp4", start=5).add(bars()[0])
    assert caught.value.code == "not_installed"


def test_a_timeout_ends_a_program_that_is_stuck():
    os.mkfifo("never")
    with pytest.raises(gifwright.Error) as caught:
        gifwright.convert("never", "a.gif", timeout=0.2)
    assert caught.value.code == "timed_out" and os.listdir() == ["never"]


def run_writer(name, between, options=""):
    script = f"""
import os, signal, sys, numpy, gifwright
with gifwright.Writer({name!r}, {options}) as writer:
    writer.add(numpy.full((9, 9), 99, "u1"))
    {between}
    writer.add(numpy.full((9, 9), 200, "u1"))
"""
    ignoring_fork = [sys.executable, "-W", "ignore::DeprecationWarning", "-c", script]
    return subprocess.run(ignoring_fork, capture_output=True, timeout=60, env={**os.environ, "TMPDIR": os.getcwd()})


@pytest.mark.parametrize(("name", "options"), [("a.gif", ""), ("a.gif", "bounce=True"), ("a.png", "")])
def test_a_forked_child_leaves_the_writer_alone(name, options):
    done = run_writer(name, "os.wait() if os.fork() else sys.exit()", options)
    assert (done.returncode, done.stderr) == (0, b"") and by_pillow(name)[0][:, 0, 0, 0].tolist() == [99, 200]


@pytest.mark.parametrize("name", ["a.gif", "a.png"])
@pytest.mark.parametrize("signal", ["SIGTERM", "SIGKILL"])
def test_a_signal_leaves_no_draft(name, signal):
    assert run_writer(name, f"os.kill(os.getpid(), signal.{signal})").returncode < 0 and not os.listdir()


def test_a_system_without_proc_gets_the_same_file(monkeypatch):
    monkeypatch.setattr("gifwright._output._DESCRIPTORS", "no such folder")
    Path("a.gif").touch(0o640)
    gifwright.write("a.gif", bars())
    assert np.array_equal(by_pillow("a.gif")[0], bars()) and os.listdir() == ["a.gif"]
    assert os.stat("a.gif").st_mode & 0o777 == 0o640
