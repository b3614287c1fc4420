"""Measures gifwright beside other codecs, and prints the tables of docs/performance.md and docs/encoder.md."""
import argparse
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path

import adapters
import bounds
import budget
import captions
import decoding
import edits
import efforts
import material
import programs
import python_package
import quality
import screens
from measure import BUILD, ROOT, output_of

QUICK = {
    "codec": "the library beside giflib and stb_image",
    "apng": "gif2png beside ffmpeg",
    "large": "gif2png's gain from a second thread on a large still",
    "optimize": "gifwright optimize beside gifsicle",
    "clips": "png2gif beside gifski, at default settings",
    "start": "the time to start a program",
    "scaling": "how time grows with the work",
    "bounds": "memory on long input, and refusals",
    "dictionaries": "ways to store the LZW dictionary",
}
SLOW = {
    "adapters": "clients of giflib and Qt, without and with our adapters",
    "python": "the Python package beside Pillow",
    "clip-sizes": "png2gif's bytes at equal quality, on clips",
    "still-sizes": "the same on stills",
    "flaws": "the worst frame, the error after blurring, and flicker",
    "screen-sizes": "png2gif's bytes at equal quality, on three seconds of each screen recording",
    "screen-flaws": "the flaws on those",
    "screens": "png2gif's time on screen recordings, beside ffmpeg",
    "screen-memory": "its peak memory on those, at 1920x1080",
    "efforts": "png2gif's time and bytes at each --effort",
    "threads": "png2gif's gain from a second thread, on video",
    "optimize-max": "gifwright optimize --effort max beside gifsicle",
    "lossy": "gifwright optimize --quality beside gifsicle --lossy",
    "budget": "png2gif --max-size, --min-width and --min-fps",
    "video": "a video into 8 MB, beside ffmpeg",
    "captions": "the time and memory that text adds",
    "edits": "reversing and cropping beside gifsicle",
    "reversing": "how reversing's memory and time grow",
    "resizing": "half the width, beside gifsicle",
    "plot": "the chart of size against error",
    "picture": "a frame of ours beside gifski's, at equal size",
}


def parse_options() -> argparse.Namespace:
    def listed(parts: dict[str, str]) -> str:
        return "".join(f"  {name:14}{what}\n" for name, what in parts.items())

    parser = argparse.ArgumentParser(
        prog="./run bench", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog=f"parts that run by default:\n{listed(QUICK)}\nslow parts, which run only when named:\n{listed(SLOW)}\n"
               "Without a folder, a part makes its own material. PROGRAMS=FOLDER measures the programs there.")
    parser.add_argument("folder", nargs="?", type=Path, help="of GIFs")
    parser.add_argument("--only", metavar="PART[,PART...]", action="extend", type=lambda text: text.split(","), help="run these parts")
    parser.add_argument("--clips", metavar="FOLDER", type=Path, help="of APNGs")
    parser.add_argument("--stills", metavar="FOLDER", type=Path, help="of PNGs")
    parser.add_argument("--videos", metavar="FOLDER", type=Path, help="of videos; screen recordings have \"screen\" in their names")
    parser.add_argument("--match", metavar="TEXT", default="", help="only files with this in their name")
    parser.add_argument("--every", metavar="N", type=int, default=1, help="only every N-th file")
    parser.add_argument("--rounds", metavar="N", type=int, default=3, help="time each program this often (default 3)")
    parser.add_argument("--seconds", metavar="S", type=float, default=10, help="of each video (default 10)")
    parser.add_argument("--budgets", metavar="SHARE", type=float, nargs="+", default=[0.5, 0.25, 0.12],
                        help="as shares of the size at default settings (default 0.5 0.25 0.12)")
    parser.add_argument("--no-widths", action="store_true", help="leave --min-width and --min-fps out of budget")
    parser.add_argument("--charts", metavar="FOLDER", type=Path, help="write the charts of codec, plot and picture here")
    options = parser.parse_args()
    if unknown := [part for part in options.only or [] if part not in QUICK | SLOW]:
        parser.error(f"{unknown[0]} is no part; these are: {', '.join(QUICK | SLOW)}")
    if min(options.every, options.rounds, options.seconds, *options.budgets) <= 0:
        parser.error("--every, --rounds, --seconds and --budgets must be above 0")
    return options


