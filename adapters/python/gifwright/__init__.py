"""Write and read GIFs, and convert between them and videos or pictures.

Write a GIF from arrays or Pillow images, and read one as a browser shows it:

>>> gifwright.write("a.gif", frames, fps=20, max_size="2M")
>>> gif = gifwright.read("a.gif")        # It has .frames, .delays_ms and .plays.

Color a field of numbers, or save an animation of matplotlib's:

>>> gifwright.write("b.gif", field, vmin=-3, vmax=3, cmap="viridis")
>>> gifwright.write("c.mp4", animation)

Every call takes paths, bytes and binary files, so a server needs no files of its own:

>>> gifwright.info(upload).frame_count
>>> data = gifwright.encode(upload, format="webp", max_width=200, timeout=5)
>>> gifwright.convert("in.mp4", "a.gif", start=12, end=20, preset="github")

A failure is a gifwright.Error, with a `code`. help(gifwright.write) lists all keywords.
`gifwright.matplotlib` and `gifwright.pillow` let those libraries save through gifwright.
"""

from ._convert import ConvertOptions, convert
from ._keywords import Options
from ._messages import DamageWarning, Error, GifWarning, Note
from ._native import lib as _lib
from ._progress import Progress
from ._reading import frames, info, read
from ._results import Cell, Gif, Info, Report, Sheet
from ._writing import WriteOptions, Writer, encode, write

__version__: str = _lib.gw_version().decode()
__all__ = [
    "Cell",
    "ConvertOptions",
    "DamageWarning",
    "Error",
    "Gif",
    "GifWarning",
    "Info",
    "Note",
    "Options",
    "Progress",
    "Report",
    "Sheet",
    "WriteOptions",
    "Writer",
    "convert",
    "encode",
    "frames",
    "info",
    "read",
    "write",
]


def __dir__() -> list[str]:
    """help() would print every method of dict and tuple for each class that is one of those."""
    return [name for name, one in globals().items() if not (isinstance(one, type) and issubclass(one, (dict, tuple)))]
