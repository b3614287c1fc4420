"""The library's option table, under Python's names."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from ._native import lib


class Option(NamedTuple):
    """A gw_option_info."""

    name: str
    type: str
    value: str = ""
    default: str = ""
    help: str = ""
    topic: str = ""
    number: str = "one"
    """Of values: "one", "list" or "repeated"."""

    @property
    def keyword(self) -> str:
        return self.name.replace("-", "_") + ("_ms" if self.type == "milliseconds" else "")

    @property
    def doc(self) -> str:
        text = self.help[0].upper() + with_keywords(self.help[1:]) + "."
        if self.type == "seconds":
            text += " A number is seconds."
        if self.type == "choice":
            text += f" One of {self.value.replace('|', ', ')}."
        if self.value.startswith("WxH"):
            text += f" The form is {self.value}."
        if self.number == "repeated":
            text += " A list gives several."
        default = "one per core" if self.name == "threads" else self.default
        return f"{text} Default: {default}." if default and self.type != "flag" else text


def _job_options() -> Iterator[Option]:
    for row in itertools.takewhile(bool, map(lib.gw_job_option, itertools.count())):
        info = row.contents
        texts = info.name, info.type, info.value, info.default_value, info.help, info.topic, info.count
        if info.name not in (b"mode", b"color-order", b"spelling"):  # The programs set these, and have no flags for them.
            yield Option(*(text.decode() for text in texts))


JOB_OPTIONS = {option.keyword: option for option in _job_options()}
# What the program adds, which opens files and has fonts. ConvertOptions has their types.
PROGRAM_OPTIONS = {
    option.keyword: option
    for option in (
        Option("caption", "text", help="lay this text on top"),
        Option("caption-at", "choice", "top|bottom", help="the caption's place"),
        Option("font", "file", help="the file of the font for a caption or subtitles"),
        Option("subtitles", "file", help="an SRT or WebVTT file, in the input's own time"),
        Option("overlay", "file", help="lay this picture on top, after resizing"),
        Option("overlay-at", "text", "", "bottom-right", "a corner such as top-left, a side, center or +X+Y"),
        Option("ignore-profile", "flag", help="take samples as they are, without converting their colors to sRGB"),
        Option("sheet", "integer", help="write all frames as one sprite sheet of so many columns"),
        Option("raw", "text", "WxH", help="the input is bare RGBA frames of this size"),
        Option("keep-order", "flag", help="play the files in the order they are named, even 10.png before 2.png"),
        Option("force", "flag", help="allow the output to replace an input"),
        Option("dry-run", "flag", help="do the work and report, but write nothing"),
    )
}
_KEYWORDS = {option.name: keyword for keyword, option in (JOB_OPTIONS | PROGRAM_OPTIONS).items()}


def with_keywords(text: str) -> str:
    """Turns the library's `--max-size 8M` into `max_size="8M"`."""

    def translated(match: re.Match[str]) -> str:
        name, colon, value = match.groups()
        if name not in _KEYWORDS:
            return match[0]
        if value and not value.replace(".", "").isdigit():
            value = f'"{value}"'
        return _KEYWORDS[name] + (colon or "=") + (value or "")

    return re.sub(r"(?<![^ (])--([a-z-]+)(?:(:)| (\d+(?:\.\d+)?[A-Za-z]*|auto\b|fast\b))?", translated, text)
