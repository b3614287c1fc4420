"""The library beside other codecs, in one process: the tables for codec.cpp."""
from collections import defaultdict
from pathlib import Path

import charts
import manual
from measure import BUILD, GIFWRIGHT, Command, Figures, mean_ratio, output_of, peak_mib, race, summary, summary_heading

PROGRAM = BUILD / "bench/codec_bench"


def report(gifs: list[Path], chart: Path | None) -> None:
    times: Figures = defaultdict(dict)
    for line in output_of([PROGRAM, *gifs]).decode().splitlines():
        job, seconds, name = line.split(" ", 2)
        times[job][name] = float(seconds)
    if left_out := len(gifs) - len(times["indices"]):
        print(f"\n{left_out} files that giflib refuses are left out.")
    if not times["indices"]:
        return
    giflib = {name: min(seconds, times["giflib_lines"][name]) for name, seconds in times["giflib_slurp"].items()}

    summary_heading(f"speed on {len(giflib)} GIFs, in times giflib's")
    for job, title in {"indices": "to indices", "indices_limit": "limit: only write the indices",
                       "rgba": "to RGBA", "rgba_two_threads": "to RGBA, two threads", "rgba_limit": "limit: only write the RGBA",
                       "stb_rgba": f"stb_image to RGBA, {len(times['stb_rgba'])} files"}.items():
        if times[job]:
            summary(title, giflib, times[job], True)
    summary("plain LZW encoding", times["giflib_encode"], times["encode"], True)
    manual.headlines["decoding"] = (f"{mean_ratio(giflib, times['indices']):.0f} times as fast as giflib to indices, "
                                    f"and {mean_ratio(giflib, times['rgba']):.1f} times to composited RGBA")
    if chart:
        bars = {"gifwright, to indices": times["indices"], "gifwright, to RGBA": times["rgba"],
                "giflib, to indices": giflib, "stb_image, to RGBA": times["stb_rgba"]}
        charts.bars(chart, "Decoding speed on one thread, in times giflib's",
                    {title: mean_ratio(giflib, seconds) for title, seconds in bars.items() if seconds})

    check: Command = [GIFWRIGHT, "check", "-q", "--threads", "1", *giflib]
    print(f"\n`gifwright check`, as a whole process, takes {race([check], 5)[0].cpu / sum(giflib.values()):.3f} of giflib's time.")
    jobs = {"indices": "to indices", "rgba": "to RGBA", "giflib_lines": "giflib by lines", "giflib_slurp": "`DGifSlurp`", "stb_rgba": "stb_image"}
    print("Peak memory in MiB:", ", ".join(f"{title} {peak_mib([PROGRAM, '--only', job, *times[job]]):.0f}"
                                           for job, title in jobs.items() if times[job]) + ".")
