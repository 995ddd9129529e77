"""The report's sentences for people who know no JSON: keys become the names that the form gives their fields."""

import re

from compliance.engine.report import DeclarationReport
from compliance.engine.rulebook import Rulebook
from compliance.page.labels import choice, label
from compliance.reports.escaping import printable
from compliance.reports.html.elements import Prose
from compliance.text import Language, Text

_PATH = re.compile(r"[a-z][a-z0-9_]*(?:\.[a-z][a-z0-9_]*)*")
_SETTING = re.compile(r'\{?"(\w+)": (?:"([^"]*)"|(true|false|\.\.\.))\}?')
_TRUTH = {"true": Text("yes", "はい"), "false": Text("no", "いいえ"), "...": Text("…", "…")}


class Sentences:
    def __init__(self, report: DeclarationReport, rulebook: Rulebook, language: Language) -> None:
        categories = {report.category, *(mode.category for mode in report.modes)}
        packs = filter(None, (rulebook.in_any_edition(name) for name in rulebook.names if name in categories))
        self._features = {key: feature.title for pack in packs for key, feature in pack.features.items()}
        self._prose = Prose([*report.backticked, report.file, *(each.file for each in report.evidence)])
        self._language, self._kind = language, report.kind or ""

    def plain(self, sentence: str) -> str:
        pieces = self._prose.split(printable(sentence))
        if self._language == "ja" and len(pieces) > 1:  # brackets take the place of the spaces around a key
            pieces = [piece.strip(" ") for piece in pieces]
        return "".join(self._quoted(piece) if place % 2 else piece for place, piece in enumerate(pieces))

    def place(self, pointer: str) -> str:
        """Such as `Channels 2 / Measured frequency`. Rows count from 1."""
        names: list[str] = []
        parent = ""
        for step in printable(pointer).split("/")[1:]:
            if step.isdecimal() and names and len(step) < 10:
                names[-1] += f" {int(step) + 1}"
            else:
                names.append(self._name(step, parent))
                parent = step
        return " / ".join(names)

    def _quoted(self, code: str) -> str:
        return Text("“{words}”", "「{words}」", words=self._words(code)).render(self._language)

    def _words(self, code: str) -> str:
        if setting := _SETTING.fullmatch(code):
            key, word, truth = setting.groups()
            return f"{self._name(key)}: {(_TRUTH[truth] if truth else choice(word)).render(self._language)}"
        path = re.sub(r"\[\d+\]", "", code)  # the finding itself says which row
        *parents, key = path.split(".")
        if _PATH.fullmatch(path) and parents and parents[0] != "metadata" and (label("", key) or key in self._features):
            return self._name(key, parents[-1])
        return self._name(code)

    def _name(self, key: str, parent: str = "") -> str:
        """A section's model is named like its key: `supply` is a Supply, and `emitters` holds Emitters.

        A key that stands alone is taken for one of the kind's own.
        """
        found = label(re.sub("[_-]", "", (parent or self._kind).title()).removesuffix("s"), key)
        if key in self._features and (parent == "features" or not found):
            return self._features[key].render(self._language)
        return (found.name if found else choice(key)).render(self._language)
