"""Where a GIF's bytes go. A named file is replaced whole, or not at all."""

import contextlib
import errno
import io
import os
import stat
from typing import IO, Protocol, TypeAlias

Path: TypeAlias = "str | os.PathLike[str]"
_OTHER_ENDINGS = ".apng", ".avi", ".bmp", ".jpeg", ".jpg", ".mkv", ".mov", ".mp4", ".png", ".tif", ".webm", ".webp"
_PIECE_BYTES = 1 << 20


class Writable(Protocol):
    def write(self, data: bytes, /) -> object: ...


class Output:
    """Bytes go to a draft where there is one, and else straight to the stream."""

    def __init__(self, file: "Path | Writable", may_restart: bool) -> None:
        self.path: str | None = None
        self._stream: Writable | None = None
        self._draft: IO[bytes] | None = None
        self._owned = contextlib.ExitStack()
        if isinstance(file, (str, os.PathLike)):
            self._open(os.fspath(file))
        elif isinstance(file, io.TextIOBase) or not hasattr(file, "write"):
            raise TypeError(f'a GIF goes to a path, or to a file that is open with "wb", not to {type(file).__name__}')
        else:
            self._stream = file
        if may_restart and self._draft is None:
            import tempfile

            self._draft = self._owned.enter_context(tempfile.TemporaryFile())  # noqa: SIM115

    def _open(self, name: str) -> None:
        if name.lower().endswith(_OTHER_ENDINGS):
            raise ValueError(f"this writes a GIF, which {name!r} does not look like; convert() writes other formats")
        if not os.path.basename(name) or (os.path.exists(name) and not os.path.isfile(name)):
            # A pipe or a device cannot be replaced, and a folder fails as usual.
            self._stream = self._owned.enter_context(open(name, "wb"))  # noqa: SIM115
            return
        if os.path.exists(name) and not os.access(name, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), name)
        self.path = os.path.realpath(name)
        draft = os.path.join(os.path.dirname(self.path), f".gifwright-{os.urandom(6).hex()}")
        try:
            self._draft = open(draft, "xb")  # noqa: SIM115
        except OSError as error:
            raise OSError(error.errno, error.strerror, name) from None
        self._owned.callback(os.remove, draft)
        self._owned.enter_context(self._draft)
        with contextlib.suppress(OSError):  # There is no old file, or the file system has no modes.
            os.chmod(draft, stat.S_IMODE(os.stat(self.path).st_mode))

    def write(self, data: bytes) -> None:
        if self._draft:
            self._draft.write(data)
        else:
            self._send(data)

    def restart(self) -> None:
        assert self._draft
        self._draft.seek(0)
        self._draft.truncate()

    def commit(self) -> None:
        if self._draft and self.path:
            self._draft.close()
            os.replace(self._draft.name, self.path)
            self._owned.pop_all()
        elif self._draft:
            self._draft.seek(0)
            while piece := self._draft.read(_PIECE_BYTES):
                self._send(piece)
        self._owned.close()

    def discard(self) -> None:
        with contextlib.suppress(OSError):
            self._owned.close()

    def _send(self, data: bytes) -> None:
        assert self._stream is not None
        while data:
            taken = self._stream.write(data)
            if not isinstance(self._stream, io.RawIOBase):
                return
            if not isinstance(taken, int):
                raise BlockingIOError(errno.EAGAIN, "the file takes no more bytes without blocking")
            data = data[taken:]
