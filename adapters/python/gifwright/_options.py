"""Python's values as the text that the library parses and checks."""

import inspect
import numbers
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import timedelta
from typing import TypeVar

import numpy as np

from ._native import lib
from ._table import INTERNAL_OPTIONS, JOB_OPTIONS, PROGRAM_OPTIONS, Option

Documented = TypeVar("Documented", bound=Callable[..., object])
_ALL_OPTIONS = JOB_OPTIONS | PROGRAM_OPTIONS

# Keywords of Pillow and imageio, whose meanings have changed between versions.
_AMBIGUOUS = {
    "duration": "it is milliseconds in Pillow, and was seconds in imageio; write delay_ms=40 or fps=25",
    "loop": "loop=1 plays twice in a browser; write plays=1 for once, or plays=0 for forever",
    "disposal": "frames are whole pictures and leave no trails, so leave it out",
    "transparency": 'give RGBA frames, or name a color as in transparent="white"',
}


def settings(keywords: Mapping[str, object], known: Mapping[str, Option] = JOB_OPTIONS) -> Iterator[tuple[Option, str]]:
    """Each option with its text. None is the same as leaving a keyword out."""
    for keyword, value in keywords.items():
        if keyword not in known:
            raise TypeError(_refusal(keyword))
        option = known[keyword]
        if value is None:
            continue
        texts = [_text(option, item) for item in _items(option, value)]
        for text in [",".join(texts)] if option.number == "list" else texts:
            if "\0" in text:
                raise ValueError(f"{keyword}: the text holds a NUL character")
            yield option, text


def _refusal(keyword: str) -> str:
    text = f"unexpected keyword {keyword!r}"
    if keyword in _AMBIGUOUS:
        return f"{text}: {_AMBIGUOUS[keyword]}"
    plain = keyword.lower().strip("-").replace("_", "-")
    for option in _ALL_OPTIONS.values():
        if option.name == plain:
            return f"{text}; write {option.keyword}="
    if plain in INTERNAL_OPTIONS:
        return text
    import difflib

    for near in difflib.get_close_matches(keyword, [*PROGRAM_OPTIONS, "timeout", "progress"], 1, 0.8):
        return text if near == keyword else f"{text}; did you mean {near}=?"
    # The library knows the nearest name, and what other tools call its options.
    job = lib.gw_job_create()
    lib.gw_job_set(job, b"spelling", b"keywords")
    lib.gw_job_set(job, keyword.encode(errors="replace"), b"")
    message: str = lib.gw_job_status(job).message.decode(errors="replace")
    lib.gw_job_destroy(job)
    return message


def _items(option: Option, value: object) -> list[object]:
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if option.number == "one" or isinstance(value, (str, bytes)) or not isinstance(value, Iterable):
        return [value]
    items: list[object] = list(value)
    is_one_color = option.type == "color" and items and isinstance(items[0], numbers.Real)
    return [items] if is_one_color else items


def _text(option: Option, value: object) -> str:
    if option.type == "flag":
        if value in (True, False):
            return "true" if value else "false"
        raise TypeError(f"{option.keyword}: write True or False, not {value!r}")
    if isinstance(value, (str, bytes, os.PathLike)):
        return value.decode(errors="surrogateescape") if isinstance(value, bytes) else os.fsdecode(value)
    if option.type == "color":
        return _color(option, value)
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        if isinstance(value, numbers.Integral):  # A float would round the largest limits up.
            return str(int(value))
        number = float(value)
        return str(int(number) if number.is_integer() else number)
    if isinstance(value, timedelta) and option.type in ("seconds", "milliseconds"):
        return f"{value / timedelta(milliseconds=1)}ms"
    if option.name == "parts" and isinstance(value, Sequence) and len(value) == 2:
        return "-".join("" if end is None else _text(JOB_OPTIONS["start"], end) for end in value)
    form = f"text such as {option.value!r}" if option.type in ("text", "choice") else "a number"
    raise TypeError(f"{option.keyword}: write {form}, not {value!r}")


def _color(option: Option, value: object) -> str:
    levels = list(value) if isinstance(value, Iterable) else []
    if len(levels) != 3 or not all(isinstance(level, (int, np.integer)) and 0 <= level <= 255 for level in levels):
        raise ValueError(f'{option.keyword}: write "orange", "#ff8800" or (255, 136, 0), not {value!r}')
    return bytes(levels).hex()


def documented(own: Mapping[str, str]) -> Callable[[Documented], Documented]:
    """Ends a docstring with these keywords and all others, for help()."""
    docs = {**own, **{keyword: option.doc for keyword, option in _ALL_OPTIONS.items() if keyword not in own}}
    text = "".join(f"    {keyword}\n        {doc}\n" for keyword, doc in docs.items())

    def extend(function: Documented) -> Documented:
        function.__doc__ = f"{inspect.getdoc(function)}\n\nKeywords:\n{text}"
        return function

    return extend
