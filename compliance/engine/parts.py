"""From parsed JSON to the typed parts that are judged, or to all of its errors at once."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from compliance.base.facts import Context
from compliance.base.features import Feature, read_features
from compliance.base.fields import Declaration
from compliance.base.parts import Composite, JudgedMode, Mode, ModeNames, Origin, Outcome, Reads, Review
from compliance.base.second_readings import rewritten
from compliance.engine.judge import Judge
from compliance.engine.report import Edition
from compliance.engine.rulebook import Pack, Rulebook
from compliance.engine.selection import Selection
from compliance.engine.validation import validate
from compliance.errors import InputError
from compliance.kinds import load_kind
from compliance.resources import KINDS
from compliance.text import Text, quoted, suggestion


class Part(NamedTuple):
    """A declaration, or one mode of a product, with the rows of its tables added."""

    value: dict[str, Any]  # its JSON, without those rows
    declaration: Declaration
    pack: Pack
    context: Context
    origin_of: Callable[[str], Origin] = Origin  # of a pointer into `declaration`
    review: Review | None = None

    @property
    def mode(self) -> str | None:
        return self.context.mode.own if self.context.mode else None

    def placed(self, error: InputError) -> InputError:
        """An error at the place where its cause was written."""
        pointer, cell = self.origin_of(error.pointer)
        return error.within(str(cell), pointer) if cell else error.at(pointer)


class Parts(NamedTuple):
    whole: Declaration
    parts: Sequence[Part]
    unchecked: Sequence[tuple[Text, Text]] = ()  # beyond those of the packs


class PartReader:
    def __init__(self, rulebook: Rulebook, edition: Edition) -> None:
        self._rulebook = rulebook
        self._edition = edition

    def read(self, value: dict[str, Any], kind: str, new_context: Callable[[], Context]) -> Parts | list[InputError]:
        if composite := load_kind(kind).composite:
            read = self._read_modes(value, kind, composite, new_context)
        else:
            part = self._read_part(value, kind, new_context())
            read = part if isinstance(part, list) else Parts(part.declaration, [part])
        return read if isinstance(read, list) else _unknown_modes(read) or read

    def _read_modes(
        self, value: dict[str, Any], kind: str, composite: Composite, new_context: Callable[[], Context]
    ) -> Parts | list[InputError]:
        if isinstance(whole := validate(value, kind), list):
            return whole
        read = [self._read_mode(mode, new_context()) for mode in composite.split(value, self._reads_of)]
        # What the modes share is wrong in each of them, and is reported once.
        if errors := {(e.pointer, str(e)): e for each in read if isinstance(each, list) for e in each}:
            return list(errors.values())
        parts = [each for each in read if isinstance(each, Part)]
        together = composite.combine(whole, [JudgedMode(each.declaration, partial(_outcomes, each)) for each in parts])
        pairs = zip(parts, together.changes, strict=True)
        parts = [part._replace(declaration=rewritten(part.declaration, changes)) for part, changes in pairs]
        return Parts(whole, parts, together.unchecked)

    def _read_mode(self, mode: Mode, context: Context) -> Part | list[InputError]:
        context.mode = mode.names
        part = self._read_part(mode.value, mode.value["kind"], context)
        if isinstance(part, list):
            return [error.at(mode.written_at(error.pointer)) for error in part]

        def origin_of(pointer: str) -> Origin:
            inner = part.origin_of(pointer)
            return Origin(mode.written_at(inner.pointer), inner.cell)

        return part._replace(origin_of=origin_of)

    def _read_part(self, value: dict[str, Any], kind: str, context: Context) -> Part | list[InputError]:
        declaration = validate(value, kind)
        errors = declaration if isinstance(declaration, list) else []
        try:
            pack = self._pack(kind, category if isinstance(category := value.get("category"), str) else None)
        except InputError as error:
            pack = None
            errors.append(error)
        if isinstance(given := value.get("features") or {}, dict) and load_kind(kind).has_categories:
            context.features, wrong = read_features(given, pack.features if pack else self._likeliest(given))
            errors += wrong
        if errors or pack is None or isinstance(declaration, list):
            return errors
        if not (value.get("results") and (add_results := load_kind(kind).add_results)):
            return Part(value, declaration, pack, context)
        added = add_results(declaration, context)
        origin_of = partial(_origin_in, added.origins)
        return list(added.errors) or Part(value, added.declaration, pack, context, origin_of, added.review)

    def _reads_of(self, category: str) -> Reads | None:
        is_known = category in self._rulebook.names
        pack = self._rulebook.pack(category, self._edition) if is_known else None
        if pack is None:
            return None
        return Reads(lambda name, value: not read_features({name: value}, pack.features)[1], pack.unread_sections)

    def _likeliest(self, given: dict[str, object]) -> Mapping[str, Feature]:
        """With no category to go by, features are held to the one that they fit best, so all slips show at once."""
        known = (pack.features for pack in self._rulebook.every_pack() if pack.features)
        return min(known, key=lambda features: len(read_features(given, features)[1]))

    def _pack(self, kind: str, category: str | None) -> Pack | None:
        """None if the category is missing, which validation has reported."""
        edition = self._edition
        if not load_kind(kind).has_categories:
            return self._rulebook.pack(kind, edition)
        if category is None:
            return None
        if category not in self._rulebook.names or category in KINDS:
            hint = suggestion(category, (name for name in self._rulebook.names if name not in KINDS))
            cause = Text(
                "unknown category {name}; {hint}", "区分 {name} はありません。{hint}", name=quoted(category), hint=hint
            )
            raise InputError(cause, "/category")
        pack = self._rulebook.pack(category, edition)
        if pack is None:
            cause = Text(
                "the {edition} edition has no rules for {name}; choose the other with --edition",
                "{edition} 版には {name} の条件がありません。--edition で別の版を指定してください",
                edition=edition,
                name=quoted(category),
            )
            raise InputError(cause, "/category")
        return pack


def _origin_in(origins: Mapping[str, Origin], pointer: str) -> Origin:
    at = pointer
    while at and at not in origins:
        at = at.rpartition("/")[0]
    return origins[at] if at else Origin(pointer)


def _outcomes(part: Part, fact: str) -> list[Outcome]:
    judge = Judge(Selection(part.declaration, part.context))
    rules = (rule for rule in part.pack.rules if any(fact in case.facts for case in rule.cases))
    try:
        return [verdict.outcome for rule in rules for verdict in judge.apply(rule)]
    except InputError:  # it is reported when the part is judged
        return []


def _unknown_modes(read: Parts) -> list[InputError]:
    """A waiver or an answer may name a mode of a product."""
    errors = []
    modes = [part.context.mode for part in read.parts if part.context.mode]
    for key in ("waivers", "answers"):
        for index, item in enumerate(getattr(read.whole, key) or ()):
            if item.mode and not any(mode.is_called(item.mode) for mode in modes):
                errors.append(InputError(_no_such_mode(item.mode, modes), f"/{key}/{index}/mode"))
    return errors


def _no_such_mode(name: str, modes: Sequence[ModeNames]) -> Text:
    if not modes:
        return Text(
            "only a product has modes; use `subject`",
            "モードを指定できるのは製品のみです。`subject` を使用してください",
        )
    hint = suggestion(name, (mode.own for mode in modes))
    return Text("unknown mode {name}; {hint}", "モード {name} はありません。{hint}", name=quoted(name), hint=hint)
