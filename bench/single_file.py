"""The decoder as one file, beside giflib and the library: the table for single_file.cpp."""
from collections import defaultdict
from pathlib import Path

from measure import BUILD, ROOT, Figures, output_of, summary, summary_heading


def compiled(source: Path, target: Path, *flags: str) -> Path:
    """With the flags that the manual gives, and those that let its calls stay inside a shared object."""
    output_of(["c++", "-std=c++20", "-O2", *flags, "-shared", "-fPIC", "-fvisibility=hidden", "-Wl,-Bsymbolic", source, "-o", target])
    return target


def report(gifs: list[Path], scratch: Path) -> None:
    source = Path(output_of([ROOT / "run", "package", "decoder"]).decode().strip()) / "gifwright_decoder.cpp"
    builds = {"the library": BUILD / "src/libgifwright.so",
              "the one file": compiled(source, scratch / "usual.so"),
              "the one file with `GW_LOW_MEMORY`": compiled(source, scratch / "low.so", "-DGW_LOW_MEMORY")}
    times: Figures = defaultdict(dict)
    for line in output_of([BUILD / "bench/single_file_bench", *builds.values(), "--", *gifs]).decode().splitlines():
        contender, seconds, name = line.split(" ", 2)
        times[contender][name] = float(seconds)
    giflib = {name: min(seconds, times["giflib_lines"].get(name, seconds)) for name, seconds in times["giflib_slurp"].items()}
    if not giflib:
        print("\ngiflib refuses every file.")
        return
    summary_heading(f"speed to RGBA on {len(giflib)} GIFs, in times giflib's")
    for place, title in enumerate(builds):
        summary(title, giflib, times[str(place)], True)
