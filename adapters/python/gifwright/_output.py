"""Where a result's bytes go. A named file is replaced whole, or not at all."""

from __future__ import annotations

import contextlib
import errno
import io
import os
import re
import stat
from typing import Protocol, TypeAlias, cast

Path: TypeAlias = "str | os.PathLike[str]"
_PIECE_BYTES = 1 << 16
_DESCRIPTORS = "/proc/self/fd"
_OPEN_FILE = r"/dev/std(out|err)|(/dev|/proc/self)/fd/\d+"


class Writable(Protocol):
    def write(self, data: bytes, /) -> object: ...


def nameless_file(folder: str | None = None) -> io.FileIO:
    """It is gone with the process, however that ends. It has no buffer, which a forked child would write again."""
    import tempfile

    file: object = tempfile.TemporaryFile(buffering=0, dir=folder)  # noqa: SIM115
    return cast("io.FileIO", file)  # On Windows, it is a wrapper with the same methods.


def require_writable(file: object) -> None:
    if isinstance(file, io.TextIOBase) or not hasattr(file, "write"):
        raise TypeError(f'an output is a path, or a file that is open with "wb", not {type(file).__name__}')


def write_all(file: Writable, data: bytes) -> None:
    """A file without a buffer may take only some of the bytes at a time."""
    while data:
        taken = file.write(data)
        if not isinstance(getattr(file, "file", file), io.RawIOBase):  # tempfile wraps its files.
            return
        if not isinstance(taken, int):
            raise BlockingIOError(errno.EAGAIN, "the file takes no more bytes without blocking")
        data = data[taken:]


def copy_whole(source: io.FileIO, target: Writable) -> None:
    source.seek(0)
    while piece := source.read(_PIECE_BYTES):
        write_all(target, piece)


class Output:
    """Bytes go to a draft where there is one, and else straight to the stream.

    The draft has no name until it is complete, so neither a signal nor a kill leaves it behind.
    """

    def __init__(self, file: Path | Writable, may_restart: bool) -> None:
        self.path: str | None = None
        self._stream: Writable | None = None
        self._draft: io.FileIO | None = None
        self._can_link = False
        self._owned = contextlib.ExitStack()
        if isinstance(file, (str, os.PathLike)):
            self._open(os.fsdecode(file))
        else:
            require_writable(file)
            self._stream = file
        self.can_restart = may_restart
        self._held: list[bytes] | None = None
        if may_restart and self._draft is None:
            if isinstance(file, io.BytesIO):
                self._held = []
            else:
                self._draft = self._owned.enter_context(nameless_file())

    @property
    def holds_bytes(self) -> bool:
        """Whether they wait in memory until commit()."""
        return self._held is not None

    def _open(self, name: str) -> None:
        is_open = re.fullmatch(_OPEN_FILE, name)
        if is_open or not os.path.basename(name) or (os.path.exists(name) and not os.path.isfile(name)):
            # A pipe, a device or a file that is held open cannot be replaced, and a folder fails as usual.
            self._stream = self._owned.enter_context(io.FileIO(name, "w"))
            return
        if os.path.exists(name) and not os.access(name, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), name)
        self.path = os.path.realpath(name)
        folder = os.path.dirname(self.path)
        if (nameless := getattr(os, "O_TMPFILE", 0)) and os.path.isdir(_DESCRIPTORS):
            with contextlib.suppress(OSError):  # Not every file system has such files.
                self._draft = io.FileIO(os.open(folder, nameless | os.O_RDWR, 0o666), "r+")
                self._can_link = True
        try:
            if not self._draft:
                # On Windows, tempfile would go on trying names in a folder that refuses them all.
                os.remove(self._new_file_beside(self.path, None))
            self._draft = self._owned.enter_context(self._draft or nameless_file(folder))
        except OSError as error:
            raise OSError(error.errno, error.strerror, name) from None

    def write(self, data: bytes) -> None:
        if self._held is not None:
            self._held.append(data)
        else:
            write_all(self._draft or cast("Writable", self._stream), data)

    def restart(self) -> None:
        if self._draft:
            self._draft.seek(0)
            self._draft.truncate()
        else:
            self._held = []

    def commit(self) -> None:
        if self.path:
            self._put_in_place(self.path)
        elif self._stream is not None and self._draft:
            copy_whole(self._draft, self._stream)
        elif self._stream is not None and self._held:
            write_all(self._stream, b"".join(self._held))
        self._owned.close()

    def discard(self) -> None:
        with contextlib.suppress(OSError):
            self._owned.close()

    def _put_in_place(self, path: str) -> None:
        named = self._new_file_beside(path, self._draft)
        try:
            with contextlib.suppress(OSError):  # There is no old file, or the file system has no modes.
                os.chmod(named, stat.S_IMODE(os.stat(path).st_mode))
            os.replace(named, path)
        except BaseException:
            with contextlib.suppress(OSError):
                os.remove(named)
            raise

    def _new_file_beside(self, path: str, content: io.FileIO | None) -> str:
        name = os.path.join(os.path.dirname(path), f".gifwright-{os.urandom(6).hex()}")
        if content and self._can_link:
            with contextlib.suppress(OSError):
                # Only a call with src_dir_fd follows the link in /proc. An absolute path ignores its value.
                os.link(f"{_DESCRIPTORS}/{content.fileno()}", name, src_dir_fd=content.fileno())
                return name
        file = io.FileIO(name, "x")
        try:
            with file:
                if content:
                    with contextlib.suppress(OSError):  # A private file must never be open to others.
                        os.chmod(name, stat.S_IMODE(os.stat(path).st_mode))
                    copy_whole(content, file)
        except BaseException:
            os.remove(name)
            raise
        return name
