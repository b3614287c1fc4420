"""Measures gifwright beside other codecs, and prints the tables of docs/performance.md."""
import argparse
import shutil
import statistics
import tempfile
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

import bounds
import charts
import material
import quality
from measure import BUILD, GIF2PNG, GIFWRIGHT, PNG2GIF, ROOT, Command, output_of, peak_mib, race, summary

PARTS = ("codec", "apng", "optimize", "clips", "start", "scaling", "bounds", "dictionaries")
Figures = defaultdict[str, dict[str, float]]


def heading(title: str) -> None:
    print(f"\n| {title} | geometric mean | in total | worst file |\n|---|---|---|---|")


def codec(gifs: list[Path], chart_folder: Path | None) -> None:
    program = BUILD / "bench/codec_bench"
    times: Figures = defaultdict(dict)
    for line in output_of([program, *gifs]).decode().splitlines():
        job, seconds, name = line.split(" ", 2)
        times[job][name] = float(seconds)
    heading("speed, in times giflib's")
    for job, title in {"indices": "decode to indices", "indices_limit": "limit: only write the indices",
                       "rgba": "decode to RGBA", "rgba_two_threads": "decode to RGBA, two threads",
                       "rgba_limit": "limit: only write the RGBA",
                       "stb_rgba": f"stb_image to RGBA, {len(times['stb_rgba'])} files"}.items():
        if times[job]:
            print(f"| {title} | {summary(times['giflib_indices'], times[job], True)} |")
    print(f"| plain LZW encoding | {summary(times['giflib_encode'], times['encode'], True)} |")

    if chart_folder:
        def speed(job: str, peer: str = "giflib_indices") -> float:
            return statistics.geometric_mean(times[peer][name] / times[job][name] for name in times[job])

        charts.bars(chart_folder / "speed.svg", "Speed on one thread, in times giflib's", {
            "gifwright, to indices": speed("indices"), "gifwright, to RGBA": speed("rgba"),
            "gifwright, LZW encoding": speed("encode", "giflib_encode"), "giflib": 1,
            "stb_image, to RGBA": speed("stb_rgba")})

    if left_out := len(gifs) - len(times["indices"]):
        print(f"\n{left_out} files that giflib refuses are left out.")
    check: Command = [GIFWRIGHT, "check", "-q", "--threads", "1", *times["indices"]]
    print(f"\n`gifwright check`, whole process: {race([check], 5)[0] / sum(times['giflib_indices'].values()):.3f}"
          " of giflib's time")
    print("Peak memory:", ", ".join(f"{job} {peak_mib([program, '--only', job, *times[job]]):.0f} MiB"
                                    for job in ("indices", "giflib_indices", "rgba", "stb_rgba")))


def duel(title: str, peer: str, contests: dict[str, tuple[Command, Command]], outputs: tuple[Path, Path],
         rounds: int) -> None:
    """Each contest is our command and the peer's, which write to these two outputs."""
    figures: Figures = defaultdict(dict)
    for name, (ours, theirs) in contests.items():
        times = race([[*ours, "--threads", "1"], [*ours, "--threads", "2"], theirs], rounds)
        sizes = [float(path.stat().st_size) for path in outputs]
        for key, value in zip(("one", "two", "peer", "bytes", "peer bytes"), times + sizes):
            figures[key][name] = value
    heading(f"{title}, over {peer}")
    print(f"| time | {summary(figures['two'], figures['peer'], False)} |")
    print(f"| bytes | {summary(figures['bytes'], figures['peer bytes'], False)} |")
    print(f"| gain from one thread to two | {summary(figures['one'], figures['two'], True)} |")
    ours, theirs = contests[max(contests, key=lambda name: figures["peer"][name])]
    print(f"\nPeak memory on the longest job: {peak_mib(ours):.0f} MiB, {peer} {peak_mib(theirs):.0f} MiB")


def pictures_checksum(command: str, path: Path) -> bytes:
    """Of the frames that a command makes of the file "$1"."""
    return output_of(["bash", "-o", "pipefail", "-c", f'{command} | cksum', "-", path])


