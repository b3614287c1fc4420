"""Prints gifwright/_keywords.py, from the options of the library and the program that the package uses."""

import subprocess
import textwrap
from collections.abc import Iterable, Iterator

from _gifwright_programs import path_of
from gifwright._table import JOB_OPTIONS, Option

HEAD = '''\
"""The options as keywords. `scripts/python keywords` writes this file from the library's and the program's tables."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from datetime import timedelta
from typing import Literal, TypeAlias, TypedDict

from ._arrays import Picture
from ._input import Source

Color: TypeAlias = "str | Sequence[int]"
Time: TypeAlias = "float | str | timedelta"'''
# These flags are about the command line itself.
NO_KEYWORDS = "output", "each", "json", "json-progress", "json-errors", "quiet", "verbose", "help", "version", "manual"
# read() has these as parameters of its own, with other defaults.
LIMITS = "strict", "max-pixels", "max-frames", "max-total-pixels"
TYPES = {
    "flag": "bool",
    "integer": "int",
    "number": "float | str",
    "bytes": "float | str",
    "color": "Color",
    "text": "str",
    "file": "Source",
    "count": "int | str",
    "seconds": "Time",
    "milliseconds": "Time",
}
# What the table's types do not tell.
OWN_TYPES = {
    "frames": "int | str | Iterable[int | str]",
    "parts": "str | Iterable[str | tuple[Time | None, Time | None]]",
    "palette": "Iterable[Color] | Source",
    "overlay": "Picture | Source",
    "overlay-width": "int | str",
}


def type_of(option: Option) -> str:
    if option.type == "choice":
        choices = (choice if choice.isdigit() else f'"{choice}"' for choice in option.value.split("|"))
        return f"Literal[{', '.join(choices)}]".replace('"jpg"', '"jpg", "jpeg"')
    one = TYPES[option.type]
    return OWN_TYPES.get(option.name, one if option.number == "one" else f"{one} | Iterable[{one}]")


def program_options() -> Iterator[Option]:
    """Those that the program adds to the job's. The word for a flag's value tells its type."""
    taken = {*NO_KEYWORDS, *(option.name for option in JOB_OPTIONS.values())}
    for line in subprocess.check_output([path_of("gifwright"), "convert", "--list-options"], text=True).splitlines():
        names, value, text = line.split("\t")
        kind = {"": "flag", "N": "count", "COLUMNS": "integer"}.get(value, "choice" if "|" in value else "text")
        if (name := names.rpartition("--")[2]) not in taken:
            yield Option(name, "file" if value.startswith("FILE") else kind, value, "", text)


def print_class(name: str, doc: str, options: Iterable[Option]) -> None:
    print(f'\n\nclass {name}:\n    """{doc}"""\n')
    for option in options:
        print(f"    {option.keyword}: {type_of(option)} | None")
        print(textwrap.indent(textwrap.fill(f'"""{option.doc}"""', 112, break_on_hyphens=False), "    "))


if __name__ == "__main__":
    added = list(program_options())
    for_pictures = [option for option in JOB_OPTIONS.values() if option.output != "gif" and option.name not in LIMITS]
    others = [option for option in JOB_OPTIONS.values() if option not in for_pictures]
    print(HEAD)
    print_class("PictureOptions(TypedDict, total=False)", "Those that choose and shape frames.", for_pictures)
    print_class("Options(PictureOptions, total=False)", "The job's. None is the same as leaving one out.", others)
    print_class("ProgramOptions(TypedDict, total=False)", "Those that need files, fonts or other formats.", added)
    print("\n\nPROGRAM_TABLE = (", *(f"    {option[:5]!r}," for option in added), ")", sep="\n")
