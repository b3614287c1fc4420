"""Our programs beside others that do the same job, each at its default settings."""
from collections import defaultdict
from pathlib import Path

import material
from measure import GIF2PNG, GIFWRIGHT, PNG2GIF, Command, has_gifski, heading, output_of, peak_mib, race, row, summary, summary_heading

Figures = defaultdict[str, dict[str, float]]


def duel(title: str, contests: dict[str, tuple[Command, Command]], outputs: tuple[Path, Path], rounds: int) -> Figures:
    """Each contest is our command and the peer's, which write to these two outputs."""
    figures: Figures = defaultdict(dict)
    for name, (ours, theirs) in contests.items():
        one, two, peer = race([[*ours, "--threads", "1"], [*ours, "--threads", "2"], theirs], rounds)
        for key, value in {"cpu": one.cpu, "peer cpu": peer.cpu, "one": one.wall, "two": two.wall, "peer": peer.wall,
                           "bytes": outputs[0].stat().st_size, "peer bytes": outputs[1].stat().st_size}.items():
            figures[key][name] = value
    ours, theirs = contests[max(contests, key=lambda name: figures["peer cpu"][name])]
    print(f"\nPeak memory on the longest job: {peak_mib(ours):.0f} MiB, and {theirs[0]} {peak_mib(theirs):.0f} MiB")
    summary_heading(title)
    summary("processor time, ours on one thread", figures["cpu"], figures["peer cpu"])
    summary("time, ours on two threads", figures["two"], figures["peer"])
    summary("gain from one thread to two", figures["one"], figures["two"], True)
    summary("bytes", figures["bytes"], figures["peer bytes"])
    return figures


def pictures_checksum(command: str, path: Path) -> bytes:
    """Of the frames that a command makes of the file "$1"."""
    return output_of(["bash", "-o", "pipefail", "-c", f"{command} | cksum", "-", path])


def apng(gifs: list[Path], rounds: int, scratch: Path) -> None:
    ours, theirs = scratch / "ours.png", scratch / "theirs.png"
    for gif in gifs:
        output_of([GIF2PNG, gif, "-o", ours])
        by_ffmpeg = pictures_checksum('ffmpeg -v fatal -i "$1" -fps_mode passthrough -f rawvideo -pix_fmt rgba -', ours)
        if by_ffmpeg != pictures_checksum(f'"{GIF2PNG}" "$1" --format rgba -o -', gif):
            raise SystemExit(f"{gif}: ffmpeg sees other pictures in our APNG")
    # By default ffmpeg guesses a rate, and drops the frames that come faster.
    every_frame = "-fps_mode", "passthrough", "-enc_time_base", "-1"
    duel("`gif2png` over `ffmpeg -f apng`", {
        gif.name: ([GIF2PNG, gif, "-o", ours], ["ffmpeg", "-y", "-i", gif, *every_frame, "-f", "apng", theirs])
        for gif in gifs}, (ours, theirs), rounds)


def large_stills(rounds: int, scratch: Path) -> None:
    out = scratch / "large.png"
    heading("`gif2png` on 24 megapixels", "one thread", "two threads", "gain", "peak memory", "kB")
    for gif in material.make_large_gifs(scratch):
        command: Command = [GIF2PNG, gif, "-o", out, "--threads"]
        one, two = race([[*command, "1"], [*command, "2"]], rounds)
        row(gif.stem, f"{1000 * one.wall:.0f} ms", f"{1000 * two.wall:.0f} ms", f"{one.wall / two.wall:.2f}",
            f"{peak_mib([*command, '2']):.0f} MiB", out.stat().st_size // 1000)


def optimize(gifs: list[Path], effort: str, rounds: int, scratch: Path) -> None:
    ours, theirs = scratch / "ours.gif", scratch / "theirs.gif"
    figures = duel(f"`gifwright optimize --effort {effort}` over `gifsicle -O3`", {
        gif.name: ([GIFWRIGHT, "optimize", "--effort", effort, gif, "-o", ours], ["gifsicle", "-O3", gif, "-o", theirs])
        for gif in gifs}, (ours, theirs), rounds)
    summary("bytes, over the smaller of that and the input", figures["bytes"],
            {gif.name: min(figures["peer bytes"][gif.name], gif.stat().st_size) for gif in gifs})


def clips(sources: list[Path], rounds: int, scratch: Path) -> None:
    if not has_gifski():
        return
    ours, theirs = scratch / "ours.gif", scratch / "theirs.gif"
    frames = {clip.name: material.unpack(clip, scratch) for clip in sources}
    duel("`png2gif` over gifski", {
        name: ([PNG2GIF, "--fps", "20", "-o", ours, *files], ["gifski", "-r", "20", "-W", "4000", "-o", theirs, *files])
        for name, files in frames.items()}, (ours, theirs), rounds)


def start(scratch: Path) -> None:
    (raw := scratch / "dot.rgba").write_bytes(b"\xff" * 4)
    output_of([PNG2GIF, raw, "--raw", "1x1", "-o", dot := scratch / "dot.gif"])
    ours, theirs = race([[GIF2PNG, dot, "-o", scratch / "dot.png"], ["giftext", dot]], 300)
    print(f"\n`gif2png` on a 1x1 file: {1000 * ours.wall:.2f} ms, {ours.wall / theirs.wall:.2f} times `giftext`")
