"""Runs the examples of the manual, and checks its links. "The manual" in CONTRIBUTING.md has the rules.

usage: check_manual.py [--pictures] [PAGE...]    tests/system/manual prepares the programs and calls this
       check_manual.py --node PROJECT            only the JavaScript, with the package that PROJECT has installed
       check_manual.py --print NAME              prints the block of this name, for the step that runs it
"""
import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from pages import ROOT, Block, Page, all_pages

PROGRAMS = "png2gif", "gif2png", "gifwright"
PICTURES = ROOT / "docs/pictures"
SECONDS_PER_SCRIPT = 300
# The real ./run would build the programs once more, in a folder of its own.
RUN_STAND_IN = f'#!/bin/bash\n[[ $1 =~ ^({"|".join(PROGRAMS)})$ ]] && exec "$@"\nexec "{ROOT}/run" "$@"\n'
NAMES_A_FILE = re.compile(r"\.(gif|mp4|png)\b|/( |$)")


class Tally:
    def __init__(self) -> None:
        self.passed = 0
        self.failed = 0

    def check(self, holds: bool, place: str, fault: str, cases: int = 1) -> None:
        if holds:
            self.passed += cases
        else:
            self.failed += 1
            print(f"FAIL {place}: {fault}")


def text_of(*patterns: str) -> str:
    return "".join(path.read_text() for pattern in patterns for path in ROOT.glob(pattern) if path.is_file())


def make_folder(page: Page, parent: Path) -> Path:
    """The pages at the top are read in a checkout, and all others in a copy of testdata/."""
    folder = Path(tempfile.mkdtemp(dir=parent))
    shutil.copytree(ROOT / "testdata", folder / "testdata" if page.path.parent == ROOT else folder, dirs_exist_ok=True)
    shutil.copytree(ROOT / "examples", folder / "examples")
    (folder / "src").symlink_to(ROOT / "src")
    (folder / "run").write_text(RUN_STAND_IN)
    (folder / "run").chmod(0o755)
    return folder


def run_script(page: Page, blocks: list[Block], script: Path, command: list[str], tally: Tally) -> bool:
    """Each line keeps the number that it has in the page, so that an error points to its place."""
    lines = [""] * len(page.lines)
    for block in blocks:
        for number, line in enumerate(block.code, block.line):
            if block.language == "console":
                # What the commands print is compared later, so they may fail.
                line = f"{{ {line[2:]}; }} >>.said-{block.line} 2>&1 || true" if line.startswith("$ ") else ""
            lines[number - 1] = line
    script.write_text("\n".join(lines) + "\n")
    done = subprocess.run([*command, script.name], cwd=script.parent, stdin=subprocess.DEVNULL, text=True,
                          errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          timeout=SECONDS_PER_SCRIPT)
    tally.check(done.returncode == 0, page.name, "\n" + "\n".join(done.stdout.splitlines()[-12:]),
                sum(block.language != "console" and not block.is_hidden for block in blocks))
    return done.returncode == 0


def compare_output(block: Block, said: str, tally: Tally) -> None:
    shown = "".join(line + "\n" for line in block.code if not line.startswith("$ "))
    pattern = re.escape(shown)
    if block.mark == "figures vary":
        pattern = re.sub(r"\d+(\\\.\d+)?", r"[0-9.]+", pattern)
    tally.check(re.fullmatch(pattern, said) is not None, block.place, f"the page shows\n{shown}but it prints\n{said}")


def run_shell(page: Page, folder: Path, tally: Tally) -> None:
    blocks = page.to_run("sh", "console")
    on_error = f'echo "{page.name}:$LINENO: failed: $BASH_COMMAND"'
    bash = ["bash", "-euo", "pipefail", "-c", f"trap '{on_error}' ERR; source \"./$0\""]
    if blocks and run_script(page, blocks, folder / ".page.sh", bash, tally):
        for block in page.to_run("console"):
            compare_output(block, (folder / f".said-{block.line}").read_text(), tally)


def run_python(page: Page, folder: Path, tally: Tally) -> None:
    if blocks := page.to_run("python"):
        run_script(page, blocks, folder / ".page.py", [sys.executable, "-B"], tally)


def run_javascript(page: Page, project: Path, tally: Tally) -> None:
    """Each block is a module of its own. Node finds the package in a folder above it."""
    for block in page.to_run("js"):
        run_script(page, [block], make_folder(page, project) / "page.mjs", ["node"], tally)


def known_flags() -> set[str]:
    """Those of the programs, and of the project's own scripts."""
    commands = [f"gifwright {name}" for name in ("convert", "optimize", "check", "info")]
    commands += [f"gifwright lzw {name}" for name in ("encode", "trace", "stats")]
    helps = "".join(subprocess.getoutput(f"{command} --help") for command in ("png2gif", "gif2png", *commands))
    scripts = text_of("run", "scripts/lint", "tests/system/manual", "bench/*.py")
    return set(re.findall(r"--[a-z][a-z-]*", helps + scripts))


