"""Runs clang-tidy, and both compilers with warnings as errors, over a build's compile commands."""
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
KEPT_FLAGS = ("-I", "-isystem", "-D", "-std", "-W", "-pthread")


def checks_for(entry: dict[str, str]) -> list[list[str]]:
    source = entry["file"]
    flags = [word for word in shlex.split(entry["command"]) if word.startswith(KEPT_FLAGS)]
    tidy = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", source, "--", *flags]
    if entry["output"].startswith("tests/"):
        return [[*tidy, "-w"]]
    # clang-tidy is Clang, and reports its warnings once they are errors.
    return [[*tidy, "-Werror"], ["gcc" if source.endswith(".c") else "g++", *flags, "-Werror", "-fsyntax-only", source]]


def passes(command: list[str]) -> bool:
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode != 0:
        print(done.stdout, flush=True)
    return done.returncode == 0


def main() -> int:
    os.chdir(sys.argv[1])
    entries: list[dict[str, str]] = json.loads(Path("compile_commands.json").read_text())
    commands = [command for entry in entries for command in checks_for(entry)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return 0 if all(list(pool.map(passes, commands))) else 1


if __name__ == "__main__":
    sys.exit(main())
