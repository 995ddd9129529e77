"""The pieces that a page is built from."""

import hashlib
import re
from collections.abc import Iterable, Sequence

from compliance.engine.report import Unchecked
from compliance.reports import findings
from compliance.reports.markup import Markup, tag
from compliance.reports.style import Style

_KEY = re.compile(r"(?<![A-Za-z0-9`])`([^`\s](?:[^`]*[^`\s])?)`")


class Prose:
    """Sets the keys in a sentence as code. Backticks in the user's own words stay as they were typed."""

    def __init__(self, own_words: Iterable[str] = ()) -> None:
        self._own = sorted({words for words in own_words if "`" in words and words.strip("` ")}, key=len, reverse=True)

    def __call__(self, sentence: str) -> str:
        if "`" not in sentence:
            return sentence
        return tag("span", *(tag("code", each) if n % 2 else each for n, each in enumerate(self.split(sentence))))

    def split(self, sentence: str) -> list[str]:
        """Words and keys in turn, starting with words."""
        masked = sentence
        for words in self._own:
            masked = masked.replace(words, "_" * len(words))
        pieces, start = [], 0
        for key in _KEY.finditer(masked):
            pieces += [sentence[start : key.start()], sentence[key.start(1) : key.end(1)]]
            start = key.end()
        return [*pieces, sentence[start:]]


def anchor_of(file: str) -> str:
    return "d" + hashlib.sha256(file.encode()).hexdigest()[:12]


def badge(status: str, words: str) -> Markup:
    return tag("span", words, class_=f"badge {status}")


def table_row(cells: Sequence[str], name: str, right: set[int]) -> Markup:
    return tag("tr", *(tag(name, cell, class_="number" * (index in right)) for index, cell in enumerate(cells)))


def grid(header: Sequence[str], rows: Sequence[Sequence[str]], right: set[int], class_: str = "") -> Markup:
    body = tag("tbody", *(table_row(cells, "td", right) for cells in rows))
    return tag("table", tag("thead", table_row(header, "th", right)) if header else "", body, class_=class_)


def unchecked_list(pack: str, conditions: Sequence[Unchecked], style: Style) -> Markup:
    items = (tag("li", Prose()(each.title), " ", tag("span", each.source, class_="quiet")) for each in conditions)
    return tag("aside", tag("h3", findings.unchecked_heading(pack, style)), tag("ul", *items))
