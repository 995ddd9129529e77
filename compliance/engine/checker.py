"""One declaration, from bytes to its report."""

from functools import lru_cache, partial
from typing import Any

from compliance import caps
from compliance.base.facts import Context, Progress
from compliance.base.fields import Declaration
from compliance.engine.filing import copy_filing, find_backticked
from compliance.engine.judge import Verdict
from compliance.engine.options import Options
from compliance.engine.parts import Part, PartReader, Parts
from compliance.engine.report import DeclarationReport, Digest, ModeReport, Problem, Unchecked, worst
from compliance.engine.results import Locate, ResultBuilder
from compliance.engine.rulebook import Rulebook
from compliance.engine.validation import kind_of
from compliance.engine.verdicts import verdicts_on
from compliance.engine.waivers import apply_waivers
from compliance.errors import InputError, SetupError, UnknownKeyError
from compliance.readers.decoding import decode
from compliance.readers.files import FileCache, Files, digest, printable_path
from compliance.readers.json_document import Document
from compliance.readers.sniffing import looks_like_declaration
from compliance.text import Text

_OUT_OF_MEMORY = Text(
    "there was not enough memory to check this; close other programs, or use fewer --jobs or smaller files",
    "メモリが不足しました。他のプログラムを終了するか、--jobs を減らすか、ファイルを小さくしてください",
)
_MORE_ERRORS = Text("there are more errors; mend these first", "ほかにもエラーがあります。先に上記を修正してください")


# One object for all declarations, which a worker then sends once for each chunk.
_unchecked = lru_cache(maxsize=1024)(Unchecked)


def _nowhere(_: str) -> tuple[None, None]:
    return None, None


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

    def files(self, folder: str, within: str | None = None) -> Files:
        """What a declaration in `folder` may read. `within` confines it to another folder than its own."""
        own = folder if self.options.confine else None
        return Files(folder, self.file_cache, self.options.evidence_root, within or own)

    def check_bytes(
        self, name: str, data: bytes, folder: str, positions: bool = True, within: str | None = None
    ) -> DeclarationReport:
        report = DeclarationReport(printable_path(name), sha256=digest(data))
        files = self.files(folder, within)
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
        report.evidence = [
            Digest(file, sha256, file in files.outside) for file, sha256 in sorted(files.digests.items())
        ]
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

    def read(self, value: dict[str, Any], files: Files) -> Parts | list[InputError]:
        """Parsed JSON as the typed parts to judge, or all of its errors at once."""
        new_context = partial(Context, files, self.options.drawings, progress=self.progress)
        return PartReader(self.rulebook, self.options.edition).read(value, kind_of(value), new_context)

    def _check(self, document: Document, report: DeclarationReport, files: Files, locate: Locate) -> list[InputError]:
        value = document.value
        report.kind = kind_of(value)
        report.name, report.category = (
            v if isinstance(v := value.get(key), str) else None for key in ("name", "category")
        )
        read = self.read(value, files)
        errors = read if isinstance(read, list) else []
        if self.house_schema:
            errors += self.house_schema.errors(value)
            report.packs = list(self.house_schema.digests.values())
        if errors or isinstance(read, list):
            return errors
        self._add_particulars(read, report)
        judged = []
        for part in read.parts:
            verdicts, wrong = verdicts_on(part, self.options)
            judged.append((part, verdicts))
            errors += map(part.placed, wrong)
        if not errors:
            self._add_results(read.whole, judged, report, locate)
        return errors

    def _add_particulars(self, read: Parts, report: DeclarationReport) -> None:
        language, packs = self.options.language, {part.pack.name: part.pack for part in read.parts}.values()
        report.packs = [*report.packs, *(digest for pack in packs for digest in pack.digests)]
        unchecked = [
            (getattr(each.title, language), each.source)
            for part in read.parts
            for each in part.pack.unchecked
            if not (each.without and getattr(part.declaration, each.without, None))
        ]
        unchecked += [(title.render(language), source.render(language)) for title, source in read.unchecked]
        report.unchecked = [_unchecked(*each) for each in dict.fromkeys(unchecked)]
        report.filing = copy_filing(read.whole.filing) if read.whole.filing else None

    def _add_results(
        self, whole: Declaration, judged: list[tuple[Part, list[Verdict]]], report: DeclarationReport, locate: Locate
    ) -> None:
        options = self.options
        report.status = worst(verdict.status for _, verdicts in judged for verdict in verdicts)
        for part, verdicts in judged:
            builder = ResultBuilder(part, options.language, locate, options.findings_only and not whole.waivers)
            builder.write(verdicts, report)
            description = None
            if options.drawings:
                from compliance.kinds.description import describe

                description = describe(part.value, part.declaration, part.context, part.pack.features)
            if part.mode:
                from compliance.kinds.product.rating import rating_of

                status = worst(verdict.status for verdict in verdicts)
                rating = rating_of(part.value, part.declaration, part.pack.title)
                report.modes.append(ModeReport(part.mode, part.pack.name, status, description, rating))
            else:
                report.description = description
        if whole.waivers:
            modes = {part.mode: part.context.mode for part, _ in judged}
            report.waivers = apply_waivers(whole.waivers, report.results, modes, options, locate)
