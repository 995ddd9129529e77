"""What a report carries over from a declaration without judging it."""

from datetime import date

from compliance.base import fields
from compliance.engine.report import Filing, Instrument


def _day(day: date | None) -> str | None:
    return day.isoformat() if day else None


def copy_filing(filing: fields.Filing) -> Filing:
    instruments = [
        Instrument(
            name=each.name,
            model=each.model,
            serial_number=each.serial_number,
            calibration_date=_day(each.calibration_date),
            calibration_due=_day(each.calibration_due),
        )
        for each in filing.instruments or ()
    ]
    return Filing(
        applicant=filing.applicant,
        maker=filing.maker,
        model=filing.model,
        serial_number=filing.serial_number,
        laboratory=filing.laboratory,
        test_dates=[day.isoformat() for day in filing.test_date or ()],
        conditions=filing.conditions,
        instruments=instruments,
        report_number=filing.report_number,
        certificate_number=filing.certificate_number,
    )


def find_backticked(document: object) -> list[str]:
    """The keys and strings that hold a backtick, which the HTML report must not take for markup."""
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
