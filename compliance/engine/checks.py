"""Checks of a declaration as a whole, whatever its kind. Each warns on every pass."""

from collections.abc import Iterator
from typing import NamedTuple

from compliance.base.doubts import Checks, Doubt
from compliance.base.fields import Declaration
from compliance.engine.rulebook import Pack
from compliance.text import quoted


class Submission(NamedTuple):
    declaration: Declaration
    pack: Pack


checks = Checks[Submission]()


@checks.register
def example_values(submission: Submission) -> Iterator[Doubt]:
    if submission.declaration.example:
        yield Doubt("example-values", "/example")


@checks.register
def calibration_expired(submission: Submission) -> Iterator[Doubt]:
    if not (filing := submission.declaration.filing) or not filing.test_date:
        return
    day = filing.test_date[-1]
    for index, each in enumerate(filing.instruments or ()):
        pointer = f"/filing/instruments/{index}"
        values = {"name": quoted(each.name), "day": day, "due": each.calibration_due, "done": each.calibration_date}
        if each.calibration_due and each.calibration_due < day:
            yield Doubt("calibration-expired", f"{pointer}/calibration_due", values)
        elif each.calibration_date and each.calibration_date > day:
            yield Doubt("calibration-expired", f"{pointer}/calibration_date", values, wording="after_the_test")


@checks.register
def draft_unfinished(submission: Submission) -> Iterator[Doubt]:
    if isinstance(draft := (submission.declaration.metadata or {}).get("draft"), dict):
        for key in filter(draft.get, ("unplaced", "waiting", "spectra", "held_back")):
            yield Doubt("draft-unfinished", f"/metadata/draft/{key}", {"key": key})


@checks.register
def unused_input(submission: Submission) -> Iterator[Doubt]:
    declaration, pack = submission
    for section in pack.unread_sections:
        if getattr(declaration, section):
            yield Doubt("unused-input", f"/{section}", {"category": pack.name, "section": section})


@checks.register
def own_category(submission: Submission) -> Iterator[Doubt]:
    if submission.pack.stands_in:
        yield Doubt("own-category", "/category", {"category": submission.pack.name})
