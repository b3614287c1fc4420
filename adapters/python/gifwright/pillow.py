"""After install(), Pillow's save() writes its GIFs through gifwright, and so does imageio."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import IO, TYPE_CHECKING, Any

from PIL import GifImagePlugin, Image, ImageSequence

import gifwright

from ._job import Job

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["install", "uninstall"]

_FORMAT = GifImagePlugin.GifImageFile.format
_PILLOWS_SAVE, _PILLOWS_SAVE_ALL = Image.SAVE[_FORMAT], Image.SAVE_ALL[_FORMAT]
# Pillow stores a duration below the first as none, which browsers show for the second.
_LEAST_DURATION_MS, _NO_DURATION_MS = 10, 100


def install(**options: Unpack[gifwright.Options]) -> None:
    """`options`, such as `quality`, apply to every GIF from now on.

    `duration`, `loop`, `comment` and `interlace` keep Pillow's meanings. Frames are whole pictures,
    which leave no trails. What asks for certain indices or for drawing over earlier frames is left
    to Pillow: `palette`, `transparency`, a `disposal` of 1 or 3, and a still of mode P with
    `optimize=False`.
    """
    Job(options)  # A mistake shows here, and not at some later save().
    Image.register_save(_FORMAT, partial(_save, options, False))
    Image.register_save_all(_FORMAT, partial(_save, options, True))


def uninstall() -> None:
    """Gives save() back to Pillow."""
    Image.register_save(_FORMAT, _PILLOWS_SAVE)
    Image.register_save_all(_FORMAT, _PILLOWS_SAVE_ALL)


def _save(options: gifwright.Options, save_all: bool, image: Image.Image, file: IO[bytes], name: str | bytes) -> None:
    asked: dict[Any, Any] = image.encoderinfo
    known = {**image.info, **asked}
    if not _can_honor(image, asked, known.get("comment"), save_all):
        (_PILLOWS_SAVE_ALL if save_all else _PILLOWS_SAVE)(image, file, name)
        return
    frames: Iterable[Image.Image] = [image]
    if save_all:
        images = itertools.chain([image], asked.get("append_images", ()))
        frames = itertools.chain.from_iterable(map(ImageSequence.Iterator, images))
    loop = known.get("loop")
    meant: dict[str, Any] = {
        "plays": 1 if loop is None else int(loop) + 1 if loop else 0,
        "comment": known.get("comment") or None,
        "interlace": bool(asked.get("interlace")),
    }
    gifwright.write(file, _timed(frames, asked.get("duration")), **{**meant, **options})
    if hasattr(file, "flush"):
        file.flush()


def _can_honor(image: Image.Image, asked: Mapping[str, Any], comment: str | bytes | None, save_all: bool) -> bool:
    disposal = asked.get("disposal")
    return not (
        any(asked.get(name) is not None for name in ("palette", "transparency"))
        or {1, 3} & set(disposal if isinstance(disposal, (list, tuple)) else [disposal])
        or (image.mode == "P" and not save_all and not asked.get("optimize", True))
        or 0 in (comment.encode() if isinstance(comment, str) else comment or b"")
    )


def _timed(frames: Iterable[Image.Image], duration: Any) -> Iterator[tuple[Image.Image, float]]:
    canvas: Image.Image | None = None
    first_ms = 0
    for number, frame in enumerate(frames):
        if number == 0:
            first_ms = frame.info.get("duration", 0)
        delay_ms = duration[number] if isinstance(duration, (list, tuple)) else duration
        if delay_ms is None:
            delay_ms = frame.info.get("duration", first_ms)
        # Pillow clips wide samples, and puts a frame of another size in the top left corner.
        picture = (frame.convert("L") if frame.mode[0] in "IF" else frame).convert("RGBA")
        if canvas is None or picture.size == canvas.size:
            canvas = picture
        else:
            canvas.paste(picture)
        yield canvas, delay_ms if delay_ms >= _LEAST_DURATION_MS else _NO_DURATION_MS
