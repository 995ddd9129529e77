"""One declaration, from bytes to its report."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from compliance import caps
from compliance.base.facts import Context, Progress
from compliance.base.features import Feature, read_features
from compliance.base.fields import Declaration
from compliance.engine.filing import copy_filing, find_backticked
from compliance.engine.options import Options
from compliance.engine.report import DeclarationReport, Digest, Problem, Unchecked, worst
from compliance.engine.results import Locate, ResultBuilder
from compliance.engine.rulebook import Pack, Rulebook
from compliance.engine.validation import kind_of, validate
from compliance.engine.verdicts import verdicts_on
from compliance.engine.waivers import apply_waivers
from compliance.errors import InputError, SetupError, UnknownKeyError
from compliance.kinds import load_kind
from compliance.readers.decoding import decode
from compliance.readers.files import FileCache, Files, digest, printable_path
from compliance.readers.json_document import Document
from compliance.readers.sniffing import looks_like_declaration
from compliance.resources import KINDS
from compliance.text import Text, quoted, suggestion

_OUT_OF_MEMORY = Text(
    "there was not enough memory to check this; close other programs, or use fewer --jobs or smaller files",
    "メモリが不足しました。他のプログラムを終了するか、--jobs を減らすか、ファイルを小さくしてください",
)
_MORE_ERRORS = Text("there are more errors; mend these first", "ほかにもエラーがあります。先に上記を修正してください")


# One object for all declarations, which a worker then sends once for each chunk.
_unchecked = lru_cache(maxsize=1024)(Unchecked)


def _nowhere(_: str) -> tuple[None, None]:
    return None, None


class ValidDeclaration(NamedTuple):
    declaration: Declaration
    pack: Pack
    features: Mapping[str, object]


class Checker:
    """Raises `SetupError` for a broken pack or house schema; a broken declaration is only `invalid`."""

    def __init__(self, options: Options, file_cache: FileCache | None = None) -> None:
        self.options = options
        self.file_cache = file_cache or FileCache()
        self.rulebook = Rulebook(options.rules)
        self.progress: Progress | None = None
        self.house_schema = None
        if options.schema:
            from compliance.engine.schemas import HouseSchema

            self.house_schema = HouseSchema(options.schema)

    def refused(self, name: str, error: InputError) -> DeclarationReport:
        return DeclarationReport(printable_path(name), errors=[self._problem(error, _nowhere)])

    def check_bytes(self, name: str, data: bytes, folder: str, positions: bool = True) -> DeclarationReport:
        report = DeclarationReport(printable_path(name), sha256=digest(data))
        files = Files(folder, self.file_cache, self.options.evidence_root)
        locate: Locate = _nowhere
        text = ""
        try:
            text = decode(data)
            document = Document(text, lazy=self.options.findings_only)
            locate = document.locate if positions else _nowhere
            report.backticked = find_backticked(document.value) if "`" in text or "\\u0060" in text else ()
            errors = self._check(document, report, files, locate)
            for unknown in (each for each in errors if positions and isinstance(each, UnknownKeyError)):
                unknown.line, unknown.column = document.locate_key(unknown.pointer)
        except InputError as error:
            errors = [error]
        except SetupError:
            raise
        except MemoryError:
            errors = [InputError(_OUT_OF_MEMORY)]
        except Exception as error:  # a fault of ours must neither pass this file nor stop the others
            fault = Text(
                "internal error, please report it: {fault}",
                "内部エラーです。ご報告ください: {fault}",
                fault=type(error).__name__,
            )
            errors = [InputError(fault)]
        if errors:
            report.status, report.results, report.waivers, report.unchecked = "invalid", [], [], []
            report.errors, report.counted = self._problems(errors, locate), {}
        # Lines are quoted in reports, and a link in a third party's folder can point at any file.
        if positions and (not errors or looks_like_declaration(text)):
            report.lines = text.split("\n")
        report.evidence = [Digest(*item) for item in sorted(files.digests.items())]
        return report

    def _problems(self, errors: list[InputError], locate: Locate) -> list[Problem]:
        distinct = list({(error.pointer, str(error)): error for error in errors[: 4 * caps.ERRORS]}.values())
        problems = [self._problem(error, locate) for error in distinct]
        problems.sort(key=lambda problem: (problem.line or 0, problem.column or 0))
        more = [self._problem(InputError(_MORE_ERRORS), _nowhere)] if len(problems) > caps.ERRORS else []
        return problems[: caps.ERRORS] + more

    def _problem(self, error: InputError, locate: Locate) -> Problem:
        line, column = (error.line, error.column) if error.line else locate(error.pointer)
        return Problem(error.text.render(self.options.language), error.pointer, line, column)

    def _check(self, document: Document, report: DeclarationReport, files: Files, locate: Locate) -> list[InputError]:
        options, value = self.options, document.value
        report.kind = kind_of(value)
        report.name, report.category = (
            v if isinstance(v := value.get(key), str) else None for key in ("name", "category")
        )
        valid = self.read(value, report.kind)
        if self.house_schema:
            report.packs = list(self.house_schema.digests.values())
        if isinstance(valid, list):
            return valid
        declaration, pack, features = valid
        report.packs = [*report.packs, *pack.digests]
        report.unchecked = [_unchecked(getattr(each.title, options.language), each.source) for each in pack.unchecked]
        report.filing = copy_filing(declaration.filing) if declaration.filing else None
        context = Context(files, options.drawings, progress=self.progress, features=features)
        verdicts, errors = verdicts_on(declaration, pack, context, options)
        if errors:
            return errors
        report.status = worst(verdict.status for verdict in verdicts)
        findings_only = options.findings_only and not declaration.waivers
        ResultBuilder(options.language, locate, findings_only).write(verdicts, report)
        if options.drawings:
            from compliance.kinds.description import describe

            report.description = describe(value, declaration, context, pack.features)
        if declaration.waivers:
            report.waivers = apply_waivers(declaration.waivers, report.results, options, locate)
        return []

    def read(self, value: dict[str, Any], kind: str) -> ValidDeclaration | list[InputError]:
        """Parsed JSON as a typed declaration, or all of its errors at once."""
        declaration = validate(value, kind)
        errors = declaration if isinstance(declaration, list) else []
        if self.house_schema:
            errors += self.house_schema.errors(value)
        try:
            pack = self._pack(kind, category if isinstance(category := value.get("category"), str) else None)
        except InputError as error:
            pack = None
            errors.append(error)
        features: dict[str, object] = {}
        if isinstance(given := value.get("features") or {}, dict) and load_kind(kind).has_categories:
            features, wrong = read_features(given, pack.features if pack else self._likeliest(given))
            errors += wrong
        if errors or pack is None or isinstance(declaration, list):
            return errors
        return ValidDeclaration(declaration, pack, features)

    def _likeliest(self, given: dict[str, object]) -> Mapping[str, Feature]:
        """With no category to go by, features are held to the one that they fit best, so all slips show at once."""
        known = (pack.features for pack in self.rulebook.every_pack() if pack.features)
        return min(known, key=lambda features: len(read_features(given, features)[1]))

    def _pack(self, kind: str, category: str | None) -> Pack | None:
        """None if the category is missing, which validation has reported."""
        edition = self.options.edition
        if not load_kind(kind).has_categories:
            return self.rulebook.pack(kind, edition)
        if category is None:
            return None
        if category not in self.rulebook.names or category in KINDS:
            hint = suggestion(category, (name for name in self.rulebook.names if name not in KINDS))
            cause = Text(
                "unknown category {name}; {hint}", "区分 {name} はありません。{hint}", name=quoted(category), hint=hint
            )
            raise InputError(cause, "/category")
        pack = self.rulebook.pack(category, edition)
        if pack is None:
            cause = Text(
                "the {edition} edition has no rules for {name}; choose the other with --edition",
                "{edition} 版には {name} の条件がありません。--edition で別の版を指定してください",
                edition=edition,
                name=quoted(category),
            )
            raise InputError(cause, "/category")
        return pack
