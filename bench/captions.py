"""The time that text adds to a job."""
import statistics
from pathlib import Path

from measure import PNG2GIF, Command, detail, race

CAPTION = "--caption", "When the build is green"


def report(videos: list[Path], rounds: int, scratch: Path) -> None:
    ratios = []
    for video in videos:
        plain: Command = [PNG2GIF, video, "--width", "640", "-o", scratch / "out.gif"]
        without, with_text = race([plain, [*plain, *CAPTION]], 2 * rounds)
        ratios.append(with_text.wall / without.wall)
        detail(video.name, f"{without.wall:.2f} s", f"{with_text.wall:.2f} s")
    print(f"\nWith a caption, those videos take {statistics.geometric_mean(ratios):.2f} times as long at 640 wide,",
          f"and {max(ratios):.2f} at worst, in {2 * rounds} rounds.")
