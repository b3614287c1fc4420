"""Puts figures into README.md and docs/, between the marks <!--bench:NAME--> and <!--/-->."""
import contextlib
import io
import re
from collections.abc import Callable

from measure import ROOT

DOCS = ROOT / "docs"
# Sentences for the README, by the name of their mark. Parts add to it.
headlines: dict[str, str] = {}


def put(name: str, text: str) -> None:
    place = re.compile(f"(<!--bench:{name}-->).*?(<!--/-->)", re.DOTALL)
    pages = [page for page in (ROOT / "README.md", *DOCS.glob("*.md")) if place.search(page.read_text())]
    if len(pages) != 1:
        raise SystemExit(f"the mark <!--bench:{name}--> must stand on one page, and stands on {len(pages)}")
    pages[0].write_text(place.sub(lambda found: found[1] + text + found[2], pages[0].read_text()))


def write(name: str, part: Callable[[], None]) -> None:
    """Runs a part, and puts in what it prints, and its headlines."""
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        part()
    print(printed.getvalue(), end="")
    if text := printed.getvalue().strip():
        put(name, f"\n\n{text}\n\n")
    while headlines:
        put(*headlines.popitem())
