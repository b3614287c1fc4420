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
    """How hard to work for a small file; more effort takes longer. One of fast, default, max. Default: default."""
    start: Time | None
    """Start at this time of the input, such as 12.5, 0:12.5, 500ms or 50%. A number is seconds. Default: 0."""
    end: Time | None
    """Stop at this time of the input. A number is seconds."""
    parts: str | Iterable[str | tuple[Time | None, Time | None]] | None
    """Keep only these time ranges of the input, in this order, such as 0:05-0:09,0:20-0:25."""
    frames: int | str | Iterable[int | str] | None
    """Keep only these frames, in this order, such as 0,3-9,last; the first frame is 0, and 9-3 runs backwards."""
    max_idle: Time | None
    """Shorten each pause, in which nothing visible changes, to this time. A number is seconds."""
    reverse: bool | None
    """Play backwards."""
    bounce: bool | None
    """Play forwards, then backwards."""
    speed: float | str | None
    """Play this many times as fast. Default: 1."""
    fps: float | str | None
    """The frames per second; a video or animation keeps its duration, and separate pictures play at 10 by
    default."""
    frame_cap: int | None
    """Keep at most this many frames, evenly spread over the same duration."""
    delay_ms: Time | Iterable[Time] | None
    """How long each frame is shown, in milliseconds or as 0.2s; the last value of a list applies to all remaining
    frames."""
    end_pause_ms: Time | None
    """Show the last frame this much longer, in milliseconds or as 2s. Default: 0."""
    plays: int | None
    """Play this many times, where 0 means forever; the default is the input's own count, or else forever."""
    width: int | None
    """Resize to this width; without height, the aspect ratio is kept."""
    height: int | None
    """Resize to this height; without width, the aspect ratio is kept."""
    scale: float | str | None
    """Resize by a factor, such as 4, 0.5 or 50%. Default: 1."""
    max_width: int | None
    """Shrink to this width, but never enlarge."""
    max_height: int | None
    """Shrink to this height, but never enlarge."""
    fit: Literal["stretch", "contain", "cover", "pad"] | None
    """What to do with a picture whose shape differs from width and height, or from the first picture: distort it,
    fit it inside, cut off what sticks out, or add borders. One of stretch, contain, cover, pad."""
    filter: Literal["auto", "nearest", "smooth"] | None
    """How to resize; auto keeps pixel art crisp. One of auto, nearest, smooth. Default: auto."""
    crop: str | None
    """Keep only this rectangle of the input, such as 640x480+10+20; the value auto removes a plain border. The form
    is WxH+X+Y."""
    redact: str | Iterable[str] | None
    """Hide this rectangle of the input under plain gray. The form is WxH+X+Y. A list gives several."""
    rotate: Literal[0, 90, 180, 270] | None
    """Turn clockwise. One of 0, 90, 180, 270. Default: 0."""
    flip: Literal["none", "horizontal", "vertical"] | None
    """Mirror the picture, after rotate. One of none, horizontal, vertical. Default: none."""
    cells: str | None
    """Read the input as a sprite sheet with cells of this size, row by row. The form is WxH."""
    cell_margin: int | None
    """The border around all cells of a sprite sheet, in pixels. Default: 0."""
    cell_gap: int | None
    """The gap between two cells of a sprite sheet, in pixels. Default: 0."""
    background: Color | None
    """Put the pictures on this color, so that nothing is transparent."""
    transparent: Color | None
    """Make this color transparent wherever it occurs."""
    cut_out: Color | None
    """Make this color transparent only where it is connected to the picture's edge; the value auto finds the color
    and fuzz by itself."""
    fuzz: float | str | None
    """Let transparent or cut_out also remove similar colors, up to this distance from 0 to 100. Default: 0."""
    matte: Color | None
    """Blend partly transparent pixels, such as shadows, onto this color; fully transparent ones stay so."""
    alpha_threshold: int | None
    """Make pixels whose alpha is below this transparent, and the others opaque; the default is 128, or 1 with
    matte."""
    overlay_width: int | str | None
    """Resize the overlay to this width, in pixels or as a share of the output's width, such as 20%."""
    raw_frames: bool | None
    """Give a GIF's frames as they are stored, without drawing each over those before it."""
    threads: int | None
    """Use this many threads; the result is the same for any number. Default: one per core."""


