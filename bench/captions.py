"""What text costs a job: time, and memory on long input."""
from pathlib import Path

import material
from measure import PNG2GIF, Command, heading, peak_mib, race, row


def write_subtitles(path: Path, seconds: int) -> None:
    path.write_text("".join(f"{n + 1}\n0:{n // 60}:{n % 60},000 --> 0:{n // 60}:{n % 60},900\nThis is line number {n}\n\n"
                            for n in range(seconds)))


def report(videos: list[Path], seconds: float, rounds: int, scratch: Path) -> None:
    caption = ["--caption", "When the build is green"]
    heading("640 wide", "plain", "with a caption", "ratio", "ratio of processor time")
    for video in videos:
        plain: Command = [PNG2GIF, video, "--end", str(seconds), "--width", "640", "-o", scratch / "out.gif"]
        without, with_text = race([plain, [*plain, *caption]], rounds)
        row(video.stem, f"{without.wall:.2f} s", f"{with_text.wall:.2f} s", f"{with_text.wall / without.wall:.2f}",
            f"{with_text.cpu / without.cpu:.2f}")

    peaks = []
    for frames in (200, 2000):
        raw, subtitles = scratch / "long.rgba", scratch / "long.srt"
        material.ffmpeg("-f", "lavfi", "-i", "testsrc2=s=240x136", "-frames:v", str(frames), "-f", "rawvideo", "-pix_fmt", "rgba", raw)
        write_subtitles(subtitles, frames // 10)
        peaks.append(peak_mib([PNG2GIF, raw, "--raw", "240x136", *caption, "--subtitles", subtitles, "-o", scratch / "out.gif"]))
    heading("peak memory", "200 frames", "2,000 frames", "ratio")
    row("a caption, and a subtitle each second", *(f"{peak:.1f} MiB" for peak in peaks), f"{peaks[1] / peaks[0]:.2f}")
