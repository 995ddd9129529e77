"""The TOML format of a rule pack, and reading it for one edition."""

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple, TypeVar

from pydantic import Field, InstanceOf, ValidationError

from compliance import caps
from compliance.base.facts import field_name
from compliance.base.features import COUNTED, Feature
from compliance.base.fields import Bilingual, Model, Words
from compliance.engine.report import EDITIONS, Edition, PackDigest
from compliance.errors import InputError, SetupError
from compliance.quantities import Dimension
from compliance.readers.decoding import decode
from compliance.readers.files import digest, printable_path, read_bytes
from compliance.readers.json_document import pointer_to
from compliance.text import Text, verbatim

M = TypeVar("M", bound=Model)


class LimitFormat(Model):
    when: dict[str, Any] = Field({})
    title: Bilingual | None = None
    fact: str | Annotated[list[str], Field(min_length=1)] | None = None
    at_most: str | None = None
    at_least: str | None = None
    within: str | Annotated[list[str], Field(min_length=1)] | None = None
    one_of: Annotated[list[str], Field(min_length=1)] | None = None
    required: Literal[True, "any"] | None = None
    mask: Annotated[dict[str, str], Field(min_length=1)] | None = None
    terms: dict[str, Any] = Field({})


class RowOrigin(NamedTuple):
    """Where a case that was made from a table's row came from."""

    table: str
    case: int  # the place, in its rule, of the case as written
    when: dict[str, Any]  # the row's
    shared: dict[str, Any]  # the conditions of that case which take no figure from the table


class CaseFormat(LimitFormat):
    either: Annotated[list[LimitFormat], Field(min_length=2)] | None = None
    unread: Bilingual | None = None
    row: InstanceOf[RowOrigin] | None = None  # set when a table is expanded; a pack file cannot give it


# The keys that move into a case, when one is made for a rule that has none.
LIMIT_KEYS = ("at_most", "at_least", "within", "one_of", "required", "mask", "terms", "either", "unread")


class TableRow(Model):
    when: dict[str, Any] = Field({})
    value: Words


_DIMENSIONS = ("bits", "number", "frequency", "time", "length", "angle", "power", "gain", "decibels", "percent", "ppm")
_HOLDS: dict[str, type[bool] | Dimension] = {"yes-no": bool, **{name: Dimension[name.upper()] for name in _DIMENSIONS}}


class FeatureFormat(Model):
    holds: str | Annotated[list[Words], Field(min_length=1)]
    description: Bilingual
    title: Bilingual | None = None
    many: bool = False
    default: Any = None
    example: Any = None

    def compiled(self, name: str) -> Feature:
        if name in ("table", *EDITIONS):
            raise SetupError("this word has a meaning of its own in a pack; choose another")
        if isinstance(self.holds, str) and self.holds not in _HOLDS:
            raise SetupError(f"holds: give a list of words, or one of {', '.join(_HOLDS)}")
        holds = _HOLDS[self.holds] if isinstance(self.holds, str) else tuple(self.holds)
        usual: object = holds[0] if isinstance(holds, tuple) else True
        if isinstance(holds, Dimension):
            usual = 1 if holds in COUNTED else holds.example
        given = (self.example, self.default, [usual] if self.many else usual)
        feature = Feature(
            holds=holds,
            title=self.title.text if self.title else verbatim(name),
            description=self.description.text,
            example=next(v for v in given if v is not None),
            default=self.default,
            many=self.many,
        )
        for key, value in (("default", feature.default), ("example", feature.example)):
            try:
                if value is not None:
                    feature.read(value)
            except InputError as error:
                raise SetupError(f"{key}: {error.text.render('en')}") from None
        return feature


class RuleFormat(CaseFormat):
    id: str = Field(pattern=r"^[a-z0-9][a-z0-9-]*\.[a-z0-9][a-z0-9.-]*$", max_length=100)
    title: Bilingual
    source: Words | None = None
    editions: Annotated[list[Edition], Field(min_length=1)] = Field(list(EDITIONS))
    case: list[CaseFormat] = Field([])
    help: Bilingual | None = None
    note: Bilingual | None = None
    caveat: Bilingual | None = None


class UncheckedFormat(Model):
    title: Bilingual
    source: Words
    editions: Annotated[list[Edition], Field(min_length=1)] = Field(list(EDITIONS))
    without: Literal["supply"] | None = None  # it is listed only for a declaration that lacks this key


class PackFormat(Model):
    format: Literal[1]
    kind: str
    category: str | None = Field(None, pattern="^[a-z0-9][a-z0-9.-]*$")
    extends: Annotated[list[str], Field(min_length=1)] | None = None
    title: Bilingual | None = None
    editions: Annotated[list[Edition], Field(min_length=1)] = Field(list(EDITIONS))
    include: list[str] = Field([])
    terms: dict[str, Any] = Field({})
    rule: list[dict[str, Any]] = Field([])
    features: dict[Annotated[str, Field(pattern="^[a-z][a-z0-9_]*$")], FeatureFormat] = Field({})
    table: dict[str, Annotated[list[TableRow], Field(min_length=1)]] = Field({})
    unchecked: list[UncheckedFormat] = Field([])


class PackFile(NamedTuple):
    path: Path
    content: dict[str, Any]
    digest: PackDigest


def read_toml(path: Path) -> tuple[dict[str, Any], str]:
    """The content of a TOML file and its SHA-256."""
    try:
        data = read_bytes(path, caps.DECLARATION_BYTES)
        return tomllib.loads(decode(data)), digest(data)
    except RecursionError:
        raise SetupError(f"{path}: it is nested too deeply") from None
    except ValueError as error:
        raise SetupError(f"{path}: {error}") from None


def read_pack_file(path: Path, name: str, added: bool) -> PackFile:
    content, sha256 = read_toml(path)
    return PackFile(path, content, PackDigest(added, printable_path(name), sha256))


def in_edition(value: Any, edition: Edition, depth: int = 0) -> Any:
    """Any value may be `{ ordinance = ..., report = ... }`. An edition that it leaves out has no such key."""
    if depth > caps.NESTING:
        raise InputError(Text("it is nested too deeply", "入れ子が深すぎます"))
    if isinstance(value, list):
        return [in_edition(item, edition, depth + 1) for item in value]
    if not isinstance(value, dict):
        return value
    if value and value.keys() <= set(EDITIONS):
        return in_edition(value.get(edition), edition, depth + 1)
    chosen = {key: in_edition(item, edition, depth + 1) for key, item in value.items()}
    return {key: item for key, item in chosen.items() if item is not None}


def flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """A table as dotted keys and their values."""
    for key, value in table.items():
        yield from (flattened(value, f"{prefix}{key}.") if isinstance(value, dict) else [(prefix + key, str(value))])


def validated(model: type[M], value: object) -> M:
    try:
        return model.model_validate(value)
    except ValidationError as error:
        causes = []
        for found in error.errors():
            steps = [step for step in found["loc"] if not re.search(r"\[|^(str|literal)$", str(step))]
            cause = "unknown key" if found["type"] == "extra_forbidden" else found["msg"].removeprefix("Value error, ")
            causes.append(f"{field_name(pointer_to(steps))}: {cause}")
        raise SetupError("; ".join(causes)) from None