def apng(gifs: list[Path], scratch: Path) -> None:
    ours, theirs = scratch / "ours.png", scratch / "theirs.png"
    for gif in gifs:
        output_of([GIF2PNG, gif, "-o", ours])
        by_ffmpeg = pictures_checksum('ffmpeg -v fatal -i "$1" -fps_mode passthrough -f rawvideo -pix_fmt rgba -', ours)
        if by_ffmpeg != pictures_checksum(f'"{GIF2PNG}" "$1" --format rgba -o -', gif):
            raise SystemExit(f"{gif}: ffmpeg sees other pictures in our APNG")
    duel("gif2png", "ffmpeg", {
        gif.name: ([GIF2PNG, gif, "-o", ours], ["ffmpeg", "-y", "-i", gif, "-f", "apng", theirs])
        for gif in gifs}, (ours, theirs), 1)


def optimize(gifs: list[Path], scratch: Path) -> None:
    ours, theirs = scratch / "ours.gif", scratch / "theirs.gif"
    duel("gifwright optimize", "gifsicle -O3", {
        gif.name: ([GIFWRIGHT, "optimize", gif, "-o", ours], ["gifsicle", "-O3", gif, "-o", theirs])
        for gif in gifs}, (ours, theirs), 1)


def clips(sources: list[Path], scratch: Path) -> None:
    if not shutil.which("gifski"):
        print("\npng2gif is not measured: gifski is not on PATH. Debian lacks it; npm has it as gifski.")
        return
    ours, theirs = scratch / "ours.gif", scratch / "theirs.gif"
    frames = {clip.name: material.unpack(clip, scratch) for clip in sources}
    duel("png2gif", "gifski", {
        name: ([PNG2GIF, "--fps", "20", "-o", ours, *files], ["gifski", "-r", "20", "-W", "4000", "-o", theirs, *files])
        for name, files in frames.items()}, (ours, theirs), 3)


def start(scratch: Path) -> None:
    (raw := scratch / "dot.rgba").write_bytes(b"\xff" * 4)
    output_of([PNG2GIF, raw, "--raw", "1x1", "-o", dot := scratch / "dot.gif"])
    ours, theirs = race([[GIF2PNG, dot, "-o", scratch / "dot.png"], ["giftext", dot]], 300)
    print(f"\n`gif2png` on a 1x1 file: {1000 * ours:.2f} ms, {ours / theirs:.2f} times `giftext`")


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="of GIFs; by default it makes its own")
    parser.add_argument("--clips", type=Path, help="a folder of APNGs for png2gif; by default its own")
    parser.add_argument("--only", choices=(*PARTS, "lossy", "plot"), action="append",
                        help="run this part; may be repeated. The last two run only when named")
    parser.add_argument("--charts", type=Path, help="write the charts of codec and plot to this folder")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        gifs = sorted(options.folder.glob("*.[gG][iI][fF]")) if options.folder else material.make_gifs(scratch)
        if not gifs:
            parser.error(f"{options.folder} holds no GIF")
        text = sorted(ROOT.glob("src/**/*pp"))
        parts: dict[str, Callable[[], None]] = {
            "codec": lambda: codec(gifs, options.charts),
            "apng": lambda: apng(gifs, scratch),
            "optimize": lambda: optimize(gifs, scratch),
            "clips": lambda: clips(
                sorted(options.clips.glob("*png")) if options.clips else material.make_clips(scratch), scratch),
            "start": lambda: start(scratch),
            "scaling": lambda: print("\n" + output_of([BUILD / "bench/scaling_bench"]).decode(), end=""),
            "bounds": lambda: bounds.report(scratch),
            "dictionaries": lambda: print("\n" + output_of([BUILD / "bench/dictionaries_bench", *text]).decode(), end=""),
            "lossy": lambda: quality.lossy_optimizing(gifs, scratch),
            "plot": lambda: quality.plot(scratch, (options.charts or Path()) / "size-quality.svg"),
        }
        for part in options.only or PARTS:
            parts[part]()


if __name__ == "__main__":
    main()
