"""What a change to the constants of a budget does to the widths that it chooses."""
import math
import statistics
from collections.abc import Sequence
from pathlib import Path

import material
from budget import BUDGETS, Video
from measure import Command

SECONDS = 4


class ShapeCases:
    """Each video under each budget, beside the least error that any of five fixed widths has there."""

    def __init__(self, paths: Sequence[Path], scratch: Path) -> None:
        self.cases: list[tuple[Video, int, float]] = []
        for path in paths:
            video = Video(material.start_of(path, SECONDS, scratch), scratch)
            for budget in (round(share * video.bytes) for share in BUDGETS):
                if least := min(video.errors_at([video.width, *video.widths], budget).values(), default=0):
                    self.cases.append((video, budget, least))

    def losses(self, program: Command, turn: int) -> dict[str, float]:
        """All turns are alike."""
        found = []
        for video, budget, least in self.cases:
            video.program = program
            video.convert("--max-size", budget, "--min-width", video.widths[-1])
            found.append(math.log(video.error() / least))
        return {"error over the best width's: mean": statistics.mean(found), "the same: worst": max(found)}
