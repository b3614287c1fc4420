"""The two kinds of SVG chart in docs/."""
import math
from collections.abc import Mapping, Sequence
from pathlib import Path

OURS, OTHERS = "#d9480f", ("#495057", "#1971c2")


def text(x: float, y: float, words: str, anchor: str = "start", color: str = "#212529") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{color}">{words}</text>'


def save(path: Path, height: int, title: str, parts: Sequence[str]) -> None:
    path.write_text("\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="640" height="{height}" font-family="sans-serif" font-size="13">',
        f'<rect width="640" height="{height}" fill="white"/>', text(320, 22, title, "middle"), *parts, "</svg>\n"]))


def bars(path: Path, title: str, values: Mapping[str, float]) -> None:
    parts: list[str] = []
    for row, (name, value) in enumerate(values.items()):
        y, length = 40 + 28 * row, 380 * value / max(values.values())
        color = OURS if name.startswith("gifwright") else OTHERS[0]
        parts += [text(190, y + 15, name, "end"), text(206 + length, y + 15, f"{value:.1f}"),
                  f'<rect x="200" y="{y}" width="{length:.0f}" height="20" fill="{color}"/>']
    save(path, 50 + 28 * len(values), title, parts)


def curves(path: Path, title: str, lines: Mapping[str, Sequence[tuple[float, float]]]) -> None:
    """Each line is pairs of error and bytes. The first line is ours."""
    most_error, most_bytes = (max(point[i] for line in lines.values() for point in line) for i in (0, 1))

    def place(error: float, size: float) -> tuple[float, float]:
        return 80 + 520 * error / most_error, 320 - 275 * size / most_bytes

    def ticks(most: float) -> list[float]:
        power = 10.0 ** math.floor(math.log10(most / 3))
        step = min(factor * power for factor in (1, 2, 5, 10) if most / (factor * power) < 8)
        return [step * n for n in range(int(most / step) + 1)]

    parts = [text(340, 360, "ssimulacra error (lower looks better)", "middle")]
    parts += [text(place(error, 0)[0], 338, f"{error:.2g}", "middle") for error in ticks(most_error)]
    for size in ticks(most_bytes):
        y = place(0, size)[1]
        parts += [f'<path d="M80 {y:.0f}H610" stroke="#dee2e6"/>', text(72, y + 4, f"{size / 1000:.0f} kB", "end")]
    for row, ((name, line), color) in enumerate(zip(lines.items(), (OURS, *OTHERS))):
        points = [place(*point) for point in sorted(line)]
        route = " ".join(f"{x:.0f},{y:.0f}" for x, y in points)
        parts += [f'<polyline points="{route}" fill="none" stroke="{color}" stroke-width="2"/>',
                  text(600, 64 + 18 * row, name, "end", color)]
        parts += [f'<circle cx="{x:.0f}" cy="{y:.0f}" r="3" fill="{color}"/>' for x, y in points]
    save(path, 375, title, parts)
