"""Measures gifwright beside other codecs. Tables go to standard output, and the rows of single files to standard error."""
import argparse
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

import adapters
import bounds
import budget
import captions
import cores
import decoding
import edits
import efforts
import manual
import material
import peers
import programs
import python_package
import quality
import screens
import single_file
import webp
from measure import BUILD, ROOT, Command, output_of


class Part(NamedTuple):
    about: str
    run: Callable[[], None]


QUICK = "peers", "codec", "apng", "large", "optimize", "clips", "start", "scaling", "bounds", "dictionaries"


def parts_of(options: argparse.Namespace, scratch: Path) -> dict[str, Part]:
    def files(kind: str, pattern: str, make: Callable[[Path], list[Path]]) -> Callable[[], list[Path]]:
        @cache
        def find() -> list[Path]:
            folder: Path | None = getattr(options, kind)
            found = sorted(folder.resolve().glob(pattern)) if folder else make(scratch)
            if chosen := [path for path in found if options.match in path.name][::options.every]:
                return chosen
            raise SystemExit(f"{folder or 'the own material'} has no file to measure")
        return find

    gifs = files("folder", "*.[gG][iI][fF]", material.make_gifs)
    clips = files("clips", "*png", material.make_clips)
    stills = files("stills", "*.png", material.make_stills)
    videos = files("videos", "[!.]*.*", material.make_videos)
    recordings = files("videos", "*screen*.*", material.make_screens)

    @cache
    def screen_clips() -> list[Path]:
        return [material.clip_of(video, scratch) for video in recordings()]

    def starts(paths: list[Path], seconds: float) -> list[Path]:
        return [material.start_of(path, options.seconds or seconds, scratch) for path in paths]

    def chart(name: str) -> Path:
        return (manual.DOCS if options.write else Path()) / name

    def show(command: Command) -> None:
        print("\n" + output_of(command).decode(), end="")

    return {
        "peers": Part("the machine, and the versions of the peers", peers.report),
        "codec": Part("the library beside giflib and stb_image",
                      lambda: decoding.report(gifs(), chart("speed.svg") if options.write else None)),
        "apng": Part("gif2png beside ffmpeg, on every third GIF", lambda: programs.apng(gifs()[::3], options.rounds, scratch)),
        "large": Part("gif2png's gain from a second thread on a large still", lambda: programs.large_stills(options.rounds, scratch)),
        "optimize": Part("gifwright optimize beside gifsicle", lambda: programs.optimize(gifs(), options.rounds, scratch)),
        "clips": Part("png2gif beside gifski, at default settings", lambda: programs.clips(clips(), options.rounds, scratch)),
        "start": Part("the time to start a program", lambda: programs.start(scratch)),
        "scaling": Part("how time grows with the work", lambda: show([BUILD / "bench/scaling_bench"])),
        "bounds": Part("memory on long input", lambda: bounds.memory_by_length(scratch)),
        "dictionaries": Part("ways to store the LZW dictionary",
                             lambda: show([BUILD / "bench/dictionaries_bench", *sorted(ROOT.glob("src/**/*pp"))])),
        "single-file": Part("the decoder as one file beside giflib and the library", lambda: single_file.report(gifs(), scratch)),
        "refusals": Part("input that is over a limit", lambda: bounds.refusals(scratch)),
        "screens": Part("png2gif on ten seconds of each screen recording, beside ffmpeg",
                        lambda: screens.speed(starts(recordings(), 10), options.rounds, scratch)),
        "screen-memory": Part("its peak memory on those, at 1920x1080", lambda: screens.memory(starts(recordings(), 10), scratch)),
        "threads": Part("png2gif's gain from a second thread, on three seconds of each video",
                        lambda: efforts.threads(starts(videos(), 3), options.rounds, scratch)),
        "cores": Part("the gain from 4, 8 and 16 cores by a model, on three seconds of each video, photographs and GIFs",
                      lambda: cores.gains(starts(videos(), 3), stills(), gifs(), scratch)),
        "cores-check": Part("that model beside the time on two cores, and the memory of 16 threads",
                            lambda: cores.check(starts(videos(), 3), stills(), options.rounds, scratch)),
        "captions": Part("the time that a caption adds to those", lambda: captions.report(starts(videos(), 3), options.rounds, scratch)),
        "python": Part("the Python package beside Pillow", lambda: python_package.report(clips(), options.rounds, scratch)),
        "thumbnails": Part("the Python package's thumbnails in memory, beside Pillow", lambda: python_package.thumbnails(gifs(), options.rounds)),
        "web": Part("the npm package beside omggif and gifuct-js",
                    lambda: show(["env", f"TOOLS={BUILD / 'tools'}", ROOT / "scripts/web", "bench", gifs()[0].parent, clips()[0].parent])),
        "adapters": Part("clients of giflib and Qt, without and with our adapters", lambda: adapters.report(gifs(), options.rounds, scratch)),
        "portable": Part("the portable build beside the usual one", lambda: programs.portable(gifs(), clips(), options.rounds, scratch)),
        "budget": Part("png2gif --max-size, --min-width and --min-fps, on four seconds of each video",
                       lambda: budget.report(starts(videos(), 4), scratch)),
        "efforts": Part("png2gif's time and bytes at each --effort", lambda: efforts.efforts(clips(), options.rounds, scratch)),
        "sizes": Part("png2gif's bytes at equal quality, on clips, screen recordings and stills",
                      lambda: quality.sizes(clips(), screen_clips(), stills(), scratch)),
        "flaws": Part("the worst frame, the error after blurring, and flicker",
                      lambda: quality.flaws({"clips": clips(), "screens": screen_clips()}, scratch)),
        "optimize-max": Part("gifwright optimize --effort max, on every third GIF", lambda: programs.optimize_max(gifs()[::3], scratch)),
        "lossy": Part("gifwright optimize --quality beside gifsicle --lossy, on every seventh",
                      lambda: quality.lossy_optimizing(gifs()[::7], scratch)),
        "webp": Part("lossy WebP beside gif2webp -mixed, on every fifth", lambda: webp.report(gifs()[::5], scratch)),
        "edits": Part("reversing, cropping and halving beside gifsicle, on every third", lambda: edits.report(gifs()[::3], scratch)),
        "plot": Part("the chart of size against error", lambda: quality.plot(scratch, chart("size-quality.svg"))),
        "picture": Part("a frame of ours beside gifski's, at equal size", lambda: quality.side_by_side(scratch, chart("beside-gifski.png"))),
    }


