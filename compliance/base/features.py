"""What a pack lets a declaration say under `features`. Each feature is a fact of the same name."""

from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

from compliance import caps
from compliance.base.facts import Fact, FactType, FeatureCheck, Question, need
from compliance.base.fields import Scalar
from compliance.errors import InputError, UnknownKeyError
from compliance.quantities import Dimension, Quantity
from compliance.readers.json_document import pointer_to
from compliance.text import Subject, Text, quoted, suggestion, verbatim

Value = bool | str | Quantity
# These are written as bare JSON numbers.
COUNTED = (Dimension.BITS, Dimension.NUMBER)
MOST = 10**6


class Feature(NamedTuple):
    """`holds` is `bool`, a dimension, or the words that it may be. `example` and `default` are as in JSON."""

    holds: type[bool] | Dimension | tuple[str, ...]
    title: Text
    description: Text
    example: Any
    default: Any = None
    many: bool = False

    def is_like(self, other: "Feature") -> bool:
        """Whether they hold one type of value. Their words may differ."""
        are_words = isinstance(self.holds, tuple) and isinstance(other.holds, tuple)
        return self.many == other.many and (are_words or self.holds == other.holds)

    def read(self, given: Any) -> Value | list[Value]:
        if not self.many:
            return self._one(given)
        if not isinstance(given, list):
            raise InputError(Text("this must be a list", "リストでなければなりません"))
        if not given:
            raise InputError(Text("this list needs at least 1 item", "このリストには 1 個以上の要素が必要です"))
        values = []
        for index, item in enumerate(given):
            try:
                values.append(self._one(item))
            except InputError as error:
                raise InputError(error.text, f"/{index}") from None
        return values

    def _one(self, given: Any) -> Value:
        holds = self.holds
        if isinstance(holds, tuple):
            if isinstance(given, str) and given in holds:
                return given
            word, hint = quoted(str(given)), suggestion(str(given), holds)
            raise InputError(
                Text("{value} is not allowed; {hint}", "{value} は指定できません。{hint}", value=word, hint=hint)
            )
        if not isinstance(holds, Dimension):
            if isinstance(given, bool):
                return given
            raise InputError(Text("this must be true or false", "true 又は false でなければなりません"))
        if holds not in COUNTED:
            return Quantity(Scalar(holds, -1e300 if holds.may_be_negative else 0).read(given), holds)
        if type(given) in ((int,) if holds is Dimension.BITS else (int, float)) and 0 <= given <= MOST:
            return Quantity(given, holds)
        if holds is Dimension.BITS and type(given) is not int:
            raise InputError(
                Text("this must be a whole number, such as {n}", "整数でなければなりません(例: {n})", n=self.example)
            )
        raise InputError(Text("this must be a number from 0 to {n}", "0～{n} の数値でなければなりません", n=MOST))

    def schema(self) -> dict[str, Any]:
        """The JSON schema, for editors. It is `read` that decides what is valid."""
        one: dict[str, Any] = {"type": "boolean" if self.holds is bool else "string"}
        if isinstance(self.holds, tuple):
            one["enum"] = list(self.holds)
        elif self.holds in COUNTED:
            one = {"type": "integer" if self.holds is Dimension.BITS else "number", "minimum": 0, "maximum": MOST}
        return {
            "anyOf": [{"type": "array", "items": one, "minItems": 1} if self.many else one, {"type": "null"}],
            "default": self.default,
            "description": f"{self.description.render('en')}.\n{self.description.render('ja')}",
            "examples": [self.example],
        }

    def fact(self, name: str, check: FeatureCheck | None = None) -> FactType:
        return FactType(partial(_derive, name, check), self.holds, self.description, name=self.title)


def read_features(given: Mapping[str, Any], known: Mapping[str, Feature]) -> tuple[dict[str, Any], list[InputError]]:
    """The typed values, defaults included, and what is wrong with the others."""
    values: dict[str, Any] = {}
    errors: list[InputError] = []
    defaults = {name: feature.default for name, feature in known.items() if feature.default is not None}
    for name, value in (
        defaults | {name: v for name, v in given.items() if v is not None or name not in known}
    ).items():
        try:
            if name in known:
                values[name] = known[name].read(value)
            elif len(errors) <= caps.ERRORS:
                key, hint = quoted(name), suggestion(name, known)
                cause = Text("unknown key {key}; {hint}", "不明なキー {key} があります。{hint}", key=key, hint=hint)
                errors.append(UnknownKeyError(cause, pointer_to(["features", name])))
        except InputError as error:
            errors.append(InputError(error.text, f"/features/{name}{error.pointer}"))
    return values, errors


def declared(name: str, question: Question[Any]) -> list[Fact]:
    pointer = f"/features/{name}"
    value = need(question.context.features.get(name), pointer)
    if isinstance(value, list):
        return [
            Fact(item, f"{pointer}/{index}", Subject(verbatim(str(item)), str(item), (pointer, index)))
            for index, item in enumerate(value)
        ]
    return [Fact(value, pointer)]


def _derive(name: str, check: FeatureCheck | None, declaration: object, question: Question[Any]) -> list[Fact]:
    facts = declared(name, question)
    return [fact._replace(doubts=list(check(declaration, question))) for fact in facts] if check else facts
