"""Small GIFs from arrays, and arrays from any GIF, as a browser shows it.

>>> gifwright.write("a.gif", frames, fps=20, max_size="2M")
>>> gifwright.read("a.gif").frames
>>> gifwright.convert("in.mp4", "a.gif", start=12, end=20, preset="github")

`gifwright.matplotlib` and `gifwright.pillow` serve those libraries.
"""

from ._convert import ConvertOptions, convert
from ._keywords import Options
from ._messages import DamageWarning, Error, GifWarning, Note
from ._native import lib as _lib
from ._progress import Progress
from ._reading import frames, read
from ._results import Gif, Report
from ._writing import WriteOptions, Writer, encode, write

__version__: str = _lib.gw_version().decode()
__all__ = [
    "ConvertOptions",
    "DamageWarning",
    "Error",
    "Gif",
    "GifWarning",
    "Note",
    "Options",
    "Progress",
    "Report",
    "WriteOptions",
    "Writer",
    "convert",
    "encode",
    "frames",
    "read",
    "write",
]