def check_running_text(page: Page, scratch: Path, flags: set[str], tally: Tally) -> None:
    """A command that names a file is run. Of any other, and of a lone option, the names must exist."""
    jobs = set(re.findall(r"[a-z0-9]+", subprocess.getoutput(f"'{ROOT}/run' help")))
    for place, code in page.code_in_text():
        program, *words = code.split()
        if program in PROGRAMS and NAMES_A_FILE.search(code):
            done = subprocess.run(["bash", "-c", code], cwd=make_folder(page, scratch), capture_output=True,
                                  stdin=subprocess.DEVNULL, timeout=SECONDS_PER_SCRIPT)
            tally.check(done.returncode == 0, place, f"{code}\n{done.stderr.decode()}")
        elif program in PROGRAMS or program.startswith("--"):
            unknown = set(re.findall(r"--[a-z][a-z-]*", code)) - flags
            tally.check(not unknown, place, f"no program has {', '.join(unknown)}", cases=0)
        elif program == "./run":
            unknown = {word for word in words[:2] if word.isalpha() and word.islower()} - jobs
            tally.check(not unknown, place, f"./run has no job {', '.join(unknown)}", cases=0)


def check_blocks_not_run_here(page: Page, tally: Tally) -> Iterator[str]:
    """Yields a line for each block that this check leaves to others."""
    steps = re.findall(r"^ *step(?:_alone)? (\S+)", text_of(".ci/run"), re.MULTILINE)
    for block in page.blocks:
        kind, _, detail = block.mark.partition(": ")
        if kind == "not run" and detail:
            yield f"{block.place}: not run, since {detail}"
        elif kind == "step":
            step, _, name = detail.partition(", block ")
            tally.check(step in steps, block.place, f".ci/run has no step {step}", cases=0)
            is_fetched = not name or f"manual_block {name}" in text_of("tests/system/*")
            tally.check(is_fetched, block.place, f"no script asks for the block {name}", cases=0)
            yield f"{block.place}: left to the step {step}"
        elif block.mark not in ("", "figures vary"):
            tally.check(False, block.place, f"the mark '{block.mark}' is not known")
        elif block.language == "js":
            yield f"{block.place}: left to the step web"
        elif block.language in ("c", "cpp"):
            is_example = "\n".join(block.code) in text_of(f"examples/*.{block.language}")
            tally.check(is_example, block.place, "this code stands in no file of examples/")
        elif block.language in ("", "text"):
            commands = [line for line in block.code if line.startswith(("$ ", "./run ", *(f"{p} " for p in PROGRAMS)))]
            tally.check(not commands, block.place, "a block of commands must name its language", cases=0)
        elif block.language not in ("sh", "console", "python"):
            tally.check(False, block.place, f"nothing runs {block.language}, so the block needs a mark")


def check_links(page: Page, folder: Path, writes_pictures: bool, tally: Tally) -> None:
    for place, target, anchor in page.links():
        if target.parent == PICTURES:
            made = folder / target.name
            tally.check(made.exists(), place, f"no example of this page writes {target.name}", cases=0)
            if writes_pictures and made.exists():
                PICTURES.mkdir(exist_ok=True)
                shutil.copyfile(made, target)
        leads_somewhere = target.exists() and (not anchor or anchor in Page(target).anchors())
        tally.check(leads_somewhere, place, f"the link to {os.path.relpath(target, ROOT)}#{anchor} is broken", cases=0)


def check_pages(pages: list[Page], writes_pictures: bool, tally: Tally) -> None:
    flags = known_flags()
    left: list[str] = []
    for page in pages:
        with tempfile.TemporaryDirectory() as scratch:
            folder = make_folder(page, Path(scratch))
            run_shell(page, folder, tally)
            run_python(page, folder, tally)
            check_links(page, folder, writes_pictures, tally)
            check_running_text(page, Path(scratch), flags, tally)
            left += check_blocks_not_run_here(page, tally)
    print(*left, sep="\n")


def main() -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("pages", nargs="*", type=Path)
    parser.add_argument("--pictures", action="store_true")
    parser.add_argument("--node", type=Path)
    parser.add_argument("--print")
    arguments = parser.parse_args()
    pages = [Page(path.resolve()) for path in arguments.pages] or all_pages()
    if arguments.print:
        (block,) = (one for page in pages for one in page.blocks if one.mark.endswith(f", block {arguments.print}"))
        print(*block.code, sep="\n")
        return 0
    tally = Tally()
    if arguments.node:
        for page in pages:
            run_javascript(page, arguments.node, tally)
    else:
        check_pages(pages, arguments.pictures, tally)
    print(f"{tally.passed} passed, {tally.failed} failed")
    return int(tally.failed > 0)


if __name__ == "__main__":
    sys.exit(main())
