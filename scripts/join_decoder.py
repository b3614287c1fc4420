"""Writes the decoder as one source file, with the public headers that it needs under gifwright/.

usage: join_decoder.py FOLDER

packaging/gifwright_decoder.cpp.in names the sources of the public calls. Each internal header that
they include brings along its own source file, if src/meson.build lists one.
"""
import re
import shutil
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
INTERNAL_INCLUDE = re.compile(r'^#include "(.+)"\n', re.MULTILINE)
PUBLIC_INCLUDE = re.compile(r"^#include <gifwright/(.+)>$", re.MULTILINE)
# These choose among vector kernels. The template has what stands in their place.
REPLACED = {"base/cpu.cpp", "decode/kernels.cpp"}


def text_of(path: str) -> str:
    return (ROOT / path).read_text(encoding="utf-8")


def with_dependencies(roots: list[str]) -> list[str]:
    """Paths under src/: first the headers, each after those that it includes, and then the sources."""
    listed = set(re.findall(r"'([\w/]+\.cpp)'", text_of("src/meson.build"))) - REPLACED
    found: list[str] = []
    pending = list(roots)

    def visit(name: str) -> None:
        if name in found:
            return
        for included in INTERNAL_INCLUDE.findall(text_of(f"src/{name}")):
            visit(included)
        found.append(name)
        if (source := name.replace(".hpp", ".cpp")) in listed:
            pending.append(source)

    while pending:
        visit(pending.pop(0))
    return sorted(found, key=lambda name: name.endswith(".cpp"))


def section(name: str) -> str:
    text = INTERNAL_INCLUDE.sub("", text_of(f"src/{name}")).replace("#pragma once\n", "")
    return f"// ---- src/{name} ----\n\n{text}\n"


def joined_source() -> str:
    version = re.findall(r"^  version: '(.+)',", text_of("meson.build"), re.MULTILINE)[0]
    template = text_of("packaging/gifwright_decoder.cpp.in").replace("@version@", version)
    opening, *middle, closing = INTERNAL_INCLUDE.split(template)
    sections = map(section, with_dependencies([name for name in middle if name]))
    return re.sub(r"\n{3,}", "\n\n", opening + "".join(sections) + closing)


def without_encoder(c_header: str) -> str:
    """A call that the file lacks should fail when it is compiled, and not only when it is linked."""
    decoding = c_header[c_header.index("\n"):c_header.index("/* ---- Encoding ---- */")]
    return "/* The part of gifwright's C API that probes and decodes GIFs. C99." + decoding + c_header[c_header.rindex("#ifdef __cplusplus"):]


def write_header(name: str, folder: Path) -> None:
    """Also writes those that it includes. They are named in quotes, which need no include path."""
    text = text_of(f"include/gifwright/{name}")
    if name == "gifwright.h":
        text = without_encoder(text)
    (folder / name).write_text(PUBLIC_INCLUDE.sub(r'#include "\1"', text), encoding="utf-8")
    for included in PUBLIC_INCLUDE.findall(text):
        write_header(included, folder)


def main(folder: Path) -> None:
    source = joined_source()
    (folder / "gifwright").mkdir(parents=True, exist_ok=True)
    for name in set(PUBLIC_INCLUDE.findall(source)):
        write_header(name, folder / "gifwright")
    (folder / "gifwright_decoder.cpp").write_text(PUBLIC_INCLUDE.sub(r'#include "gifwright/\1"', source), encoding="utf-8")
    shutil.copyfile(ROOT / "LICENSE", folder / "LICENSE")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
