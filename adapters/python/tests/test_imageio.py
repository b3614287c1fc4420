from pathlib import Path

import imageio.v2
import imageio.v3
import pytest
from conftest import noise

import gifwright
import gifwright.pillow


@pytest.mark.parametrize("write", [imageio.v3.imwrite, imageio.v2.mimsave])
def test_imageio_writes_through_us(write):
    gifwright.pillow.install()
    try:
        write("a.gif", noise(), duration=50, loop=0)
    finally:
        gifwright.pillow.uninstall()
    assert Path("a.gif").read_bytes() == gifwright.encode(noise(), fps=20)
