"""Running and timing whole programs, and summing ratios up."""
import os
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | Path]
Figures = defaultdict[str, dict[str, float]]  # By what is measured, and then by file.
ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build/bench"
TOOLS = Path(os.environ.get("PROGRAMS") or BUILD / "tools").resolve()
GIF2PNG, PNG2GIF, GIFWRIGHT = (TOOLS / name for name in ("gif2png", "png2gif", "gifwright"))


class Time(NamedTuple):
    """In seconds. `cpu` counts all threads and children, and other load moves it far less."""
    wall: float
    cpu: float


def output_of(command: Command, folder: Path | None = None) -> bytes:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, cwd=folder)
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(map(str, command[:12]))} failed: {done.stderr.decode(errors='replace')}")
    return done.stdout


def attempt(command: Command, log: Path = Path(os.devnull)) -> Time | None:
    """Nothing if the command fails. Its messages go to `log`."""
    words = [str(word) for word in command]
    streams = [(os.POSIX_SPAWN_OPEN, stream, path, os.O_RDWR | os.O_CREAT | os.O_TRUNC, 0o644)
               for stream, path in enumerate((os.devnull, os.devnull, str(log)))]
    start = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawnp(words[0], words, os.environ, file_actions=streams), 0)
    return Time(time.perf_counter() - start, usage.ru_utime + usage.ru_stime) if status == 0 else None


def time_of(command: Command) -> Time:
    if taken := attempt(command):
        return taken
    raise SystemExit(f"this failed: {' '.join(map(str, command))}")


def race(commands: Sequence[Command], rounds: int) -> list[Time]:
    """Each command's least times, when they take turns."""
    turns = [[time_of(command) for command in commands] for _ in range(rounds)]
    return [Time(min(t.wall for t in times), min(t.cpu for t in times)) for times in zip(*turns)]


def peak_mib(command: Command) -> float:
    # A child of this process would inherit its peak, so a small program starts it.
    done = subprocess.run(["time", "-f", "%M", *command], stdin=subprocess.DEVNULL,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True)
    return int(done.stderr.split()[-1]) / 1024


def detail(*cells: object) -> None:
    """A line about one file, which the manual leaves out."""
    print(*cells, sep="; ", file=sys.stderr)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|")


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def mean_ratio(over: Mapping[str, float], under: Mapping[str, float]) -> float:
    return statistics.geometric_mean(over[name] / under[name] for name in over if name in under)


def summary_heading(title: str) -> None:
    heading(title, "mean", "total", "worst")


def summary(title: str, over: Mapping[str, float], under: Mapping[str, float] | None = None, higher_is_better: bool = False) -> None:
    """A row with the geometric mean of the ratios, the ratio of the sums, and the worst file."""
    ratios = {name: over[name] / under[name] for name in over if name in under} if under else over
    worst = (min if higher_is_better else max)(ratios, key=lambda name: ratios[name])
    total = figure(sum(over[name] for name in ratios) / sum(under[name] for name in ratios)) if under else ""
    detail(title, f"the worst is {worst}")
    row(title, figure(statistics.geometric_mean(ratios.values())), total, figure(ratios[worst]))


def figure(ratio: float) -> str:
    """Near 1, a thousandth can decide who wins."""
    return f"{ratio:.3f}" if 0.9 < ratio < 1.1 else f"{ratio:.3g}"
