"""Prints the size of each public type, the place of each member and the value of each enumerator.

They come from the compiler's debug information for the headers, so none can be forgotten.
usage: layouts.py INCLUDE_FOLDER
"""
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

ENTRY = re.compile(r" <(\d+)><([0-9a-f]+)>: Abbrev Number: \d+(?: \(DW_TAG_(\w+)\))?")
ATTRIBUTE = re.compile(r" +<[0-9a-f]+> +DW_AT_(\w+) *: (?:\(.*?\): )?(.*)")
RECORDS = "structure_type", "class_type", "union_type"


@dataclass
class Entry:
    tag: str
    attributes: dict[str, str] = field(default_factory=dict)
    children: list["Entry"] = field(default_factory=list)

    def number(self, name: str) -> int:
        return int(self.attributes.get(name, "0").strip("<>"), 0)


class DebugInfo:
    def __init__(self, include: Path) -> None:
        source = "".join(f"#include <gifwright/{path.name}>\n" for path in sorted(include.glob("gifwright/*")))
        with tempfile.NamedTemporaryFile() as compiled:
            subprocess.run(["g++", "-std=c++20", "-g", "-fno-eliminate-unused-debug-types", f"-I{include}",
                            "-c", "-o", compiled.name, "-x", "c++", "-"], input=source.encode(), check=True)
            dump = subprocess.check_output(["readelf", "--debug-dump=info", compiled.name], text=True)
        self.at: dict[int, Entry] = {}
        parents = [Entry("")]
        for line in dump.splitlines():
            if found := ATTRIBUTE.match(line):
                parents[-1].attributes[found[1]] = found[2]
            elif (found := ENTRY.match(line)) and found[3]:
                del parents[int(found[1]) + 1:]
                entry = self.at[int(found[2], 16)] = Entry(found[3])
                parents[-1].children.append(entry)
                parents.append(entry)
        self.unit = parents[0].children[0]

    def size(self, kind: Entry) -> int:
        """0 for a type that is only declared."""
        if "byte_size" in kind.attributes or "type" not in kind.attributes:
            return kind.number("byte_size")
        size = self.size(self.at[kind.number("type")])
        for extent in kind.children if kind.tag == "array_type" else []:
            size *= extent.number("upper_bound") + 1
        return size

    def describe(self, scope: Entry, prefix: str) -> Iterator[str]:
        for entry in scope.children:
            own_name = entry.attributes.get("name", "")
            name = prefix + own_name
            if not name.startswith(("gw_", "gifwright")) or own_name == "reserved":
                continue
            if entry.tag == "enumerator":
                yield f"enumerator {name}: {entry.number('const_value')}"
            elif entry.tag == "member" and "declaration" not in entry.attributes:
                yield f"member {name}: {self.size(entry)} bytes at {entry.number('data_member_location')}"
            elif entry.tag in (*RECORDS, "enumeration_type", "typedef") and self.size(entry) > 0:
                yield f"type {name}: {self.size(entry)} bytes"
            if entry.tag == "typedef" and "type" in entry.attributes:
                # The order of a variant's alternatives is compiled into programs too.
                meaning = self.at[entry.number("type")].attributes.get("name", "")
                if meaning.startswith("variant<"):
                    yield f"type {name}: {meaning}"
            if entry.tag in (*RECORDS, "enumeration_type", "namespace"):
                yield from self.describe(entry, name + "::")


if __name__ == "__main__":
    info = DebugInfo(Path(sys.argv[1]))
    print("\n".join(info.describe(info.unit, "")))