class Options(PictureOptions, total=False):
    """The job's. None is the same as leaving one out."""

    quality: float | str | None
    """The quality, from 1 to 100; lower values give smaller files. Without it, a frame whose colors fit in a GIF
    stays exact, and other frames get 90."""
    max_size: float | str | None
    """Use the best quality that fits this file size, such as 500k or 8M (8,000,000 bytes)."""
    min_width: int | None
    """Let max_size shrink the picture as far as this width, if that looks better than a lower quality."""
    min_fps: float | str | None
    """Let max_size lower the frame rate as far as this, if that looks better than a lower quality."""
    preset: Literal["slack-emoji", "discord-emoji", "discord-sticker", "discord", "github", "x", "email"] | None
    """Fit the limits of this site or service; your other options override them. One of slack-emoji, discord-emoji,
    discord-sticker, discord, github, x, email."""
    colors: int | None
    """Use at most this many colors in the whole animation, from 2 to 256."""
    palette: Iterable[Color] | Source | None
    """Use only these colors, in this order."""
    keep_color: Color | Iterable[Color] | None
    """Keep pixels of this color exact. A list gives several."""
    dither: Literal["auto", "none", "ordered", "diffusion"] | None
    """How to mix pixels to show colors that the palette lacks. One of auto, none, ordered, diffusion. Default:
    auto."""
    comment: str | Iterable[str] | None
    """Add a comment. A list gives several."""
    strip: bool | None
    """Drop a GIF's comments, XMP, ICC and other extensions."""
    interlace: bool | None
    """Store the rows so that a coarse picture shows while the file loads."""
    full_frames: bool | None
    """Store each frame whole, instead of only what has changed."""
    keep_duplicates: bool | None
    """Do not merge equal frames."""
    careful: bool | None
    """Write only what old and embedded readers handle, even if the file grows."""
    strict: bool | None
    """Fail on a GIF's first departure from the specification."""
    max_pixels: int | None
    """Refuse a canvas or frame with more pixels than this. Default: 2^27."""
    max_frames: int | None
    """Refuse a file with more frames than this. Default: 1000000."""
    max_total_pixels: int | None
    """Refuse a file whose frames together have more pixels than this. Default: 2^36."""


class ProgramOptions(TypedDict, total=False):
    """Those that need files, fonts or other formats."""

    force: bool | None
    """Allow replacing an input, or an existing file that -o does not name."""
    caption: str | None
    """Draw this text in white with a dark outline; it wraps and shrinks to fit."""
    top_caption: str | None
    """Draw a second caption, at the top."""
    caption_at: Literal["top", "bottom"] | None
    """Where the caption goes; the default is bottom, or top if there are subtitles. One of top, bottom."""
    subtitles: Source | None
    """Draw the subtitles of this SRT or WebVTT file, whose times refer to the input."""
    font: Source | None
    """The font of captions and subtitles: a TrueType or OpenType file, or the name of an installed font such as
    Impact; the default is the system's bold sans-serif."""
    overlay: Picture | Source | None
    """Lay this picture or animation on top, after resizing."""
    overlay_at: str | None
    """Where the overlay goes: a corner such as top-left, a side such as top, center, or +X+Y (default
    bottom-right)."""
    ignore_profile: bool | None
    """Ignore the input's color profile, instead of converting its colors to sRGB."""
    sheet: int | None
    """Write all frames into one sprite sheet with this many columns."""
    format: Literal["png", "bmp", "tga", "jpg", "jpeg", "rgba", "gif", "webp", "mp4", "webm"] | None
    """The output's format, if its name does not tell; rgba writes the bare pixels of one frame after another. One
    of png, bmp, tga, jpg, rgba, gif, webp, mp4, webm."""
    keep_order: bool | None
    """Play the files in the order they are named, even 10.png before 2.png."""
    raw: str | None
    """Read the input as bare RGBA frames of this size. The form is WxH."""
    dry_run: bool | None
    """Do the work and print the sizes, but write nothing."""


PROGRAM_TABLE = (
    ('force', 'flag', '', '', 'allow replacing an input, or an existing file that -o does not name'),
    ('caption', 'text', 'TEXT', '', 'draw this text in white with a dark outline; it wraps and shrinks to fit'),
    ('top-caption', 'text', 'TEXT', '', 'draw a second caption, at the top'),
    ('caption-at', 'choice', 'top|bottom', '', 'where the caption goes; the default is bottom, or top if there are --subtitles'),
    ('subtitles', 'file', 'FILE', '', 'draw the subtitles of this SRT or WebVTT file, whose times refer to the input'),
    ('font', 'file', 'FILE', '', "the font of captions and subtitles: a TrueType or OpenType file, or the name of an installed font such as Impact; the default is the system's bold sans-serif"),
    ('overlay', 'file', 'FILE', '', 'lay this picture or animation on top, after resizing'),
    ('overlay-at', 'text', 'PLACE', '', 'where the overlay goes: a corner such as top-left, a side such as top, center, or +X+Y (default bottom-right)'),
    ('ignore-profile', 'flag', '', '', "ignore the input's color profile, instead of converting its colors to sRGB"),
    ('sheet', 'integer', 'COLUMNS', '', 'write all frames into one sprite sheet with this many columns'),
    ('format', 'choice', 'png|bmp|tga|jpg|rgba|gif|webp|mp4|webm', '', "the output's format, if its name does not tell; rgba writes the bare pixels of one frame after another"),
    ('keep-order', 'flag', '', '', 'play the files in the order they are named, even 10.png before 2.png'),
    ('raw', 'text', 'WxH', '', 'read the input as bare RGBA frames of this size'),
    ('dry-run', 'flag', '', '', 'do the work and print the sizes, but write nothing'),
)
