"""Fits the tuned constants of src/color, src/lossy and src/rate on some sources, and reports on the others.

Each round moves all constants up and down at once, in an orthogonal pattern, which tells the effect of each
in about as many runs as there are constants. Then each takes a step against its effect. The sources are
sorted by name, and every second one is kept out of the fit. Figures below 1 are gains.
"""
import argparse
import math
import statistics
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

import constants
from constants import Values
from fit_coder import METRICS, CoderCases
from fit_shape import ShapeCases
from measure import Command, heading, row

FITTED = {
    "coder": """kRedGreenScale kBlueYellowScale kOutlierBoost kStrayWeight kFarHueWeight kColorLambdas kPixelLambdas
        kReuseLambdas kRoomyHueScale kCrowdedHueScale kNeedLambdas kStayPower kTextureKnee kLumaMasking kHueMasking kHueWeight
        kSmoothWeight kAreaWeight kKeepBonus kGrain kTextureLumaPull kTextureHuePull kTextureLumaRetention
        kTextureHueRetention kTextureLumaLimit kCrowdedLumaShare kCrowdedHueShare kRoomyLumaLean kRoomyHueLean
        kCrowdedLumaLean kCrowdedHueLean kGrainLambda kStillLumaMasking kStillHueRetention""".split(),
    "shape": "kLeastVariance kLumaPerScale kHuePerScale kFinestHue kWidthExponent kUsualQuality kErrorExponent".split(),
}
SPREAD = 0.25  # Of a constant's logarithm. Effects drown in noise under less, and are no longer linear over more.
# What each metric counts, if not 1. "hue" is blind to all else, so alone it would give up any amount of detail.
WEIGHTS = {"hue": 0.3}


class Cases(Protocol):
    def losses(self, program: Command, turn: int) -> dict[str, float]:
        """Logarithms, by their titles. Lower is better. Each turn may measure other points."""


def moved(name: str, value: float, step: float) -> float:
    """A retention must stay below 1, so it moves by its odds."""
    if not name.endswith("Retention"):
        return value * math.exp(step)
    odds = value / (1 - value) * math.exp(2 * step)
    return odds / (1 + odds)


def orthogonal_signs(count: int, seed: int) -> NDArray[np.float64]:
    """Rows of +1 and -1, in `count` columns of a Hadamard matrix."""
    matrix = np.ones((1, 1))
    while len(matrix) <= count:
        matrix = np.block([[matrix, matrix], [matrix, -matrix]])
    random = np.random.default_rng(seed)
    signs: NDArray[np.float64] = matrix[:, 1 + random.permutation(len(matrix) - 1)[:count]] * random.choice([-1, 1], count)
    return signs


def fit_round(cases: Cases, program: Path, values: Values, weights: Mapping[str, float], turn: int) -> Values:
    def after(steps: NDArray[np.float64]) -> Values:
        return {name: moved(name, value, float(step)) for (name, value), step in zip(values.items(), steps)}

    signs = orthogonal_signs(len(values), turn)
    losses = [cases.losses([*constants.environment(after(SPREAD * run)), program], turn) for run in signs]
    by_title = signs.T @ [list(found.values()) for found in losses] / len(signs)
    heading(f"round {turn + 1}: a step up in", "from", *losses[0])
    for name, own in zip(values, by_title):
        row(name, f"{values[name]:.3g}", *(f"{effect:+.1%}" for effect in own))
    effects = np.average(by_title, axis=1, weights=[weights.get(title.split()[-1], 1) for title in losses[0]])
    # Near the best values most effects are noise, so only one far above the median earns a whole step.
    return after(-SPREAD * np.clip(effects / (4 * np.median(np.abs(effects)) + 1e-9), -1, 1))


def report(title: str, cases: Cases, program: Path, values: Values, turns: int) -> None:
    def means(settings: Values) -> dict[str, float]:
        found = [cases.losses([*constants.environment(settings), program], turn) for turn in range(turns)]
        return {name: math.exp(statistics.mean(losses[name] for losses in found)) for name in found[0]}

    before, after = means({}), means(values)
    heading(title, "as it is", "fitted")
    for name in before:
        row(name, f"{before[name]:.3f}", f"{after[name]:.3f}")


def split(paths: Sequence[Path]) -> tuple[list[Path], list[Path]]:
    """Files of one name, such as a clip and the video that it was cut from, stay on one side."""
    fitted = sorted({path.stem for path in paths})[1::2]
    return [path for path in paths if path.stem in fitted], [path for path in paths if path.stem not in fitted]


def parse_weights(text: str) -> dict[str, float]:
    return {metric: float(weight) for metric, weight in (pair.split("=") for pair in text.split(","))}


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
                                     epilog="PROGRAMS=FOLDER names the folder with png2gif, gif2png and gifwright.")
    parser.add_argument("what", choices=FITTED, help="the lossy coder's bytes at equal score, or a budget's choice of width")
    parser.add_argument("sources", nargs="+", type=Path, help="videos, and for the coder also APNGs and PNGs")
    parser.add_argument("--only", metavar="NAME[,NAME...]", type=lambda text: text.split(","), help="fit these constants")
    parser.add_argument("--weights", metavar="METRIC=W[,METRIC=W...]", type=parse_weights, default={},
                        help="what a metric counts in the fit; default 0.3 for hue, and 1 for the others")
    parser.add_argument("--rounds", metavar="N", type=int, default=3, help="default 3")
    parser.add_argument("--write", action="store_true", help="put the fitted values into the source")
    options = parser.parse_args()
    options.only = options.only or FITTED[options.what]
    if unknown := set(options.only) - set(constants.read()):
        parser.error(f"the source has no constant {min(unknown)} that can be fitted")
    if unknown := set(options.weights) - set(METRICS):
        parser.error(f"there is no metric {min(unknown)}")
    if not all(split(options.sources)):
        parser.error("give at least two sources of different names")
    return options


def main(scratch: Path) -> None:
    options = parse_options()
    program = constants.build(options.only)

    def cases_of(paths: Sequence[Path]) -> Cases:
        if options.what == "coder":
            return CoderCases(paths, [program], scratch)
        return ShapeCases(paths, scratch)

    fitted, others = map(cases_of, split(options.sources))
    values: Values = {name: value for name, value in constants.read().items() if name in options.only}
    for turn in range(options.rounds):
        values = fit_round(fitted, program, values, WEIGHTS | options.weights, turn)
    for name, value in values.items():
        print(f"{name} = {value:.2g}")
    turns = 3 if options.what == "coder" else 1
    report("on the sources of the fit", fitted, program, values, turns)
    report("on the other sources", others, program, values, turns)
    if options.write:
        constants.write(values)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