def parse_options(options: argparse.Namespace, parts: dict[str, Part]) -> None:
    def listed(quick: bool) -> str:
        return "".join(f"  {name:15}{part.about}\n" for name, part in parts.items() if (name in QUICK) == quick)

    parser = argparse.ArgumentParser(
        prog="./run bench", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog=f"parts that run by default:\n{listed(True)}\nslow parts, which run when named, or with --write:\n{listed(False)}\n"
               "Without a folder, a part makes its own material. PROGRAMS=FOLDER measures the programs there.")
    parser.add_argument("folder", nargs="?", type=Path, help="of GIFs")
    parser.add_argument("--only", metavar="PART[,PART...]", action="extend", type=lambda text: text.split(","), help="run these parts")
    parser.add_argument("--write", action="store_true", help="put the tables and plots into README.md and docs/")
    parser.add_argument("--clips", metavar="FOLDER", type=Path, help="of APNGs")
    parser.add_argument("--stills", metavar="FOLDER", type=Path, help="of PNGs; photographs have \"photo\" in their names")
    parser.add_argument("--videos", metavar="FOLDER", type=Path, help="of videos; screen recordings have \"screen\" in their names")
    parser.add_argument("--match", metavar="TEXT", default="", help="only files with this in their name")
    parser.add_argument("--every", metavar="N", type=int, default=1, help="only every N-th file")
    parser.add_argument("--rounds", metavar="N", type=int, default=2, help="time each program this often (default 2)")
    parser.add_argument("--seconds", metavar="S", type=float, help="of each video, in place of the part's own")
    parser.parse_args(namespace=options)
    if unknown := [name for name in options.only or [] if name not in parts]:
        parser.error(f"{unknown[0]} is no part; these are: {', '.join(parts)}")
    if min(options.every, options.rounds, 1 if options.seconds is None else options.seconds) <= 0:
        parser.error("--every, --rounds and --seconds must be above 0")


def main(scratch: Path) -> None:
    options = argparse.Namespace()
    parts = parts_of(options, scratch)  # A part reads the options only when it runs.
    parse_options(options, parts)
    for name in options.only or (parts if options.write else QUICK):
        if options.write:
            manual.write(name, parts[name].run)
        else:
            parts[name].run()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
