#!/usr/bin/env python3
"""Makes the files of this folder again, with the programs of this checkout, ffmpeg and the font DejaVu.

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


def make_screen() -> None:
    """A terminal in which two commands are typed, with the long pauses that a real recording has."""
    # Each line's text, when it starts, and the seconds that a letter takes.
    lines = [("$ ls frames | wc -l", 1.0, 0.07), ("12", 2.6, 0), ("$ png2gif frames/ -o ball.gif", 6.0, 0.07),
             ("$ gifwright check ball.gif", 11.0, 0.07), ("ball.gif: ok, 12 frames", 13.2, 0)]
    filters = []
    for row, (text, start_s, letter_s) in enumerate(lines):
        color = "0x9ece6a" if text.startswith("$") else "0xe0e0e0"
        for column, letter in enumerate(text):
            if letter != " ":
                shown_s = 0 if row == column == 0 else start_s + column * letter_s
                filters.append(f"drawtext=font=DejaVu Sans Mono:fontsize=22:fontcolor={color}:expansion=none:"
                               f"text='{letter.replace(':', chr(92) + ':')}':x={20 + 13 * column}:"
                               f"y={38 + 30 * row}-ascent:enable='gte(t,{shown_s:.2f})'")
    command = "ffmpeg -v error -y -f lavfi -i color=0x1a1b26:480x180:r=15:d=16 -crf 18 -g 300 -fflags +bitexact"
    subprocess.run([*command.split(), "-vf", ",".join(filters), "screen.mp4"], cwd=HERE, check=True)


def face_color(x: int, y: int, phase: float) -> tuple[int, int, int]:
    """A face that looks around. Its eyes are as white as the background."""
    across, down = x - 48, y - 48 + 4 * math.cos(2 * math.pi * phase)
    eye_x, eye_y = abs(across) - 14, down + 8
    pupil_x = across - math.copysign(14, across) - 4 * math.sin(2 * math.pi * phase)
    distance, from_eye = math.hypot(across, down), math.hypot(eye_x, eye_y)
    is_line = 37 < distance < 40 or 9 < from_eye < 11 or (22 < distance < 25 and down > 14)
    if is_line or math.hypot(pupil_x, eye_y) < 4:
        return 60, 40, 20
    return (255, 200, 40) if distance < 40 and from_eye > 9 else (255, 255, 255)


def make_face() -> None:
    frames = bytes(value for frame in range(8) for y in range(96) for x in range(96)
                   for value in (*face_color(x, y, frame / 8), 255))
    command = "png2gif --raw 96x96 - -o face.gif"
    subprocess.run([HERE.parent / "run", *command.split()], input=frames, cwd=HERE, check=True)


def main() -> None:
    (HERE / "frames").mkdir(exist_ok=True)
    for frame in range(FRAMES):
        (HERE / f"frames/{frame + 1}.png").write_bytes(png(frame / FRAMES))
    subprocess.run([HERE.parent / "run", "png2gif", "frames", "-o", "ball.gif"], cwd=HERE, check=True)
    make_video()
    make_screen()
    make_face()


if __name__ == "__main__":
    main()
