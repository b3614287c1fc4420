"""Timing whole programs, and summing ratios up."""
import os
import statistics
import subprocess
import time
from collections.abc import Mapping, Sequence
from pathlib import Path

Command = Sequence[str | Path]
ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build/bench"
GIF2PNG, PNG2GIF, GIFWRIGHT = (BUILD / "tools" / name for name in ("gif2png", "png2gif", "gifwright"))


def output_of(command: Command) -> bytes:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
    if done.returncode != 0:
        raise SystemExit(f"{command[0]} failed: {done.stderr.decode(errors='replace')}")
    return done.stdout


def seconds_of(command: Command) -> float:
    words = [str(word) for word in command]
    quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_RDWR, 0) for stream in (0, 1, 2)]
    start = time.perf_counter()
    _, status = os.waitpid(os.posix_spawnp(words[0], words, os.environ, file_actions=quiet), 0)
    if status != 0:
        raise SystemExit(f"this failed: {' '.join(words)}")
    return time.perf_counter() - start


def race(commands: Sequence[Command], rounds: int) -> list[float]:
    """Each command's least time, when they take turns."""
    turns = [[seconds_of(command) for command in commands] for _ in range(rounds)]
    return [min(times) for times in zip(*turns)]


def peak_mib(command: Command) -> float:
    # A child of this process would inherit its peak, so a small program starts it.
    done = subprocess.run(["time", "-f", "%M", *command], stdin=subprocess.DEVNULL,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True)
    return int(done.stderr.split()[-1]) / 1024


def summary(over: Mapping[str, float], under: Mapping[str, float], higher_is_better: bool) -> str:
    """Table cells: the geometric mean of the ratios, the ratio of the sums, and the worst file."""
    ratios = {name: over[name] / under[name] for name in over if name in under}
    worst = (min if higher_is_better else max)(ratios, key=lambda name: ratios[name])
    total = sum(over[name] for name in ratios) / sum(under[name] for name in ratios)
    return (f"{statistics.geometric_mean(ratios.values()):.3g} | {total:.3g} | "
            f"{ratios[worst]:.3g} ({Path(worst).stem})")
