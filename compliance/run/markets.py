"""`compliance markets`, from a file to its screening."""

import os
from contextlib import suppress
from pathlib import Path

from compliance.base.facts import Question
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.validation import kind_of
from compliance.errors import InputError
from compliance.kinds.markets.equipment import equipment_of
from compliance.kinds.markets.regions import regions
from compliance.kinds.markets.screening import screen
from compliance.kinds.transmitter.model import Terms, Transmitter
from compliance.readers.decoding import decode
from compliance.readers.files import read_declaration
from compliance.readers.json_document import Document
from compliance.reports import markets
from compliance.reports.style import Style
from compliance.run.output import print_errors, terminal_width, to_stdout
from compliance.text import Language, Text, quoted


def run_markets(file: str, as_json: bool, language: Language, evidence_root: Path | None, confine: bool) -> int:
    checker, folder = (
        Checker(Options(language=language, evidence_root=evidence_root, confine=confine)),
        os.path.dirname(file),
    )
    try:
        data = read_declaration(file, confine)
        _refuse_other_categories(data, [name for name in checker.rulebook.names if name.startswith("60ghz-")])
    except InputError as error:
        print_errors(checker.refused(file, error))
        return 2
    report = checker.check_bytes(file, data, folder)  # validates the declaration and its evidence
    if report.errors:
        print_errors(report)
        return 2

    read = checker.read(Document(decode(data)).value, checker.files(folder))
    assert not isinstance(read, list)
    (part,) = read.parts
    transmitter, pack = part.declaration, part.pack
    assert isinstance(transmitter, Transmitter)
    assert isinstance(pack.terms, Terms)
    equipment = equipment_of(transmitter, Question(part.context, pack.terms))
    screened = {key: screen(equipment, region) for key, region in regions().items()}
    found = markets.Markets(report.file, transmitter.name, transmitter.category, equipment.notes, screened)
    text = (markets.as_json if as_json else markets.as_text)(found, Style(language, width=terminal_width()))
    to_stdout([text.encode(errors="backslashreplace")], for_people=not as_json)
    return 0


def _refuse_other_categories(data: bytes, categories: list[str]) -> None:
    """Refuse other categories before the check, which can be slow. A file too broken to tell is left to it."""
    what = None
    with suppress(InputError):
        value = Document(decode(data)).value
        what = value.get("category") if (kind := kind_of(value)) == "transmitter" else kind
    if isinstance(what, str) and what not in categories:
        raise InputError(
            Text(
                "only 60 GHz transmitters ({categories}) are screened, and this is {what}",
                "比較できるのは 60GHz 帯の送信装置({categories})のみです。この申告書は {what} です",
                categories=", ".join(categories),
                what=quoted(what),
            )
        )
