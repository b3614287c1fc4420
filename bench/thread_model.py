"""A model of how long a job would take on more cores than this machine has.

build/bench/bench/traced_png2gif and traced_gif2png are the programs with the pool of traced_pool.cpp,
which records each task's processor time and what it waits for. This script plays that record by the
rules of the real pool. It counts the time that a sleeping thread takes to wake, but knows nothing of
caches and memory that cores share. To model one job, and see where its time goes:

    python3 bench/thread_model.py build/bench/bench/traced_png2gif in.mp4 --width 480 -o out.gif
"""
import heapq
import itertools
import math
import re
import sys
import tempfile
from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

from measure import Command, output_of

WAKING_S = 40e-6  # From the call that wakes a thread until that thread runs.
WAKER_S = 4e-6  # What that call costs its caller.
POLLING_S = 100e-6  # For so long an idle thread stays awake, as in thread_pool.cpp.
NOTICING_S = 2e-6  # What such a thread takes to notice its work.


@dataclass(eq=False)
class Task:
    name: str
    is_stage: bool
    runs: list[list["Step"]] = field(default_factory=list)


class Step(NamedTuple):
    """So much work, and then the start of a task, the wait for one, or neither."""
    seconds: float
    starts: Task | None = None
    awaits: Task | None = None


class Trace(NamedTuple):
    main: Task
    work_s: float
    children_s: float


@cache
def short_name(lambda_type: str) -> str:
    """The functions that a lambda stands in, without their namespaces and parameters."""
    plain = re.sub(r"gifwright::|tools::|\(anonymous namespace\)::", "", lambda_type)
    names = re.findall(r"(\w[\w:]*?)(?:[(<]|::\{)", re.sub(r"Sparse<|float __vector\(", "", plain))
    return "/".join(dict.fromkeys(name for name in names if not re.match("std::|lambda", name)))


def read_trace(path: Path) -> Trace:
    main = Task("main", False, [[]])
    open_runs, started = [main.runs[0]], [main]  # The latter has the task that each open run started last.
    tasks: dict[str, Task] = {}
    seconds = work_s = 0.0
    for line in path.read_text().splitlines():
        event, value, name, *_ = *line.split(" ", 2), "", ""
        if event == "work":
            seconds = int(value) / 1e9
            work_s += seconds
        elif event in ("start", "stage"):
            started[-1] = tasks[value] = Task(short_name(name), event == "stage")
            open_runs[-1].append(Step(seconds, starts=started[-1]))
        elif event == "wait":
            open_runs[-1].append(Step(seconds, awaits=tasks[value]))
        elif event == "run":
            open_runs.append([Step(seconds)])
            started[-1].runs.append(open_runs[-1])
            started.append(main)
        elif event == "end":
            open_runs.pop().append(Step(seconds))
            started.pop()
        else:
            open_runs[-1].append(Step(seconds))
            return Trace(main, work_s, int(value) / 1e9)
    raise SystemExit("the record of the tasks is cut short")


def trace_of(command: Command, threads: int) -> Trace:
    """A job holds more frames at once if it has more threads, so each number gets its own record."""
    with tempfile.NamedTemporaryFile() as file:
        output_of(["env", f"TASK_TRACE={file.name}", *command, "--threads", str(threads)])
        return read_trace(Path(file.name))


class Link(NamedTuple):
    """The last piece of a chain of work in which each piece had to wait for the one before."""
    name: str
    seconds: float
    before: "Link | None"


Life = Iterator[tuple[str, float] | None]  # A thread yields a name and a time to work, or None to sleep.


