"""A still's duration and loop. They change nothing on a screen, so the library stores neither, but Pillow does."""

import struct

_SCREEN_END = 13
_EXTENSION = 0x21
_CONTROL = b"\x21\xf9\x04"
_LOOP = b"\x21\xff\x0bNETSCAPE2.0"


def with_timing(gif: bytes, duration_ms: float, loop: int | None) -> bytes:
    """Takes a GIF of one image that the library has written."""
    flags = gif[10]
    start = offset = _SCREEN_END + (6 << (flags & 7) if flags & 0x80 else 0)
    others, control = b"", _CONTROL + bytes(5)
    while gif[offset] == _EXTENSION:
        end = offset + 2
        while gif[end]:
            end += gif[end] + 1
        block, offset = gif[offset : end + 1], end + 1
        if block.startswith(_CONTROL):
            control = block
        elif not block.startswith(_LOOP):
            others += block
    control = control[:4] + struct.pack("<H", min(int(duration_ms / 10), 65535)) + control[6:]
    looping = b"" if loop is None else _LOOP + struct.pack("<BBHx", 3, 1, loop)
    return b"GIF89a" + gif[6:start] + looping + others + (control if any(control[3:]) else b"") + gif[offset:]
