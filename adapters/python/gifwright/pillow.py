"""After install(), Pillow's save() writes its GIFs through gifwright, and so does imageio."""

from __future__ import annotations

import io
import itertools
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import IO, TYPE_CHECKING, Any, cast

import PIL
from PIL import GifImagePlugin, Image, ImageSequence

import gifwright

from ._job import Job
from ._messages import Note, warn
from ._options import settings
from ._output import write_all
from ._routing import given
from ._still import with_timing

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["install", "uninstall"]

_FORMAT = GifImagePlugin.GifImageFile.format
_PILLOWS_SAVE, _PILLOWS_SAVE_ALL = Image.SAVE[_FORMAT], Image.SAVE_ALL[_FORMAT]
# Pillow stores a duration below the first as none, which browsers show for the second.
_LEAST_DURATION_MS, _NO_DURATION_MS = 10, 100
_LEAST_PLAYED_MS = 20
# Before version 10, Pillow's own writer fails on a gray animation whose frames it does not give palettes.
_PILLOW_KEEPS_GRAYS = int(PIL.__version__.split(".")[0]) >= 10
# Pillow writes whatever fits in memory, and keeps every pixel that has any alpha at all.
_AS_IN_PILLOW = {"max_pixels": 2**32, "max_frames": 2**32 - 1, "max_total_pixels": 2**63, "alpha_threshold": 1}


def install(**options: Unpack[gifwright.Options]) -> None:
    """`options`, such as `quality`, apply to every GIF from now on.

    `duration`, `loop`, `comment` and `interlace` keep Pillow's meanings. Frames are whole pictures,
    which leave no trails. A call that depends on palette indices, or that draws over earlier frames,
    still goes to Pillow's own writer: a picture of mode 1; one that is paletted or gray, if it is a
    still or has `optimize=False`; `palette`, `transparency`, `background`, and a `disposal` of 1 or 3.
    """
    options = cast("gifwright.Options", given(options))
    # A mistake shows here, and not at some later save().
    list(settings(options))
    Job(options)
    Image.register_save(_FORMAT, partial(_save, options, False))
    Image.register_save_all(_FORMAT, partial(_save, options, True))


def uninstall() -> None:
    """Gives save() back to Pillow."""
    Image.register_save(_FORMAT, _PILLOWS_SAVE)
    Image.register_save_all(_FORMAT, _PILLOWS_SAVE_ALL)


def _save(options: gifwright.Options, save_all: bool, image: Image.Image, file: IO[bytes], name: str | bytes) -> None:
    asked: dict[Any, Any] = image.encoderinfo
    known = {**image.info, **asked}
    is_still = not save_all or not _has_more_frames(image, asked)
    if not _can_honor(image, asked, known, is_still):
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
    durations_ms: list[float] = []
    timed = _timed(frames, asked.get("duration"), durations_ms)
    # Only the end tells whether equal frames have merged into a still.
    report = gifwright.write(held := io.BytesIO(), timed, **{**_AS_IN_PILLOW, **meant, **options})
    gif = held.getvalue()
    if report.frame_count == 1:
        gif = with_timing(gif, sum(durations_ms), None if loop is None else int(loop))
    elif not any(note.code == "dropped_frames" for note in report.notes):
        _warn_of_short_frames(durations_ms)
    write_all(file, gif)
    if hasattr(file, "flush"):
        file.flush()


def _has_more_frames(image: Image.Image, asked: dict[str, Any]) -> bool:
    """`append_images` may be a generator, so what is taken from it is put back."""
    more = iter(asked.get("append_images", ()))
    first = list(itertools.islice(more, 1))
    asked["append_images"] = itertools.chain(first, more)
    return bool(first) or getattr(image, "is_animated", False)


def _can_honor(image: Image.Image, asked: Mapping[str, Any], known: Mapping[str, Any], is_still: bool) -> bool:
    disposal, comment = asked.get("disposal"), known.get("comment")
    # A script reads such a still back as indices, which may be the labels of a mask.
    has_indices = image.mode in ("P", "PA") or Image.getmodebase(image.mode) != "RGB"
    keeps_indices = image.mode == "1" or (has_indices and not asked.get("optimize", True))
    return not (
        any(asked.get(name) is not None for name in ("palette", "transparency", "background"))
        or {1, 3} & set(disposal if isinstance(disposal, (list, tuple)) else [disposal])
        or (is_still and (has_indices or known.get("background")))
        # These tell Pillow to keep an animation's indices too, or to key a color out.
        or (keeps_indices and (_PILLOW_KEEPS_GRAYS or image.mode in ("P", "PA")))
        or (image.mode == "RGB" and known.get("transparency") is not None)
        or 0 in (comment.encode() if isinstance(comment, str) else comment or b"")
        or 0 in image.size
    )


def _warn_of_short_frames(durations_ms: list[float]) -> None:
    if count := sum(_LEAST_DURATION_MS <= duration_ms < _LEAST_PLAYED_MS for duration_ms in durations_ms):
        text = f"{count} of the frames last under {_LEAST_PLAYED_MS} ms, which browsers do not play"
        warn([Note("dropped_frames", f"{text}, so they are dropped or slowed; write duration=20 or more")])


def _timed(frames: Iterable[Image.Image], duration: Any, seen_ms: list[float]) -> Iterator[tuple[Image.Image, float]]:
    """Adds each frame's duration to `seen_ms`, as Pillow would store it."""
    canvas: Image.Image | None = None
    first_ms = 0
    for number, frame in enumerate(frames):
        if number == 0:
            first_ms = frame.info.get("duration", 0)
        delay_ms = duration[number] if isinstance(duration, (list, tuple)) else duration
        if delay_ms is None:
            delay_ms = frame.info.get("duration", first_ms)
        seen_ms.append(delay_ms)
        # Pillow clips wide samples, drops the alpha of gray, and puts a frame of another size in the top left corner.
        picture = (frame.convert("L") if frame.mode[0] in "IF" or frame.mode == "LA" else frame).convert("RGBA")
        if canvas is None or picture.size == canvas.size:
            canvas = picture
        else:
            canvas.paste(picture)
        yield canvas, delay_ms if delay_ms >= _LEAST_DURATION_MS else _NO_DURATION_MS