class Model:
    """Plays a trace as src/base/thread_pool.cpp would run it."""

    def __init__(self, trace: Trace, cores: int) -> None:
        self.seconds = 0.0
        self.chain: Link | None = None  # Up to the present of the thread whose turn it is.
        self._queue: deque[tuple[Task, list[Step]]] = deque()
        self._unfinished: Counter[Task] = Counter()
        self._free_workers = cores - 1
        self._idle_workers = [self._serve() for _ in range(cores - 1)]
        self._waiters: dict[Life, Task] = {}
        self._idle_since: dict[Life, float] = {}
        self._turns: list[tuple[float, int, Life, Link | None]] = []
        self._ties = itertools.count()
        self._thread = main = self._run(trace.main, trace.main.runs[0])
        self._resume(main, "", 0)
        while True:
            self.seconds, _, self._thread, self.chain = heapq.heappop(self._turns)
            try:
                if work := next(self._thread):
                    self._resume(self._thread, *work)
                else:
                    self._idle_since[self._thread] = self.seconds
            except StopIteration:
                return

    def _resume(self, thread: Life, name: str, seconds: float) -> None:
        heapq.heappush(self._turns, (self.seconds + seconds, next(self._ties), thread, Link(name, seconds, self.chain)))

    def _wake(self, thread: Life) -> bool:
        """Returns whether it was asleep, and not polling."""
        is_asleep = self.seconds - self._idle_since.get(thread, -math.inf) > POLLING_S
        self._resume(thread, "waking", WAKING_S if is_asleep else NOTICING_S)
        return is_asleep

    def _wake_waiters(self, task: Task | None) -> None:
        for thread in [thread for thread, awaited in self._waiters.items() if task in (None, awaited)]:
            del self._waiters[thread]
            self._wake(thread)

    def _serve(self) -> Life:
        while True:
            while self._queue:
                self._free_workers -= 1
                yield from self._run(*self._queue.popleft())
                self._free_workers += 1
            self._idle_workers.append(self._thread)
            yield None

    def _start(self, task: Task) -> Life:
        self._queue.extend((task, run) for run in task.runs)
        self._unfinished[task] = len(task.runs)
        # Of several runs, the thread that starts them takes the first.
        own = self._take_run_of(task) if len(task.runs) > 1 else None
        for _ in task.runs[1 if own else 0:]:
            if self._idle_workers and self._wake(self._idle_workers.pop()):
                yield "waking", WAKER_S
        if len(self._queue) > self._free_workers:
            self._wake_waiters(None)
        if own:
            yield from self._run(task, own)

    def _take_run_of(self, task: Task) -> list[Step] | None:
        for i, (owner, run) in enumerate(self._queue):
            if owner is task:
                del self._queue[i]
                return run
        return None

    def _wait(self, task: Task) -> Life:
        while self._unfinished[task]:
            if own := self._take_run_of(task):
                yield from self._run(task, own)
            elif len(self._queue) > self._free_workers and (other := next((owner for owner, _ in self._queue if not owner.is_stage), None)):
                yield from self._run(other, self._take_run_of(other) or [])
            else:
                self._waiters[self._thread] = task
                yield None

    def _run(self, task: Task, steps: list[Step]) -> Life:
        for seconds, starts, awaits in steps:
            yield task.name + (f", before {starts.name}" if starts else f", before the wait for {awaits.name}" if awaits else ""), seconds
            if starts:
                yield from self._start(starts)
            if awaits:
                yield from self._wait(awaits)
        self._unfinished[task] -= 1
        if not self._unfinished[task]:
            self._wake_waiters(task)

    def chain_seconds(self) -> dict[str, float]:
        """The work that the job's time was made of, with the largest part first."""
        parts: dict[str, float] = {}
        link = self.chain
        while link:
            parts[link.name] = parts.get(link.name, 0) + link.seconds
            link = link.before
        return dict(sorted(parts.items(), key=lambda part: -part[1]))


def main(command: Command) -> None:
    trace = trace_of(command, 16)
    models = {cores: Model(trace, cores) for cores in (2, 4, 8, 16)}
    print(f"{trace.work_s:.3f} s of work, and {trace.children_s:.3f} s in ffmpeg. Gains:",
          ", ".join(f"{trace.work_s / model.seconds:.2f} on {cores} cores" for cores, model in models.items()))
    for name, seconds in models[16].chain_seconds().items():
        if seconds >= 0.02 * models[16].seconds:
            print(f"{1000 * seconds:8.1f} ms  {seconds / models[16].seconds:4.0%}  {name}")


if __name__ == "__main__":
    main(sys.argv[1:])
