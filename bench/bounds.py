"""What the programs take on long input, and on input that is over a limit."""
import struct
import subprocess
import time
import zlib
from pathlib import Path

import material
from captions import CAPTION
from measure import GIF2PNG, GIFWRIGHT, PNG2GIF, TOOLS, Command, heading, peak_mib, row


def memory_by_length(scratch: Path) -> None:
    raw, subtitles, gif, other = (scratch / name for name in ("long.rgba", "long.srt", "long.gif", "other"))
    commands: dict[str, Command] = {
        "`png2gif` with text": [PNG2GIF, raw, "--raw", "240x136", *CAPTION, "--subtitles", subtitles, "-o", other],
        "`png2gif`": [PNG2GIF, raw, "--raw", "240x136", "-o", gif],
        "`gif2png`": [GIF2PNG, gif, "-o", other],
        "`optimize`": [GIFWRIGHT, "optimize", gif, "-o", other],
        "`edit --reverse`": [GIFWRIGHT, "edit", "--reverse", gif, "-o", other],
    }
    peaks: list[list[float]] = []
    for frames in 200, 2000:
        material.ffmpeg("-f", "lavfi", "-i", "testsrc2=s=240x136", "-frames:v", str(frames), "-f", "rawvideo", "-pix_fmt", "rgba", raw)
        subtitles.write_text("".join(f"{n + 1}\n0:{n // 60}:{n % 60},000 --> 0:{n // 60}:{n % 60},900\nThis is line number {n}\n\n"
                                     for n in range(frames // 10)))
        peaks.append([peak_mib(command) for command in commands.values()])
    heading("peak memory in MiB", "200 frames", "2,000 frames")
    for name, few, many in zip(commands, *peaks):
        row(name, f"{few:.1f}", f"{many:.1f}")


def png_of(width: int, height: int, *chunks: bytes) -> bytes:
    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in (header, *chunks, b"IDAT" + zlib.compress(bytes(2)), b"IEND"))


def gif_of(side: int, frames: int) -> bytes:
    dot = b"," + struct.pack("<4H", 0, 0, 1, 1) + b"\0\2\2\x44\1\0"
    return b"GIF89a" + struct.pack("<HH", side, side) + b"\x80" + bytes(8) + dot * frames + b";"


def refusals(scratch: Path) -> None:
    bomb = b"name\0\0" + zlib.compress(bytes(600_000_000), 1)
    cases = {
        "a canvas of 65535x65535": (["gif2png"], gif_of(65535, 1)),
        "1,000,001 frames": (["gifwright", "optimize"], gif_of(1, 1_000_001)),
        "1,000 whole pictures of 11000x11000": (["gif2png", "--format", "rgba"], gif_of(11000, 1000)),
        "a PNG of 65535x65535": (["png2gif"], png_of(65535, 65535)),
        "a profile that inflates to 600 MB": (["png2gif"], png_of(1, 1, b"iCCP" + bomb)),
        "text that inflates to 600 MB": (["png2gif"], png_of(1, 1, b"zTXt" + bomb)),
    }
    heading("under a memory cap of 500 MB", "ms", "answer")
    for title, ((program, *options), content) in cases.items():
        (file := scratch / "input").write_bytes(content)
        start = time.perf_counter()
        done = subprocess.run(["prlimit", "--as=500000000", TOOLS / program, *options, file, "-o", "/dev/null"],
                              capture_output=True, text=True)
        answer = done.stderr.strip().rpartition("; ")[2] or "converted"
        row(title, f"{1000 * (time.perf_counter() - start):.0f}", answer)
