"""The built-in packs and a user's own. An added pack can only add rules."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from compliance import resources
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
from compliance.engine.rules import Rule
from compliance.errors import InputError, SetupError
from compliance.kinds import KINDS, load_kind
from compliance.text import Text, suggestion, verbatim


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


@contextmanager
def _reading(place: object) -> Iterator[None]:
    try:
        yield
    except (InputError, SetupError) as error:
        raise SetupError(f"{place}: {error}") from None


def _header(file: PackFile, edition: Edition) -> PackFormat:
    with _reading(file.path):
        header = validated(PackFormat, in_edition(file.content, edition))
        if header.kind not in KINDS:
            raise SetupError(f'unknown kind "{header.kind}"; {suggestion(header.kind, KINDS).render("en")}')
        return header


class Rulebook:
    """Built-in packs load when first used; added ones load, in both editions, at once."""

    def __init__(self, added: Sequence[Path] = (), built_in: Path = resources.RULES) -> None:
        self._built_in = {path.stem: path for path in sorted(built_in.glob("*.toml"))}
        self._defined: dict[str, PackFile] = {}
        self._extensions: dict[str, list[PackFile]] = {}
        self._packs: dict[tuple[str, Edition], Pack | None] = {}
        self.paths: set[Path] = set()

        files = [file for folder in dict.fromkeys(added) for file in self._read_folder(folder)]
        headers = [(file, _header(file, "ordinance")) for file in files]
        for file, header in sorted(headers, key=lambda pair: pair[1].category is None):
            with _reading(file.path):
                self._add(file, header)
        for name in [*self._defined, *self._extensions]:
            for edition in EDITIONS:
                self.pack(name, edition)
        self.added = [file.digest for file in files]

    @property
    def names(self) -> list[str]:
        return [*self._built_in, *self._defined]

    def pack(self, name: str, edition: Edition) -> Pack | None:
        """None if the edition has no rules of that name."""
        if (name, edition) not in self._packs:
            self._packs[name, edition] = self._load(name, edition)
        return self._packs[name, edition]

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
            if header.category in self.names:
                raise SetupError(f'"{header.category}" exists and cannot be replaced; add to it with `extends`')
            if not load_kind(header.kind).has_categories:
                raise SetupError(f'the kind "{header.kind}" has no categories; add to it with `extends`')
            self._defined[header.category] = file
        for name in dict.fromkeys(header.extends or ()):
            if name not in self.names:
                raise SetupError(f'it extends "{name}", which is unknown; {suggestion(name, self.names).render("en")}')
            self._extensions.setdefault(name, []).append(file)

    @cached_property
    def _reserved(self) -> set[str]:
        """The prefixes of built-in rule ids, so that no added rule can pose as one, today or later."""
        folder = next(iter(self._built_in.values())).parent
        files = (read_pack_file(path, path.name, added=False) for path in folder.rglob("*.toml"))
        return {rule["id"].partition(".")[0] for file in files for rule in file.content.get("rule", ())}

    def _load(self, name: str, edition: Edition) -> Pack | None:
        file = self._defined.get(name) or self._read(self._built_in[name], f"{name}.toml", added=False)
        header = _header(file, edition)
        if edition not in header.editions:
            return None
        title = header.title.text if header.title else verbatim(name)
        pack = self._with(Pack(name, header.kind, title, load_kind(header.kind).terms(), (), ()), file, header, edition)
        if not any(rule.cases for rule in pack.rules):
            return None
        for extension in self._extensions.get(name, ()):
            header = _header(extension, edition)
            if edition in header.editions:
                # Its terms serve its own rules only.
                pack = self._with(pack, extension, header, edition)._replace(terms=pack.terms)
        read = {fact.reads for rule in pack.rules for case in rule.cases for fact in case.facts.values()}
        sections = dict.fromkeys(fact.reads for fact in load_kind(pack.kind).facts.values())
        return pack._replace(unread_sections=tuple(each for each in sections if each and each not in read))

    def _with(self, pack: Pack, file: PackFile, own: PackFormat, edition: Edition) -> Pack:
        """The pack with the rules of a file, and of those that it includes, after its own."""
        folder = file.digest.file.rpartition("/")[0]
        files = [file]
        for name in own.include:
            with _reading(file.path):
                files.append(self._read(file.path.parent / name, f"{folder}/{name}".lstrip("/"), file.digest.added))
        headers = [own, *(_header(each, edition) for each in files[1:])]
        terms, rules = pack.terms, list(pack.rules)
        for each, header in reversed(list(zip(files, headers, strict=True))):
            with _reading(each.path):
                if header.kind != pack.kind:
                    raise SetupError(f'its kind must be "{pack.kind}"')
                if each is not file and header.include:
                    raise SetupError("an included file cannot include others")
                terms = with_terms(terms, header.terms)
        for each, header in zip(files, headers, strict=True):
            for number, written in enumerate(header.rule, 1):
                with _reading(f"{each.path}: rule {written.get('id', number)}"):
                    rules.append(compile_rule(validated(RuleFormat, written), load_kind(pack.kind), terms, edition))
                    self._check_id(rules, each)
        if len(rules) == len(pack.rules):
            raise SetupError(f"{file.path}: the pack has no [[rule]]")
        unchecked = (each for header in headers for each in header.unchecked if edition in each.editions)
        return pack._replace(
            terms=terms,
            rules=tuple(rules),
            digests=(*pack.digests, *(each.digest for each in files)),
            unchecked=(*pack.unchecked, *unchecked),
        )

    def _check_id(self, rules: list[Rule], file: PackFile) -> None:
        new = rules[-1].id
        if file.digest.added and (prefix := new.partition(".")[0]) in self._reserved:
            raise SetupError(f'ids that start with "{prefix}." are built in and cannot be replaced; use e.g. "house."')
        if any(rule.id == new for rule in rules[:-1]):
            raise SetupError("another rule has this id")
