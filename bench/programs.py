"""Our programs beside others that do the same job, each at its default settings."""
import statistics
from collections import defaultdict
from collections.abc import Callable, Mapping
from pathlib import Path

import manual
import material
import peers
from measure import (GIF2PNG, GIFWRIGHT, PNG2GIF, ROOT, TOOLS, Command, Figures, detail, mean_ratio, output_of, peak_mib, race, summary,
                     summary_heading, time_of)

Recipe = Callable[[Path, Path], Command]  # Of an input and an output.


def duel(title: str, inputs: list[Path], ours: Recipe, others: Mapping[str, Recipe], rounds: int, out: Path) -> Figures:
    """Prints the rows that all duels have. It returns the times, and the bytes of "ours" and of each peer."""
    figures: Figures = defaultdict(dict)
    outs = {who: out.with_stem(who) for who in ("ours", *others)}
    for path in inputs:
        mine = ours(path, outs["ours"])
        commands = [[*mine, "--threads", "1"], [*mine, "--threads", "2"], *(recipe(path, outs[who]) for who, recipe in others.items())]
        for who, time in zip(("one", "two", *others), race(commands, rounds)):
            figures[f"{who} wall"][path.name], figures[f"{who} cpu"][path.name] = time
        for who, file in outs.items():
            figures[who][path.name] = file.stat().st_size
        detail(path.name, *(f"{what} {values[path.name]:.4g}" for what, values in figures.items()))
    summary_heading(title)
    for peer in others:
        summary(f"time over {peer}", figures["two wall"], figures[f"{peer} wall"])
        summary("processor time, on one thread", figures["one cpu"], figures[f"{peer} cpu"])
        summary("bytes", figures["ours"], figures[peer])
    summary("gain from a second thread", figures["one wall"], figures["two wall"], True)
    *_, (peer, recipe) = others.items()
    longest = max(inputs, key=lambda path: figures[f"{peer} cpu"][path.name])
    print(f"\nPeak memory on the longest job: {peak_mib(ours(longest, out)):.0f} MiB, and {peer} {peak_mib(recipe(longest, out)):.0f}.")
    return figures


def pictures_checksum(command: str, path: Path) -> bytes:
    """Of the frames that a command makes of the file "$1"."""
    return output_of(["bash", "-o", "pipefail", "-c", f"{command} | cksum", "-", path])


def apng(gifs: list[Path], rounds: int, scratch: Path) -> None:
    out = scratch / "out.png"
    for gif in gifs:
        output_of([GIF2PNG, gif, "-o", out])
        by_ffmpeg = pictures_checksum('ffmpeg -v fatal -i "$1" -fps_mode passthrough -f rawvideo -pix_fmt rgba -', out)
        if by_ffmpeg != pictures_checksum(f'"{GIF2PNG}" "$1" --format rgba -o -', gif):
            raise SystemExit(f"{gif}: ffmpeg sees other pictures in our APNG")

    def by(ffmpeg: str) -> Recipe:
        """By default ffmpeg guesses a rate, and drops the frames that come faster."""
        return lambda gif, to: [ffmpeg, "-y", "-i", gif, "-fps_mode", "passthrough", "-enc_time_base", "1/100", "-f", "apng", to]

    duel(f"`gif2png`, on {len(gifs)} GIFs", gifs, lambda gif, to: [GIF2PNG, gif, "-o", to],
         {title: by(path) for title, path in peers.every("ffmpeg").items()}, rounds, out)


def large_stills(rounds: int, scratch: Path) -> None:
    gains = []
    for gif in material.make_large_gifs(scratch):
        one, two = race([[GIF2PNG, gif, "-o", scratch / "large.png", "--threads", count] for count in "12"], rounds)
        gains.append(f"{one.wall / two.wall:.2f} times as fast for a {gif.stem}")
    print(f"\nAt 24 megapixels, a second thread makes it {', and '.join(gains)}.")


def gifsicles() -> dict[str, Recipe]:
    def by(gifsicle: str) -> Recipe:
        return lambda gif, to: [gifsicle, "-O3", gif, "-o", to]

    return {f"{title} `-O3`": by(path) for title, path in peers.every("gifsicle").items()}


def optimize(gifs: list[Path], rounds: int, scratch: Path) -> None:
    figures = duel(f"`gifwright optimize`, on {len(gifs)} GIFs", gifs, lambda gif, to: [GIFWRIGHT, "optimize", gif, "-o", to], gifsicles(),
                   rounds, scratch / "out.gif")
    best = {gif.name: min(gif.stat().st_size, *(figures[peer][gif.name] for peer in gifsicles())) for gif in gifs}
    share = mean_ratio(figures["ours"], best)
    print(f"Over the smallest of the input and gifsicle's outputs, the bytes are {share:.3f}.")
    manual.headlines["optimizing"] = f"{share:.1%} of the bytes of `gifsicle -O3` or the input, whichever is smaller"


def optimize_max(gifs: list[Path], scratch: Path) -> None:
    figures: Figures = defaultdict(dict)
    for gif in gifs:
        for effort in "default", "max":
            figures[f"{effort} cpu"][gif.name] = time_of([GIFWRIGHT, "optimize", "--effort", effort, gif, "-o", out := scratch / "out.gif"]).cpu
            figures[effort][gif.name] = out.stat().st_size
    print(f"\n`--effort max` takes {mean_ratio(figures['max'], figures['default']):.3f} of the default's bytes,",
          f"and {mean_ratio(figures['max cpu'], figures['default cpu']):.0f} times its time.")


def clips(sources: list[Path], rounds: int, scratch: Path) -> None:
    frames = {clip: material.unpack(clip, scratch) for clip in sources}
    figures = duel("`png2gif`, on clips as PNG files", sources, lambda clip, to: [PNG2GIF, "--fps", "20", "-o", to, *frames[clip]],
                   {"gifski": lambda clip, to: ["gifski", "-r", "20", "-W", "4000", "-o", to, *frames[clip]]}, rounds, scratch / "out.gif")
    manual.headlines["clip-time"] = f"{mean_ratio(figures['two wall'], figures['gifski wall']):.0%}"


def portable(gifs: list[Path], sources: list[Path], rounds: int, scratch: Path) -> None:
    folders = Path(output_of([ROOT / "scripts/portable"]).decode().strip()) / "bin", TOOLS
    largest = max(gifs, key=lambda gif: gif.stat().st_size)
    ratios = []
    for program, *words in ["gif2png", largest], ["gifwright", "optimize", largest], *(["png2gif", clip] for clip in sources):
        ours, usual = race([[folder / str(program), *map(str, words), "-o", scratch / "out"] for folder in folders], 2 * rounds)
        ratios.append(ours.cpu / usual.cpu)
    print(f"\nOn {len(ratios)} jobs, the portable build takes {statistics.geometric_mean(ratios):.2f} of the usual one's processor time,",
          f"and {max(ratios):.2f} at worst,\nin {2 * rounds} rounds.")


def start(scratch: Path) -> None:
    (raw := scratch / "dot.rgba").write_bytes(b"\xff" * 4)
    output_of([PNG2GIF, raw, "--raw", "1x1", "-o", dot := scratch / "dot.gif"])
    ours, theirs = race([[GIF2PNG, dot, "-o", scratch / "dot.png"], ["giftext", dot]], 300)
    print(f"\nOn a 1x1 file, `gif2png` takes {1000 * ours.wall:.1f} ms, {ours.wall / theirs.wall:.1f} times as long as `giftext`.")
