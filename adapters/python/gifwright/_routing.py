"""Which calls the library serves in this process, and which need the program."""

import os
from collections.abc import Iterator, Mapping
from typing import Any

from ._input import is_source
from ._table import PROGRAM_OPTIONS

# The program writes these, or says why it cannot. Any other name gets a GIF.
_OTHER_ENDINGS = tuple(
    f".{ending}"
    for ending in (
        *PROGRAM_OPTIONS["format"].value.split("|"),
        *("apng", "avif", "eps", "heic", "heif", "ico", "jfif", "jpeg", "jxl", "pdf", "ppm", "svg", "tif", "tiff"),
        *("avi", "flv", "html", "m4v", "mkv", "mov", "mpeg", "mpg", "ogv", "wmv"),
    )
    if ending != "gif"
)


def given(options: Mapping[str, Any]) -> dict[str, Any]:
    """A copy, in which the text of a palette is a file only if it looks like one or names one.

    Iterators become lists, since an option may be read more than once.
    """
    chosen = {
        keyword: list(value) if isinstance(value, Iterator) and not is_source(value) else value
        for keyword, value in options.items()
    }
    palette = chosen.get("palette")
    if isinstance(palette, str) and not set(palette) & set("./\\") and not os.path.isfile(palette):
        chosen["palette"] = palette.split(",")
    return chosen


def writes_gif(options: Mapping[str, object], output: object) -> bool:
    if options.get("format") is not None:
        return options["format"] == "gif"
    return not (isinstance(output, (str, os.PathLike)) and os.fsdecode(output).lower().endswith(_OTHER_ENDINGS))


def needs_program(options: Mapping[str, object], output: object = None) -> bool:
    if not writes_gif(options, output) or is_source(options.get("overlay")) or is_source(options.get("palette")):
        return True
    return any(
        options.get(keyword) is not None and options.get(keyword) is not False
        for keyword in PROGRAM_OPTIONS.keys() - {"format", "overlay", "overlay_at"}
    )
