"""Waivers change the exit code, and nothing else."""

from collections.abc import Sequence
from datetime import date

from compliance.base import fields
from compliance.engine.judge import Locate
from compliance.engine.report import Result, Waiver


def apply_waivers(
    declared: Sequence[fields.Waiver], results: Sequence[Result], today: date | None, locate: Locate
) -> list[Waiver]:
    """Attach each waiver in force to its findings. With no `today`, all are ignored."""
    waivers = []
    for index, each in enumerate(declared):
        pointer = f"/waivers/{index}"
        waiver = Waiver(each.rule, each.reason, each.expires.isoformat(), "unused", pointer, *locate(pointer))
        if today is None:
            waiver.state = "ignored"
        elif each.expires < today:
            waiver.state = "expired"
        else:
            for result in results:
                if result.rule == each.rule and result.is_finding and result.waiver is None:
                    result.waiver, waiver.state = waiver, "applied"
        waivers.append(waiver)
    return waivers
