"""Files that come as paths, bytes or file objects."""

from __future__ import annotations

import contextlib
import io
import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Protocol, TypeAlias

from ._native import lib
from ._output import Path

PIECE_BYTES = 1 << 18
_SIGNATURE_BYTES = 6
# What a stream raises that has no such method, or no position, or is closed by now.
_CANNOT_SEEK = AttributeError, NotImplementedError, OSError, ValueError


class Readable(Protocol):
    def read(self, size: int = ..., /) -> bytes: ...


Source: TypeAlias = "Path | bytes | bytearray | memoryview | Readable"


def is_source(thing: object) -> bool:
    if isinstance(thing, (str, os.PathLike, bytes, bytearray, memoryview)):
        return True
    # Readers of video have read() too. They yield frames, where a file yields lines.
    return hasattr(thing, "read") and (hasattr(thing, "readline") or not isinstance(thing, Iterable))


def are_sources(thing: object) -> bool:
    """Whether it is one file or a list of files, and so no series of pictures."""
    return is_source(thing) or (isinstance(thing, Sequence) and len(thing) > 0 and is_source(thing[0]))


def opened(source: object) -> contextlib.AbstractContextManager[Readable]:
    """A file that the caller has opened stays open, and goes back to its position if it can."""
    if isinstance(source, (str, os.PathLike)):
        return open(source, "rb")
    if isinstance(source, (bytes, bytearray, memoryview)):
        return io.BytesIO(source)
    if isinstance(source, io.TextIOBase) or not hasattr(source, "read"):
        raise TypeError(f'an input is a path, bytes, or a file that is open with "rb", not {type(source).__name__}')
    return _borrowed(source)


@contextlib.contextmanager
def _borrowed(file: Any) -> Iterator[Readable]:
    """A server hands one upload to several calls in a row."""
    position = None
    with contextlib.suppress(*_CANNOT_SEEK):
        position = file.tell()
    try:
        yield file
    except GeneratorExit:
        # An iterator that was left half way may be collected at any time, even during another call.
        position = None
        raise
    finally:
        if position is not None:
            with contextlib.suppress(*_CANNOT_SEEK):
                file.seek(position)


class Peeked:
    """A file whose first bytes tell whether it is a GIF, and can still be read."""

    def __init__(self, file: Readable) -> None:
        self._file = file
        self._head = b""
        while (wanted := _SIGNATURE_BYTES - len(self._head)) and (piece := file.read(wanted)):
            if isinstance(piece, str):
                raise TypeError('an input must be open with "rb", and this one gives text')
            self._head += piece
        self.is_gif: bool = lib.gw_is_gif(self._head, len(self._head))

    def read(self, size: int = -1, /) -> bytes:
        head, self._head = self._head, b""
        return head + (self._file.read() if size < 0 else self._file.read(size))


def pieces_of(file: Readable) -> Iterator[bytes]:
    while piece := file.read(PIECE_BYTES):
        yield piece
