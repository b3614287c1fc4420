"""The library's option table, under Python's names."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from ._keywords import PROGRAM_TABLE
from ._native import lib

# The package and the programs set these themselves.
INTERNAL_OPTIONS = "mode", "color-order", "spelling"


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
    output: str = "any"
    """What it applies to: "any", "gif" or "pictures"."""

    @property
    def keyword(self) -> str:
        return self.name.replace("-", "_") + ("_ms" if self.type == "milliseconds" else "")

    @property
    def doc(self) -> str:
        text = re.sub(r"--([a-z-]+)", lambda flag: flag[1].replace("-", "_"), self.help)
        text = text[0].upper() + text[1:] + "."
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
        texts = info.name, info.type, info.value, info.default_value, info.help, info.topic, info.count, info.output
        if info.name.decode() not in INTERNAL_OPTIONS:
            yield Option(*(text.decode() for text in texts))


JOB_OPTIONS = {option.keyword: option for option in _job_options()}
PROGRAM_OPTIONS = {option.keyword: option for option in itertools.starmap(Option, PROGRAM_TABLE)}
