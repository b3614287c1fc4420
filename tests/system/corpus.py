"""Runs the programs on other people's files, and lets Chromium judge what they write.

usage: corpus.py SHARED_FOLDER [--all]     the programs come from PATH

Without --all, only the small files of corpus/wild make the trip to APNG and back.
"""
import json
import subprocess
import sys
import tempfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

Verdict = tuple[str, bool]
SMALL_BYTES = 60_000


@dataclass
class View:
    """What a file shows: each picture's CRC-32 with its time, equal ones in a row merged."""
    pictures: list[str]
    times_ms: list[int]
    plays: int | None


def merged(pictures: list[str], delays_ms: list[int], plays: int | None) -> View:
    view = View([], [], plays)
    for picture, delay in zip(pictures, delays_ms):
        if view.pictures[-1:] != [picture]:
            view.pictures.append(picture)
            view.times_ms.append(0)
        view.times_ms[-1] += delay if delay > 10 else 100
    return view if len(view.pictures) > 1 else View(view.pictures, [], None)


def run(*command: str | Path, given: bytes = b"") -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(command, input=given, capture_output=True)


def in_browser(shared: Path, files: list[Path]) -> list[View]:
    lines = subprocess.run([shared / "tools/browser-frames", *files], stdout=subprocess.PIPE, check=True).stdout
    found = [json.loads(line) for line in lines.splitlines()]
    if len(found) != len(files) or any(one["error"] for one in found):
        raise SystemExit(f"Chromium refuses {[one['file'] for one in found if one['error']]}")
    return [merged(one["frames"], one["delays_ms"], one["plays"]) for one in found]


def in_gifwright(gif: Path) -> View:
    info = json.loads(run("gifwright", "info", "--json", gif).stdout)
    pixels, size = run("gif2png", gif, "--format", "rgba", "-o", "-").stdout, 4 * info["width"] * info["height"]
    pictures = [f"{zlib.crc32(pixels[at:at + size]):08x}" for at in range(0, len(pixels), size or 1)]
    return merged(pictures, [frame["delay_ms"] for frame in info["frames"]], info["plays"])


def round_trips(shared: Path, scratch: Path, everything: bool) -> Iterator[Verdict]:
    gifs = [gif for gif in sorted(shared.glob("corpus/wild/*.gif")) if everything or gif.stat().st_size < SMALL_BYTES]
    apngs = [scratch / f"{gif.stem}.png" for gif in gifs]
    for gif, apng in zip(gifs, apngs):
        run("gif2png", gif, "-o", apng)
        run("png2gif", apng)
    views = in_browser(shared, gifs + apngs + [apng.with_suffix(".gif") for apng in apngs])
    for n, gif in enumerate(gifs):
        yield f"{gif.name} looks the same as APNG and back", all(view == views[n] for view in views[n::len(gifs)])


def optimizing(shared: Path, scratch: Path) -> Iterator[Verdict]:
    out = scratch / "optimized.gif"
    for folder in ("corpus/edge", "corpus/pygif", "cases"):
        for gif in sorted((shared / folder).glob("*.gif")):
            code = run("gifwright", "optimize", gif, "-o", out).returncode
            same = code == 1 or (out.stat().st_size <= gif.stat().st_size and in_gifwright(out) == in_gifwright(gif))
            yield f"{gif.name} is optimized unchanged", same and code == run("gifwright", "check", gif).returncode


def png_suite(shared: Path, scratch: Path) -> Iterator[Verdict]:
    for png in sorted([*shared.glob("corpus/pngsuite/*.png"), *shared.glob("corpus/apng/*.png")]):
        done = run("png2gif", png, "-o", scratch / "suite.gif")
        if png.name.startswith("x"):
            yield f"{png.name} is refused by name", done.returncode == 1 and png.name.encode() in done.stderr
        else:
            yield f"{png.name} converts", run("gifwright", "check", "--strict", scratch / "suite.gif").returncode == done.returncode == 0


def common_faults(shared: Path, scratch: Path) -> Iterator[Verdict]:
    """What users report of other converters. Each frame is three pixels."""
    black, red, soft_red, clear = b"\0\0\0\xff", b"\xff\0\0\xff", b"\xff\0\0\xc0", bytes(4)
    walk = [black + clear + clear, clear + black + clear, clear + clear + black]
    counting = [bytes([n, 0, 0, 255]) * 3 for n in range(60)]

    def view(frames: list[bytes], times_ms: list[int], plays: int = 0) -> View:
        return merged([f"{zlib.crc32(frame):08x}" for frame in frames], times_ms, plays)

    cases: dict[str, tuple[list[bytes], list[str], View]] = {
        "black moves over transparency without a trail": (walk, [], view(walk, [100] * 3)),
        "soft alpha keeps its color": ([soft_red * 3], [], view([red * 3], [100])),
        "a transparent frame stays so": ([red * 3, clear * 3], [], view([red * 3, clear * 3], [100] * 2)),
        "a pause is kept": ([walk[0]] * 4 + [walk[1]], [], view(walk, [400, 100])),
        "one play is one": (walk, ["--plays", "1"], view(walk, [100] * 3, 1)),
        "two plays are two": (walk, ["--plays", "2"], view(walk, [100] * 3, 2)),
    }
    rates = (30, 60)
    jobs = [case[:2] for case in cases.values()] + [(counting, ["--fps", str(fps)]) for fps in rates]
    files = [scratch / f"fault{n}.gif" for n in range(len(jobs))]
    for (frames, options), file in zip(jobs, files):
        run("png2gif", "-", "--raw", "3x1", "-o", file, *options, given=b"".join(frames))
    views = in_browser(shared, files)
    for (title, case), shown in zip(cases.items(), views):
        yield title, shown == case[2]
    for fps, shown in zip(rates, views[len(cases):]):
        yield f"{fps} fps lasts as long as its source", sum(shown.times_ms) == 60_000 // fps


def main() -> int:
    shared = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        verdicts = [*common_faults(shared, scratch), *png_suite(shared, scratch), *optimizing(shared, scratch),
                    *round_trips(shared, scratch, "--all" in sys.argv)]
    failures = [title for title, holds in verdicts if not holds]
    for title in failures:
        print("not so:", title)
    print(f"{len(verdicts) - len(failures)} passed, {len(failures)} failed")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
