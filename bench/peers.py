"""The programs that ours are measured beside: Debian's, and the newer ones that scripts/bench has installed."""
import os
import platform
import re
import shutil
from functools import cache
from pathlib import Path

from measure import output_of


def version_of(program: str | Path, flag: str = "--version") -> str:
    versions: list[str] = re.findall(r"\d+\.\d+(?:\.\d+)?", output_of([program, flag]).decode())
    return versions[0]


@cache
def every(name: str) -> dict[str, str]:
    """The path of each version of ffmpeg or gifsicle, by its title, the oldest first."""
    paths = filter(None, (shutil.which(name), shutil.which(name, path=os.environ.get("NEWEST_PEERS", ""))))
    return {f"{name} {version_of(path, '-version' if name == 'ffmpeg' else '--version')}": path for path in paths}


def palette_filters(rate: float) -> list[str]:
    """ffmpeg's usual way to a good GIF."""
    return ["-filter_complex", f"fps={rate},split[a][b];[a]palettegen[p];[b][p]paletteuse"]


def report() -> None:
    cpu = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()) or [platform.machine()]
    giflib = output_of(["dpkg-query", "-Wf", "${source:Upstream-Version}", "libgif-dev"]).decode()
    print(f"\n{os.cpu_count()} cores of an {cpu[0]}, and GCC {version_of('g++', '-dumpfullversion')}. The peers are giflib {giflib},",
          f"stb_image,\n{', '.join([*every('ffmpeg'), *every('gifsicle')])} and gifski {version_of('gifski')}.")
