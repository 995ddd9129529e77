"""The surveys of a declaration's transmit sweeps, each made when it is first asked for."""

from collections.abc import Iterator
from contextlib import suppress

from compliance.errors import InputError
from compliance.evidence.measurements import Measurements
from compliance.evidence.survey import Survey


def surveys(measurements: Measurements, section: str) -> list[Survey]:
    state, entries, is_list = measurements.sections[section]
    equipment = measurements.equipment
    if state != "transmitting" or not equipment.carriers or not any(entry.file for entry in entries or ()):
        return []
    if (key := (section, *equipment.carriers)) not in measurements.memo:
        from compliance.evidence.carrier_search import surveys_of  # brings numpy

        measurements.memo[key] = list(surveys_of(measurements.records(section), equipment, not is_list))
    found: list[Survey] = measurements.memo[key]
    return found


def all_surveys(measurements: Measurements) -> Iterator[Survey]:
    """Of the sections that can be read. The rule that judges a broken one is the one to report it."""
    for section in measurements.sections if measurements.has_files else ():
        with suppress(InputError):
            yield from surveys(measurements, section)
