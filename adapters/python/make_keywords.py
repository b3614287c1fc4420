"""Prints gifwright/_keywords.py, from the option table of the library that the package loads."""

import textwrap

from gifwright._table import JOB_OPTIONS, Option

HEAD = '''\
"""The job's options as keywords. `scripts/python keywords` writes this file from the library's table."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from datetime import timedelta
from typing import Literal, TypeAlias, TypedDict

Color: TypeAlias = "str | Sequence[int]"
Time: TypeAlias = "float | str | timedelta"


class Options(TypedDict, total=False):
    """The keywords that every call that writes takes. None is the same as leaving one out."""
'''
TYPES = {
    "flag": "bool",
    "integer": "int",
    "number": "float | str",
    "bytes": "float | str",
    "color": "Color",
    "text": "str",
    "seconds": "Time",
    "milliseconds": "Time",
}
# What the table's types do not tell.
OWN_TYPES = {
    "frames": "int | str | Iterable[int | str]",
    "parts": "str | Iterable[str | tuple[Time | None, Time | None]]",
    "palette": "Iterable[Color] | os.PathLike[str]",
}


def type_of(option: Option) -> str:
    if option.type == "choice":
        choices = (choice if choice.isdigit() else f'"{choice}"' for choice in option.value.split("|"))
        return f"Literal[{', '.join(choices)}]"
    one = TYPES[option.type]
    return OWN_TYPES.get(option.name, one if option.number == "one" else f"{one} | Iterable[{one}]")


if __name__ == "__main__":
    print(HEAD)
    for keyword, option in JOB_OPTIONS.items():
        print(f"    {keyword}: {type_of(option)} | None")
        print(textwrap.indent(textwrap.fill(f'"""{option.doc}"""', 112, break_on_hyphens=False), "    "))
