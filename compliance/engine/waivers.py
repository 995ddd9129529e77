"""Waivers change the exit code, and nothing else."""

from collections.abc import Mapping, Sequence
from typing import Literal

from compliance.base import fields
from compliance.base.parts import ModeNames
from compliance.engine.options import Options
from compliance.engine.report import Result, Waiver
from compliance.engine.results import Locate
from compliance.engine.warnings import awaits_answer
from compliance.text import LANGUAGES, Subject, folded


def apply_waivers(
    declared: Sequence[fields.Waiver],
    results: Sequence[Result],
    modes: Mapping[str | None, ModeNames | None],
    options: Options,
    locate: Locate,
) -> list[Waiver]:
    """Attach each waiver in force to its findings. `modes` has the names of each result's mode."""
    waivers = []
    refusals = []
    for index, each in enumerate(declared):
        pointer = f"/waivers/{index}"
        line, column = locate(pointer)
        waiver = Waiver(
            rule=each.rule,
            reason=each.reason,
            expires=each.expires.isoformat(),
            state="unused",
            pointer=pointer,
            line=line,
            column=column,
            status=each.status,
            subject=each.subject,
            mode=each.mode,
        )
        if not options.waivers:
            waiver.state = "ignored"
        elif each.expires < options.today:
            waiver.state = "expired"
        else:
            for result in (r for r in results if r.waiver is None and _matches(each, r, modes[r.mode])):
                if refused := _why_refused(each, result, options.strict):
                    refusals.append((waiver, result, refused))
                else:
                    result.waiver, waiver.state = waiver, "applied"
        waivers.append(waiver)
    for waiver, result, refused in refusals:
        if result.waiver is None and waiver.refused != "fail":  # a later waiver may have forgiven it
            waiver.refused = refused
    return waivers


def _matches(waiver: fields.Waiver, result: Result, mode: ModeNames | None) -> bool:
    if result.rule != waiver.rule or not result.is_finding or waiver.status not in (None, result.status):
        return False
    if waiver.mode and not (mode and mode.is_called(waiver.mode)):
        return False
    if waiver.subject is None:
        return True
    # A subject may be written in either language, whatever the report's is.
    words = [result.about, result.about.former if isinstance(result.about, Subject) else None]
    names = [result.key, *(each.render(language) for each in words if each for language in LANGUAGES)]
    if mode:  # with or without the mode in front
        names += [result.key.removeprefix(f"{mode.own}: "), *(f"{mode.own}: {name}" for name in names)]
    return folded(waiver.subject) in map(folded, names)


def _why_refused(waiver: fields.Waiver, result: Result, strict: bool) -> Literal["fail", "warning"] | None:
    if awaits_answer(result):
        return "warning"
    return "fail" if strict and result.status == "fail" and waiver.status != "fail" else None
