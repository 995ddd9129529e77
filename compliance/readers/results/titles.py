"""What a sheet's name and the lines above a table say of its rows."""

import re
from collections.abc import Mapping
from typing import NamedTuple, Self

from compliance.readers.results.conditions import is_condition, split_conditions
from compliance.readers.results.rows import Label
from compliance.readers.results.statements import STATED, is_state
from compliance.readers.results.words import CHOICES, SECTIONS, choose, find_items, plain

_LONGEST_TITLE = 80
_DESCRIBES_AN_ANTENNA = re.compile(r"(?i)dbi|gain|type|利得|^(ant(enna)?|アンテナ) ?\w ?:")
_OF_ALL_PORTS = re.compile(r"(?i)\b(total|mimo|combined)\b|合計|総和")
# "Receiver" may be the equipment's name, so a title names a section only alone or with one of these.
_OF_EMISSIONS = re.compile(
    r"(?i)emission|spurious|radiation|leakage|発射|副次|スプリアス|漏"
    r"|^(table|表)?[\W\d]*(unwanted|receiver|receive|rx|in.band|受信時?|帯域内)( mode)?\W*$"
)


def names_only_a_port(words: str) -> bool:
    """Or only their total."""
    return bool(_OF_ALL_PORTS.fullmatch(words)) or (is_condition(words) and "port" in split_conditions(words)[0])


class Context(NamedTuple):
    item: Label | None  # a section, or a measured column
    labels: Mapping[str, Label]
    of_the_item: tuple[str, ...] = ()  # the labels that end with the test item, since its title gave them

    @classmethod
    def of_sheet(cls, name: str) -> Self:
        items = find_items(name)
        return cls(Label(items[0], "") if len(items) == 1 else None, {}).naming(Label(name, ""))

    def under_title(self, title: Label, is_first: bool) -> Self:
        """A title that names one test item holds for the rows under it. Where it is unclear, no item is assumed."""
        items, current = find_items(title.text), self.item.text if self.item else None
        is_short = len(title.text) <= _LONGEST_TITLE
        if not items or items == (current,):
            return self
        if items[0] not in SECTIONS:
            # Above a sheet's first table, such words describe the test: "Output power at its highest".
            if not is_short or (is_first and current):
                return self
        elif not _OF_EMISSIONS.search(plain(title.text)):
            return self if is_first else self._replace(item=None)
        elif is_first and current and current not in SECTIONS and not is_short:
            return self
        return self._replace(item=Label(items[0], title.cell) if len(items) == 1 and is_short else None)

    def naming(self, title: Label) -> Self:
        """`Ant 1` and `Antenna power, low channel` label the rows under them. In other words only a port counts."""
        found, has_item = dict(split_conditions(title.text)[0]), bool(find_items(title.text))
        if _OF_ALL_PORTS.search(title.text) and "port" in self.labels:
            found.setdefault("port", "Total")
        kinds = ("port", "voltage", "channel") if has_item or is_condition(title.text) else ("port",)
        if _DESCRIBES_AN_ANTENNA.search(plain(title.text)):
            found.pop("port", None)
        if has_item and found.get("channel", "")[:1].isdigit():
            del found["channel"]  # "Spurious above 1000 MHz"
        is_short = len(title.text) <= _LONGEST_TITLE
        new = {kind: Label(found[kind], title.cell) for kind in kinds if kind in found and is_short}
        if not has_item:
            return self._replace(labels={**self.labels, **new})
        kept = {kind: label for kind, label in self.labels.items() if kind not in self.of_the_item}
        return self._replace(labels=kept | new, of_the_item=tuple(new) if title.cell else ())

    def stating(self, column: str, words: Label) -> Self:
        labels = {key: label for key, label in self.labels.items() if key != column}
        if column == "mode" and (port := split_conditions(words.text)[0].get("port")):  # "11N, Ant 1"
            labels["port"] = Label(port, words.cell)
            words = Label(words.text.replace(port, "").replace("()", "").strip(" ,;/_-"), words.cell)
        if (match := re.fullmatch(STATED[column], words.text)) and not (column == "mode" and is_state(words.text)):
            labels[column] = Label((column in CHOICES and choose(column, match[1])) or match[1], words.cell)
        return self._replace(labels=labels, of_the_item=tuple(each for each in self.of_the_item if each != column))
