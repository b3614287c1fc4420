"""Finds the tuned constants in the encoder's source, and builds a png2gif in which they can vary."""
import re
from collections.abc import Collection, Mapping
from pathlib import Path

from measure import ROOT, output_of

Values = Mapping[str, float]  # By the name of a constant.
FOLDERS = "src/color", "src/lossy", "src/rate"
# A constant can be fitted if it is a plain number that is defined outside any class or function.
DEFINITION = re.compile(r"^(inline )?constexpr (float|double) (k\w+) = ([\d.e-]+)F?;", re.MULTILINE)
PREFIX = "FIT_"
COPY = ROOT / "build/fit"


def source_files() -> list[Path]:
    return sorted(path for folder in FOLDERS for path in (ROOT / folder).glob("*pp"))


def read() -> dict[str, float]:
    return {found[3]: float(found[4]) for path in source_files() for found in DEFINITION.finditer(path.read_text())}


def write(values: Values) -> None:
    """Puts these values into the source, with two significant digits."""
    def definition(found: re.Match[str]) -> str:
        if found[3] not in values:
            return found[0]
        number = f"{float(f'{values[found[3]]:.2g}'):g}"
        suffix = "F" if found[2] == "float" and not number.isdigit() else ""
        return f"{found[1] or ''}constexpr {found[2]} {found[3]} = {number}{suffix};"

    for path in source_files():
        if (text := DEFINITION.sub(definition, path.read_text())) != path.read_text():
            path.write_text(text)


def with_variables(text: str, names: Collection[str]) -> str:
    """The text of a source file, in which these constants take their values from the environment."""
    def definition(found: re.Match[str]) -> str:
        if found[3] not in names:
            return found[0]
        setting = f'std::getenv("{PREFIX}{found[3]}")'
        return (f"{found[1] or ''}const {found[2]} {found[3]} = "
                f"static_cast<{found[2]}>({setting} ? std::atof({setting}) : {found[4]});")

    changed = DEFINITION.sub(definition, text)
    return text if changed == text else "#include <cstdlib>\n" + changed


def environment(values: Values) -> list[str]:
    """The start of a command that runs the program of `build` with these values."""
    return ["env", *(f"{PREFIX}{name}={value}" for name, value in values.items())]


def build(names: Collection[str]) -> Path:
    """Builds png2gif from a copy of the checkout, so that the product itself never reads such settings."""
    tunable = source_files()
    for name in output_of(["git", "ls-files", "--cached", "--others", "--exclude-standard"], ROOT).decode().splitlines():
        if not (path := ROOT / name).is_file():
            continue
        data = with_variables(path.read_text(), names).encode() if path in tunable else path.read_bytes()
        # A file that is left alone is not compiled again.
        if not (copy := COPY / name).exists() or copy.read_bytes() != data:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(data)
            copy.chmod(path.stat().st_mode)
    if not (COPY / "build/build.ninja").exists():
        output_of(["meson", "setup", "build", "-Dtests=disabled", "-Dplayer=disabled"], COPY)
    output_of(["ninja", "-C", "build", "tools/png2gif"], COPY)
    return COPY / "build/tools/png2gif"