def run(options: argparse.Namespace, scratch: Path) -> None:
    def files(folder: Path | None, pattern: str, make: Callable[[Path], list[Path]]) -> Callable[[], list[Path]]:
        @cache
        def find() -> list[Path]:
            found = sorted(folder.resolve().glob(pattern)) if folder else make(scratch)
            if chosen := [path for path in found if options.match in path.name][::options.every]:
                return chosen
            raise SystemExit(f"{folder or 'the own material'} has no file to measure")
        return find

    gifs = files(options.folder, "*.[gG][iI][fF]", material.make_gifs)
    clips = files(options.clips, "*png", material.make_clips)
    stills = files(options.stills, "*.png", material.make_stills)
    videos = files(options.videos, "[!.]*.*", material.make_videos)
    recordings = files(options.videos, "*screen*.*", material.make_screens)

    def screen_clips() -> list[Path]:
        return [material.clip_of(video, scratch) for video in recordings()]

    def show(program: str, *arguments: Path) -> None:
        print("\n" + output_of([BUILD / "bench" / program, *arguments]).decode(), end="")

    parts: dict[str, Callable[[], None]] = {
        "codec": lambda: decoding.report(gifs(), options.charts),
        "apng": lambda: programs.apng(gifs(), options.rounds, scratch),
        "large": lambda: programs.large_stills(options.rounds, scratch),
        "optimize": lambda: programs.optimize(gifs(), "default", options.rounds, scratch),
        "clips": lambda: programs.clips(clips(), options.rounds, scratch),
        "start": lambda: programs.start(scratch),
        "scaling": lambda: show("scaling_bench"),
        "bounds": lambda: bounds.report(scratch),
        "dictionaries": lambda: show("dictionaries_bench", *sorted(ROOT.glob("src/**/*pp"))),
        "adapters": lambda: adapters.report(gifs(), options.rounds, scratch),
        "clip-sizes": lambda: quality.clip_sizes("clips", clips(), scratch),
        "python": lambda: python_package.report(clips(), options.rounds, scratch),
        "still-sizes": lambda: quality.still_sizes(stills(), scratch),
        "flaws": lambda: quality.flaws(clips(), scratch),
        "screen-sizes": lambda: quality.clip_sizes("screen recordings", screen_clips(), scratch),
        "screen-flaws": lambda: quality.flaws(screen_clips(), scratch),
        "screens": lambda: screens.speed(recordings(), options.seconds, options.rounds, scratch),
        "screen-memory": lambda: screens.memory(recordings(), options.seconds, scratch),
        "efforts": lambda: efforts.efforts(clips(), options.rounds, scratch),
        "threads": lambda: efforts.threads(videos(), options.seconds, options.rounds, scratch),
        "optimize-max": lambda: programs.optimize(gifs(), "max", options.rounds, scratch),
        "lossy": lambda: quality.lossy_optimizing(gifs(), scratch),
        "budget": lambda: budget.report(videos(), options.seconds, options.budgets, not options.no_widths, scratch),
        "video": lambda: budget.beside_ffmpeg(videos(), options.seconds, options.rounds, scratch),
        "captions": lambda: captions.report(videos(), options.seconds, options.rounds, scratch),
        "edits": lambda: edits.exact_edits(gifs(), scratch),
        "reversing": lambda: edits.reversing(options.rounds, scratch),
        "resizing": lambda: edits.resizing(gifs(), scratch),
        "plot": lambda: quality.plot(scratch, (options.charts or Path()) / "size-quality.svg"),
        "picture": lambda: quality.side_by_side(scratch, (options.charts or Path()) / "beside-gifski.png"),
    }
    for part in options.only or QUICK:
        parts[part]()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        run(parse_options(), Path(name))
