"""The time that text adds to a job."""
from pathlib import Path

from measure import PNG2GIF, Command, detail, race

CAPTION = "--caption", "When the build is green"


def report(videos: list[Path], rounds: int, scratch: Path) -> None:
    ratios = []
    for video in videos:
        plain: Command = [PNG2GIF, video, "--width", "640", "-o", scratch / "out.gif"]
        without, with_text = race([plain, [*plain, *CAPTION]], rounds)
        ratios.append(with_text.wall / without.wall)
        detail(video.name, f"{without.wall:.2f} s", f"{with_text.wall:.2f} s")
    print(f"\nAt 640 wide, a caption takes the time of those videos to between {min(ratios):.2f} and {max(ratios):.2f}.")
