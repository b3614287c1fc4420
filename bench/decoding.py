"""The library beside other codecs, in one process: the tables for codec.cpp."""
import statistics
from collections import defaultdict
from pathlib import Path

import charts
from measure import BUILD, GIFWRIGHT, Command, output_of, peak_mib, race, summary, summary_heading

PROGRAM = BUILD / "bench/codec_bench"


def report(gifs: list[Path], chart_folder: Path | None) -> None:
    times: defaultdict[str, dict[str, float]] = defaultdict(dict)
    for line in output_of([PROGRAM, *gifs]).decode().splitlines():
        job, seconds, name = line.split(" ", 2)
        times[job][name] = float(seconds)
    if left_out := len(gifs) - len(times["indices"]):
        print(f"\n{left_out} files that giflib refuses are left out.")
    if not times["indices"]:
        return
    giflib = {name: min(seconds, times["giflib_lines"][name]) for name, seconds in times["giflib_slurp"].items()}

    summary_heading("speed, in times giflib's")
    for job, title in {"indices": "decode to indices", "indices_limit": "limit: only write the indices",
                       "rgba": "decode to RGBA", "rgba_two_threads": "decode to RGBA, two threads",
                       "rgba_limit": "limit: only write the RGBA",
                       "giflib_slurp": "giflib by `DGifSlurp`", "giflib_lines": "giflib line by line",
                       "stb_rgba": f"stb_image to RGBA, {len(times['stb_rgba'])} files"}.items():
        summary(title, giflib, times[job], True)
    summary("plain LZW encoding", times["giflib_encode"], times["encode"], True)

    if chart_folder:
        bars = {"gifwright, to indices": "indices", "gifwright, to RGBA": "rgba",
                "giflib, to indices": "giflib", "stb_image, to RGBA": "stb_rgba"}
        times["giflib"] = giflib
        charts.bars(chart_folder / "speed.svg", "Decoding speed on one thread, in times giflib's", {
            title: statistics.geometric_mean(giflib[name] / seconds for name, seconds in times[job].items())
            for title, job in bars.items() if times[job]})

    check: Command = [GIFWRIGHT, "check", "-q", "--threads", "1", *giflib]
    print(f"\n`gifwright check`, whole process: {race([check], 5)[0].cpu / sum(giflib.values()):.3f} of giflib's time")
    jobs = "indices", "giflib_lines", "giflib_slurp", "rgba", "stb_rgba"
    print("Peak memory:", ", ".join(f"{job} {peak_mib([PROGRAM, '--only', job, *times[job]]):.0f} MiB"
                                    for job in jobs if times[job]))
