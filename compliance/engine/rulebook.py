"""The built-in packs and a user's own. An added pack can only add rules."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

from compliance import resources
from compliance.base.features import Feature
from compliance.base.fields import Model
from compliance.engine.compiler import compile_rule, with_terms
from compliance.engine.pack_format import (
    PackFile,
    PackFormat,
    RuleFormat,
    UncheckedFormat,
    in_edition,
    read_pack_file,
    validated,
)
from compliance.engine.report import EDITIONS, Edition, PackDigest
from compliance.engine.rules import Case, Rule
from compliance.engine.tables import Tables, expanded
from compliance.errors import InputError, SetupError
from compliance.kinds import load_kind
from compliance.resources import KINDS
from compliance.text import Text, suggestion, verbatim

# Reserved since format 1. Users may already have any other name or prefix, so later built-in packs reserve none.
_RESERVED_PREFIXES = ("60ghz", "60ghz-sensor", "uwb", "satellite-if", "station", "local-5g", "coexistence")
_RESERVED_NAMES = (
    *("60ghz-data", "60ghz-sensor-fmcw", "60ghz-sensor-pulse", "uwb-indoor", "uwb-outdoor-narrow", "uwb-outdoor-wide"),
    *("satellite-if", "station", "local-5g", "coexistence"),
)


class Pack(NamedTuple):
    """Every rule of one category, or of a kind that has no categories, in one edition."""

    name: str
    kind: str
    title: Text
    terms: Model
    rules: tuple[Rule, ...]
    digests: tuple[PackDigest, ...]
    unchecked: tuple[UncheckedFormat, ...] = ()
    unread_sections: tuple[str, ...] = ()
    features: Mapping[str, Feature] = MappingProxyType({})
    tables: Tables = MappingProxyType({})
    stands_in: bool = False  # a user's category that hides a newer built-in one of the same name

    @property
    def cases(self) -> list[Case]:
        return [each for rule in self.rules for case in rule.cases for each in (case, *case.others)]


@contextmanager
def _errors_at(place: object) -> Iterator[None]:
    """Put `place` in front of the message of any error in the block."""
    try:
        yield
    except (InputError, SetupError) as error:
        raise SetupError(f"{place}: {error}") from None


def _read_header(file: PackFile, edition: Edition) -> PackFormat:
    with _errors_at(file.path):
        header = validated(PackFormat, in_edition(file.content, edition))
        if header.kind not in KINDS:
            raise SetupError(f'unknown kind "{header.kind}"; {suggestion(header.kind, KINDS).render("en")}')
        return header


def _compile_features(
    header: PackFormat, earlier: Mapping[str, Feature], may_redefine: bool = True
) -> dict[str, Feature]:
    """The features that a file declares. Facts are derived from some `earlier` ones, so those keep their type."""
    kind, features = load_kind(header.kind), {}
    for name, written in header.features.items():
        with _errors_at(f"features.{name}"):
            if not kind.has_categories:
                raise SetupError(f'the kind "{header.kind}" has no features')
            if name in kind.facts or (name in earlier and not may_redefine):
                raise SetupError("a fact or feature of this name exists; choose another")
            features[name] = written.compiled(name)
            if name in earlier and not features[name].is_like(earlier[name]):
                raise SetupError("a feature of this name holds another type of value; choose another name")
    return features


class Rulebook:
    """Built-in packs load when first used; added ones load, in both editions, at once."""

    def __init__(self, added: Sequence[Path] = (), built_in: Path = resources.RULES) -> None:
        self._built_in = {path.stem: path for path in sorted(built_in.glob("*.toml"))}
        self._folder = built_in
        self._defined: dict[str, PackFile] = {}
        self._extensions: dict[str, list[PackFile]] = {}
        self._packs: dict[tuple[str, Edition], Pack | None] = {}
        self.paths: set[Path] = set()

        files = [file for folder in dict.fromkeys(added) for file in self._read_folder(folder)]
        headers = [(file, _read_header(file, "ordinance")) for file in files]
        for file, header in sorted(headers, key=lambda pair: pair[1].category is None):
            with _errors_at(file.path):
                self._add(file, header)
        for name in [*self._defined, *self._extensions]:
            for edition in EDITIONS:
                self.pack(name, edition)
        self.added = [file.digest for file in files]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([*self._built_in, *self._defined]))

    def pack(self, name: str, edition: Edition) -> Pack | None:
        """None if the edition has no rules of that name."""
        if (name, edition) not in self._packs:
            self._packs[name, edition] = self._load(name, edition)
        return self._packs[name, edition]

    def in_any_edition(self, name: str) -> Pack | None:
        """From the first edition that has it."""
        return next(filter(None, (self.pack(name, edition) for edition in EDITIONS)), None)

    def every_pack(self) -> list[Pack]:
        return list(filter(None, map(self.in_any_edition, self.names)))

    def _read(self, path: Path, name: str, added: bool) -> PackFile:
        self.paths.add(path)
        return read_pack_file(path, name, added)

    def _read_folder(self, folder: Path) -> list[PackFile]:
        try:
            paths = sorted(path for path in folder.iterdir() if path.suffix.lower() == ".toml")
        except OSError as error:
            raise SetupError(f"{folder}: {error.strerror}") from None
        if not paths:
            raise SetupError(f"{folder}: there is no rule pack (*.toml) in this folder")
        return [self._read(path, f"{folder.resolve().name}/{path.name}", added=True) for path in paths]

    def _add(self, file: PackFile, header: PackFormat) -> None:
        if (header.category is None) == (header.extends is None):
            raise SetupError("give `extends`, to add rules to categories, or `category`, to define a new one")
        if header.category:
            if header.category in (*self._defined, *_RESERVED_NAMES):
                raise SetupError(f'"{header.category}" exists and cannot be replaced; add to it with `extends`')
            if not load_kind(header.kind).has_categories:
                raise SetupError(f'the kind "{header.kind}" has no categories; add to it with `extends`')
            self._defined[header.category] = file
        for name in dict.fromkeys(header.extends or ()):
            if name not in self.names:
                raise SetupError(f'it extends "{name}", which is unknown; {suggestion(name, self.names).render("en")}')
            self._extensions.setdefault(name, []).append(file)

    def _load(self, name: str, edition: Edition) -> Pack | None:
        file = self._defined.get(name) or self._read(self._built_in[name], f"{name}.toml", added=False)
        header = _read_header(file, edition)
        if edition not in header.editions:
            return None
        title = header.title.text if header.title else verbatim(name)
        kind = load_kind(header.kind)
        pack = Pack(
            name,
            header.kind,
            title,
            kind.terms(),
            rules=(),
            digests=(),
            stands_in=file.digest.added and name in self._built_in,
        )
        if kind.has_categories:
            shared = self._read(self._folder / "common" / "features.toml", "common/features.toml", added=False)
            pack = pack._replace(
                features=_compile_features(_read_header(shared, edition), {}), digests=(shared.digest,)
            )
        pack = self._add_rules(pack, file, header, edition)
        if not any(rule.cases for rule in pack.rules):
            return None
        for extension in self._extensions.get(name, ()):
            header = _read_header(extension, edition)
            if edition in header.editions:
                # An extension's terms apply to its own rules only.
                pack = self._add_rules(pack, extension, header, edition)._replace(terms=pack.terms)
        read = {fact.reads for case in pack.cases for fact in case.facts.values()}
        sections = dict.fromkeys(fact.reads for fact in load_kind(pack.kind).facts.values())
        return pack._replace(unread_sections=tuple(each for each in sections if each and each not in read))

    def _add_rules(self, pack: Pack, file: PackFile, own: PackFormat, edition: Edition) -> Pack:
        """A copy of the pack with the rules of a file appended, and then those of the files that it includes."""
        folder = file.digest.file.rpartition("/")[0]
        files = [file]
        for name in own.include:
            with _errors_at(file.path):
                files.append(self._read(file.path.parent / name, f"{folder}/{name}".lstrip("/"), file.digest.added))
        headers = [own, *(_read_header(each, edition) for each in files[1:])]
        terms, rules, features, tables = pack.terms, list(pack.rules), dict(pack.features), dict(pack.tables)
        for each, header in reversed(list(zip(files, headers, strict=True))):
            with _errors_at(each.path):
                if header.kind != pack.kind:
                    raise SetupError(f'its kind must be "{pack.kind}"')
                if each is not file and header.include:
                    raise SetupError("an included file cannot include others")
                terms = with_terms(terms, header.terms)
                features |= _compile_features(header, pack.features, may_redefine=not own.extends)
                tables |= header.table
        kind = load_kind(pack.kind)
        known = {
            **kind.facts,
            **{name: each.fact(name, kind.feature_checks.get(name)) for name, each in features.items()},
        }
        for each, header in zip(files, headers, strict=True):
            for number, written in enumerate(header.rule, 1):
                with _errors_at(f"{each.path}: rule {written.get('id', number)}"):
                    rules.append(compile_rule(validated(RuleFormat, expanded(written, tables)), known, terms, edition))
                    self._check_id(rules, each)
        if len(rules) == len(pack.rules):
            raise SetupError(f"{file.path}: the pack has no [[rule]]")
        unchecked = (each for header in headers for each in header.unchecked if edition in each.editions)
        return pack._replace(
            terms=terms,
            rules=tuple(rules),
            digests=(*pack.digests, *(each.digest for each in files)),
            features=features,
            tables=tables,
            unchecked=(*pack.unchecked, *unchecked),
        )

    def _check_id(self, rules: list[Rule], file: PackFile) -> None:
        new = rules[-1].id
        if file.digest.added and (prefix := new.partition(".")[0]) in _RESERVED_PREFIXES:
            raise SetupError(f'ids that start with "{prefix}." are built in and cannot be replaced; use e.g. "house."')
        if any(rule.id == new for rule in rules[:-1]):
            raise SetupError("another rule has this id")
