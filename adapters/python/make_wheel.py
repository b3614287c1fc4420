"""Packs the package around programs and a library that are built already.

usage: make_wheel.py TREE VERSION PLATFORM OUTPUT_FOLDER
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import tomllib
from pyproject_metadata import StandardMetadata

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
# What only a compiler or a linker would use.
UNWANTED = shutil.ignore_patterns("__pycache__", "*.a", "cmake", "pkgconfig")


def main(tree: str, version: str, platform: str, output: str) -> None:
    config = tomllib.loads((ROOT / "pyproject.toml").read_text())
    config["project"] |= {"version": version, "dynamic": []}
    metadata = StandardMetadata.from_pyproject(config, ROOT)
    with tempfile.TemporaryDirectory() as folder:
        package, info = Path(folder, "gifwright"), Path(folder, f"gifwright-{version}.dist-info")
        shutil.copytree(HERE / "gifwright", package, ignore=UNWANTED)
        shutil.copy(HERE / "_gifwright_programs.py", folder)
        for part in "bin", "lib":
            shutil.copytree(Path(tree, part), package / part, ignore=UNWANTED)
        shutil.copytree(Path(tree, "licenses"), info / "licenses")
        (info / "METADATA").write_bytes(bytes(metadata.as_rfc822()))
        (info / "WHEEL").write_text(
            f"Wheel-Version: 1.0\nGenerator: gifwright\nRoot-Is-Purelib: false\nTag: py3-none-{platform}\n"
        )
        scripts = "".join(f"{name} = {target}\n" for name, target in metadata.scripts.items())
        (info / "entry_points.txt").write_text("[console_scripts]\n" + scripts)
        subprocess.run([sys.executable, "-m", "wheel", "pack", "--dest-dir", output, folder], check=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
