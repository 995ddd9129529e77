"""What a report carries over from a declaration without judging it."""

from datetime import date

from compliance.base import fields
from compliance.engine.report import Filing, Instrument


def _day(day: date | None) -> str | None:
    return day.isoformat() if day else None


def filed(filing: fields.Filing) -> Filing:
    instruments = [
        Instrument(each.name, each.model, each.serial_number, _day(each.calibration_date), _day(each.calibration_due))
        for each in filing.instruments or ()
    ]
    days = [day.isoformat() for day in filing.test_date or ()]
    who_and_what = filing.applicant, filing.maker, filing.model, filing.serial_number, filing.laboratory
    return Filing(*who_and_what, days, filing.conditions, instruments)


def backticked(document: object) -> list[str]:
    """The keys and strings that hold a backtick."""
    found, pending = [], [document]
    while pending:
        value = pending.pop()
        if isinstance(value, dict):
            pending += [*value, *value.values()]
        elif isinstance(value, list):
            pending += value
        elif isinstance(value, str) and "`" in value:
            found.append(value)
    return found
