"""What more cores would give, by thread_model.py, and what more threads cost in memory."""
import statistics
from collections.abc import Mapping
from pathlib import Path

import material
import pictures
from measure import BUILD, PNG2GIF, Command, detail, figure, heading, output_of, peak_mib, race, row, summary, summary_heading
from thread_model import Model, trace_of

TRACED_PNG2GIF, TRACED_GIF2PNG = (BUILD / "bench" / f"traced_{name}" for name in ("png2gif", "gif2png"))
CORES = 4, 8, 16
LONGEST_GIFS = 10

Jobs = Mapping[str, Command]  # By the input's name.


def gain_row(title: str, jobs: Jobs) -> None:
    gains: dict[int, list[float]] = {cores: [] for cores in CORES}
    ffmpeg_s = own_s = 0.0
    for name, command in jobs.items():
        for cores in CORES:
            trace = trace_of(command, cores)
            gains[cores].append(trace.work_s / Model(trace, cores).seconds)
        ffmpeg_s, own_s = ffmpeg_s + trace.children_s, own_s + trace.work_s
        detail(title, name, f"{trace.work_s:.2f} s", *(f"{values[-1]:.2f} on {cores}" for cores, values in gains.items()))
    row(title, len(jobs), *(f"{statistics.geometric_mean(values):.1f}" for values in gains.values()), f"{min(gains[CORES[-1]]):.1f}",
        f"{ffmpeg_s / own_s:.2f}" if ffmpeg_s > 0 else "")


def gains(videos: list[Path], stills: list[Path], gifs: list[Path], scratch: Path) -> None:
    out = scratch / "cores.gif"

    def converting(paths: list[Path], *options: str) -> Jobs:
        return {path.name: [TRACED_PNG2GIF, path, *options, "-o", out] for path in paths}

    def halved(command: Command) -> Command:
        output_of([PNG2GIF, *command[1:]])
        return [*command, "--max-size", str(out.stat().st_size // 2)]

    live = [video for video in videos if "screen" not in video.name]
    kinds = {"live video at 480 wide": converting(live, "--width", "480"),
             "screen recordings": converting([video for video in videos if video not in live]),
             "live video at 720p": converting([video for video in live if pictures.size_of(video)[1] >= 720], "--width", "1280")}
    kinds |= {f"{title}, into half the size": {name: halved(job) for name, job in jobs.items()} for title, jobs in kinds.items()}
    kinds["photographs"] = converting([still for still in stills if "photo" in still.name])
    longest = sorted(gifs, key=lambda gif: gif.stat().st_size)[-LONGEST_GIFS:]
    kinds["`gif2png`, on the largest GIFs"] = {gif.name: [TRACED_GIF2PNG, gif, "-o", scratch / "cores.png"] for gif in longest}
    heading("modelled gain over one core", "jobs", *(f"{cores} cores" for cores in CORES), f"least on {CORES[-1]}", "ffmpeg's time over ours")
    for title, jobs in kinds.items():
        if jobs:
            gain_row(title, jobs)


def raw_jobs(videos: list[Path], stills: list[Path], scratch: Path) -> Jobs:
    """Arguments for png2gif. The frames are decoded beforehand, so that ffmpeg takes no core and no memory."""
    jobs: dict[str, Command] = {still.name: [still] for still in stills if "photo" in still.name}
    for video in videos:
        width, height = pictures.size_of(video)
        if "screen" not in video.name:
            width, height = 480, 480 * height // width
        raw = scratch / f"{video.stem}.rgba"
        material.ffmpeg("-i", video, "-vf", f"fps=15,scale={width}:{height}", "-f", "rawvideo", "-pix_fmt", "rgba", raw)
        jobs[video.name] = [raw, "--raw", f"{width}x{height}", "--fps", "15"]
    return {name: [*words, "-o", scratch / "cores.gif"] for name, words in jobs.items()}


def check(videos: list[Path], stills: list[Path], rounds: int, scratch: Path) -> None:
    """The model beside the two cores that can be measured, and the memory of 16 threads."""
    modelled, measured, few, many = dict[str, float](), dict[str, float](), dict[str, float](), dict[str, float]()
    for name, words in raw_jobs(videos, stills, scratch).items():
        modelled[name] = min(Model(trace_of([TRACED_PNG2GIF, *words], 2), 2).seconds for _ in range(rounds))
        measured[name] = race([[PNG2GIF, *words, "--threads", "2"]], rounds)[0].wall
        few[name], many[name] = (peak_mib([PNG2GIF, *words, "--threads", count]) for count in ("2", "16"))
        detail(name, f"modelled {modelled[name]:.3f} s", f"measured {measured[name]:.3f} s", f"{few[name]:.0f} and {many[name]:.0f} MiB")
    for raw in scratch.glob("*.rgba"):
        raw.unlink()
    summary_heading(f"on {len(measured)} videos and photographs")
    summary("measured time on two cores, over the model's", measured, modelled)
    summary("peak memory with 16 threads, over that with two", many, few)
    print(f"\nOn these, each further thread takes {figure(statistics.mean((many[name] - few[name]) / 14 for name in few))} MiB on average.")
