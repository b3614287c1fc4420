"""The options as keywords. `scripts/python keywords` writes this file from the library's and the program's tables."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from datetime import timedelta
from typing import Literal, TypeAlias, TypedDict

from ._arrays import Picture
from ._input import Source

Color: TypeAlias = "str | Sequence[int]"
Time: TypeAlias = "float | str | timedelta"


class PictureOptions(TypedDict, total=False):
    """Those that choose and shape frames."""

    effort: Literal["fast", "default", "max"] | None
    """Trade time for size. One of fast, default, max. Default: default."""
    start: Time | None
    """Begin here in the input, such as 12.5, 0:12.5, 500ms or 50%. A number is seconds. Default: 0."""
    end: Time | None
    """Stop here in the input. A number is seconds."""
    parts: str | Iterable[str | tuple[Time | None, Time | None]] | None
    """Only these parts of the input, in this order, such as 0:05-0:09,20-."""
    frames: int | str | Iterable[int | str] | None
    """Only these of the input's frames, in this order, counted from 0: such as 0,3-9,last-10."""
    max_idle: Time | None
    """Where nothing visible changes for longer, cut the wait to this. A number is seconds."""
    reverse: bool | None
    """Play backwards."""
    bounce: bool | None
    """Play forwards, then backwards."""
    speed: float | str | None
    """Play this many times as fast. Default: 1."""
    fps: float | str | None
    """Resample a video or animation to this rate, or show pictures at it (for those, 10 by default)."""
    frame_cap: int | None
    """At most so many frames, evenly spread over the same time."""
    delay_ms: Time | Iterable[Time] | None
    """Each frame's time, such as 40 or 0.2s; the last one repeats."""
    end_pause_ms: Time | None
    """Show the last frame this much longer, such as 500 or 2s. Default: 0."""
    plays: int | None
    """Play this often; 0 is forever, which it is unless the input says otherwise."""
    width: int | None
    """Resize; on its own it keeps the aspect ratio."""
    height: int | None
    """Resize; on its own it keeps the aspect ratio."""
    scale: float | str | None
    """Resize by a factor, such as 4, 0.5 or 50%. Default: 1."""
    max_width: int | None
    """Shrink to this width, but never enlarge."""
    max_height: int | None
    """Shrink to this height, but never enlarge."""
    fit: Literal["stretch", "contain", "cover", "pad"] | None
    """How a picture meets both width and height, or the first picture's size. One of stretch, contain, cover,
    pad."""
    filter: Literal["auto", "nearest", "smooth"] | None
    """How to resize; auto keeps pixel art crisp. One of auto, nearest, smooth. Default: auto."""
    crop: str | None
    """Keep only this rectangle, before any turning or resizing; auto takes off a plain border. The form is
    WxH+X+Y."""
    redact: str | Iterable[str] | None
    """Hide this rectangle of the input under plain gray. The form is WxH+X+Y. A list gives several."""
    rotate: Literal[0, 90, 180, 270] | None
    """Turn clockwise. One of 0, 90, 180, 270. Default: 0."""
    flip: Literal["none", "horizontal", "vertical"] | None
    """Mirror, after any turning. One of none, horizontal, vertical. Default: none."""
    cells: str | None
    """The input is a sprite sheet of such cells, read by rows. The form is WxH."""
    cell_margin: int | None
    """The border of a sprite sheet, around all its cells. Default: 0."""
    cell_gap: int | None
    """The room between two cells of a sprite sheet. Default: 0."""
    background: Color | None
    """Put the pictures on this color, so that nothing is transparent."""
    transparent: Color | None
    """Make this color transparent."""
    cut_out: Color | None
    """Make a background of this color transparent, but not what a figure encloses; auto finds the color and its
    fuzz."""
    fuzz: float | str | None
    """With transparent or cut_out: colors this near too, and with no fringe. Default: 0."""
    matte: Color | None
    """Blend soft edges and shadows onto this color."""
    alpha_threshold: int | None
    """Alpha below this is transparent: 128, or 1 with matte; 0 makes all opaque."""
    overlay_width: int | str | None
    """Resize the overlay to this width: in pixels, or as a share of the output's, such as 20%."""
    raw_frames: bool | None
    """A GIF's frames as they are stored, not composited."""
    threads: int | None
    """Use this many threads; the result is the same for any number. Default: one per core."""


