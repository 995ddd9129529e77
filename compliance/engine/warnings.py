"""The warnings of a declaration: each once, however many results it bears on."""

from collections.abc import Iterable
from typing import NamedTuple

from compliance.engine.report import Doubt, Result


class Warned(NamedTuple):
    doubt: Doubt
    results: list[Result]


def warnings_of(results: Iterable[Result]) -> list[Warned]:
    """A warning that is answered for only some rules comes twice: open, and answered."""
    found: dict[tuple[str, str, str, str | None], Warned] = {}
    for result in results:
        for doubt in result.doubts:
            if not doubt.blocks:
                key = doubt.code, doubt.pointer, doubt.message, doubt.answer
                found.setdefault(key, Warned(doubt, [])).results.append(result)
    return list(found.values())


def awaits_answer(result: Result) -> bool:
    """Whether only a strict run's refusal of a warning keeps the result from passing."""
    return result.status == "incomplete" and bool(result.doubts) and not any(d.blocks for d in result.doubts)
