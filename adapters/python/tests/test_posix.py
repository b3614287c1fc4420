import os
import subprocess
from pathlib import Path

import pytest
from conftest import bars, by_pillow

import gifwright


def test_replacing_keeps_a_link_and_the_mode():
    Path("real.gif").touch(0o600)
    os.symlink("real.gif", "link.gif")
    gifwright.write("link.gif", bars())
    assert Path("link.gif").is_symlink() and os.stat("real.gif").st_mode & 0o777 == 0o600
    assert Path("real.gif").read_bytes() == gifwright.encode(bars())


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
