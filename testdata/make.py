#!/usr/bin/env python3
"""Makes ball.gif, ball.mp4 and frames/ again, with the programs of this checkout and ffmpeg.

stream-v1.lzw is `seq 3000 | gifwright lzw encode -` as version 1 of the format wrote it. It stands
for what users have stored, so it is never made again.
"""
import math
import struct
import subprocess
import zlib
from pathlib import Path

HERE = Path(__file__).resolve().parent
WIDTH, HEIGHT, FRAMES = 160, 96, 12


def color(x: float, y: float, phase: float) -> tuple[float, float, float]:
    """A shaded ball that bounces under an evening sky."""
    across = x - WIDTH / 2 - 50 * math.cos(2 * math.pi * phase)
    down = y - 68 + 45 * abs(math.sin(2 * math.pi * phase))
    if math.hypot(across, down) < 14:
        light = math.exp(-math.hypot(across + 5, down + 5) / 9)
        return 170 + 85 * light, 30 + 210 * light, 20 + 180 * light
    if y >= 80:
        return (60, 130, 70) if (x // 16 + y // 8) % 2 else (80, 155, 85)
    return 50 + 2 * y + x / 5, 100 + 1.2 * y, 210 - x / 4


def chunk(kind: bytes, content: bytes) -> bytes:
    return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))


def png(phase: float) -> bytes:
    rows = bytearray()
    for y in range(HEIGHT):
        row = bytes(round(value) for x in range(WIDTH) for value in color(x, y, phase))
        rows += b"\1" + bytes((value - left) % 256 for value, left in zip(row, bytes(3) + row))
    header = struct.pack(">IIBBBBB", WIDTH, HEIGHT, 8, 2, 0, 0, 0)
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(rows, 9))
            + chunk(b"IEND", b""))


def make_video() -> None:
    """Four seconds at three times the size: to and fro, twice."""
    scale, fps = 3, 25
    frames = b"".join(bytes(round(value) for y in range(scale * HEIGHT) for x in range(scale * WIDTH)
                            for value in color(x / scale, y / scale, frame / (2 * fps))) for frame in range(2 * fps))
    command = (f"ffmpeg -v error -y -f rawvideo -pix_fmt rgb24 -s {scale * WIDTH}x{scale * HEIGHT} -r {fps} -i - "
               "-vf scale=out_color_matrix=bt709 -pix_fmt yuv420p -colorspace bt709 -color_primaries bt709 "
               "-color_trc bt709 -crf 20 -fflags +bitexact ball.mp4")
    subprocess.run(command.split(), input=2 * frames, cwd=HERE, check=True)


def main() -> None:
    (HERE / "frames").mkdir(exist_ok=True)
    for frame in range(FRAMES):
        (HERE / f"frames/{frame + 1}.png").write_bytes(png(frame / FRAMES))
    subprocess.run([HERE.parent / "run", "png2gif", "frames", "-o", "ball.gif"], cwd=HERE, check=True)
    make_video()


if __name__ == "__main__":
    main()
