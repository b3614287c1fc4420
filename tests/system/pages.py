"""Reads the Markdown of the manual: its blocks of code with their marks, its links and its headings."""
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# A mark is a comment on the line before a block. A block inside a comment is hidden from the reader.
BLOCK = re.compile(r"^(?:<!--(?P<mark>.*)-->\n|(?P<hidden><!--\n))?(?P<indent> *)```(?P<language>\S*)\n"
                   r"(?P<code>(?:.*\n)*?) *```$", re.MULTILINE)


@dataclass
class Block:
    place: str
    line: int
    """The number of its first line of code."""
    language: str
    mark: str
    is_hidden: bool
    code: list[str]


class Page:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.name = str(path.relative_to(ROOT))
        text = path.read_text()
        self.lines = text.splitlines()
        self.blocks = []
        for found in BLOCK.finditer(text):
            line = text.count("\n", 0, found.start("code")) + 1
            code = [one.removeprefix(found["indent"]) for one in found["code"].splitlines()]
            self.blocks.append(Block(f"{self.name}:{line}", line, found["language"], found["mark"] or "",
                                     bool(found["hidden"]), code))
        self.prose = BLOCK.sub(lambda found: "\n" * found[0].count("\n"), text)
        if re.search(r"^\W*(```|~~~)", self.prose, re.MULTILINE):
            raise SystemExit(f"{self.name} has a block of code that cannot be read")

    def to_run(self, *languages: str) -> list[Block]:
        return [block for block in self.blocks if block.language in languages and block.mark in ("", "figures vary")]

    def place(self, found: re.Match[str]) -> str:
        line = self.prose.count("\n", 0, found.start()) + 1
        return f"{self.name}:{line}"

    def code_in_text(self) -> Iterator[tuple[str, str]]:
        """Yields the place and the text of what stands in backticks."""
        for found in re.finditer(r"`([^`]+)`", self.prose):
            if code := " ".join(found[1].split()):
                yield self.place(found), code

    def links(self) -> Iterator[tuple[str, Path, str]]:
        """Yields the place, the file and the anchor of each link within the project."""
        for found in re.finditer(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", self.prose):
            yield self.place(found), (self.path.parent / found[1]).resolve() if found[1] else self.path, found[2]

    def anchors(self) -> set[str]:
        """As GitHub makes them."""
        headings = re.findall(r"^#+ (.*)", self.prose, re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def all_pages() -> list[Page]:
    patterns = "*.md", "docs/*.md", "adapters/web/package/README.md"
    return [Page(path) for pattern in patterns for path in sorted(ROOT.glob(pattern))]