class Options(PictureOptions, total=False):
    """The job's. None is the same as leaving one out."""

    quality: float | str | None
    """From 1 to 100, where 100 gives up nothing for size; without it, a frame whose colors fit is exact, and others
    get 90."""
    max_size: float | str | None
    """The best quality that fits, such as 500k or 8M (8,000,000 bytes)."""
    min_width: int | None
    """With max_size: shrink, down to this width, where that looks better."""
    min_fps: float | str | None
    """With max_size: lower the rate, down to this, where that looks better."""
    preset: Literal["slack-emoji", "discord-emoji", "discord-sticker", "discord", "github", "x", "email"] | None
    """All that a place asks for; other options override its parts. One of slack-emoji, discord-emoji,
    discord-sticker, discord, github, x, email."""
    colors: int | None
    """At most this many colors in the whole animation, from 2 to 256."""
    palette: Iterable[Color] | Source | None
    """Use only these colors, in this order."""
    keep_color: Color | Iterable[Color] | None
    """Keep pixels of this color exact. A list gives several."""
    dither: Literal["auto", "none", "ordered", "diffusion"] | None
    """How colors between those of the color table are made. One of auto, none, ordered, diffusion. Default:
    auto."""
    comment: str | Iterable[str] | None
    """Add a comment. A list gives several."""
    strip: bool | None
    """Drop a GIF's comments, XMP, ICC and other extensions."""
    interlace: bool | None
    """Store rows so that a coarse picture shows early."""
    full_frames: bool | None
    """Store whole pictures instead of differences."""
    keep_duplicates: bool | None
    """Do not merge equal frames."""
    careful: bool | None
    """Write only what old and embedded readers handle, even if the file grows."""
    strict: bool | None
    """Fail on a GIF's first departure from the specification."""
    max_pixels: int | None
    """Refuse a larger canvas or frame. Default: 2^27."""
    max_frames: int | None
    """Refuse more frames. Default: 1000000."""
    max_total_pixels: int | None
    """Refuse more pixels in all frames together. Default: 2^36."""


class ProgramOptions(TypedDict, total=False):
    """Those that need files, fonts or other formats."""

    force: bool | None
    """Replace files that would otherwise be protected."""
    caption: str | None
    """Draw this text, white with a dark outline, sized to the output and wrapped."""
    top_caption: str | None
    """A second caption, at the top."""
    caption_at: Literal["top", "bottom"] | None
    """Default bottom, or top with subtitles. One of top, bottom."""
    subtitles: Source | None
    """Draw these subtitles: SRT or WebVTT, in the input's own time."""
    font: Source | None
    """A TrueType or OpenType font for them, or the name of an installed one such as Impact, in place of the
    system's bold sans-serif."""
    overlay: Picture | Source | None
    """Lay this picture or animation on top, after resizing."""
    overlay_at: str | None
    """A corner such as top-left, a side, center or +X+Y (default bottom-right)."""
    ignore_profile: bool | None
    """Take samples as they are, without converting their colors to sRGB."""
    sheet: int | None
    """All frames in one sprite sheet."""
    format: Literal["png", "bmp", "tga", "jpg", "jpeg", "rgba", "gif", "webp", "mp4", "webm"] | None
    """Default from the output's name; rgba is the bare frames, one after another. One of png, bmp, tga, jpg, rgba,
    gif, webp, mp4, webm."""
    keep_order: bool | None
    """Play the files in the order they are named, even 10.png before 2.png."""
    raw: str | None
    """The input is bare RGBA frames of this size. The form is WxH."""
    dry_run: bool | None
    """Do the work and tell the sizes, but write nothing."""


PROGRAM_TABLE = (
    ('force', 'flag', '', '', 'replace files that would otherwise be protected'),
    ('caption', 'text', 'TEXT', '', 'draw this text, white with a dark outline, sized to the output and wrapped'),
    ('top-caption', 'text', 'TEXT', '', 'a second caption, at the top'),
    ('caption-at', 'choice', 'top|bottom', '', 'default bottom, or top with --subtitles'),
    ('subtitles', 'file', 'FILE', '', "draw these subtitles: SRT or WebVTT, in the input's own time"),
    ('font', 'file', 'FILE', '', "a TrueType or OpenType font for them, or the name of an installed one such as Impact, in place of the system's bold sans-serif"),
    ('overlay', 'file', 'FILE', '', 'lay this picture or animation on top, after resizing'),
    ('overlay-at', 'text', 'PLACE', '', 'a corner such as top-left, a side, center or +X+Y (default bottom-right)'),
    ('ignore-profile', 'flag', '', '', 'take samples as they are, without converting their colors to sRGB'),
    ('sheet', 'integer', 'COLUMNS', '', 'all frames in one sprite sheet'),
    ('format', 'choice', 'png|bmp|tga|jpg|rgba|gif|webp|mp4|webm', '', "default from the output's name; rgba is the bare frames, one after another"),
    ('keep-order', 'flag', '', '', 'play the files in the order they are named, even 10.png before 2.png'),
    ('raw', 'text', 'WxH', '', 'the input is bare RGBA frames of this size'),
    ('dry-run', 'flag', '', '', 'do the work and tell the sizes, but write nothing'),
)
