"""What `compliance trace` says of one file, whether it holds traces or corrections."""

from compliance import caps
from compliance.errors import InputError, SetupError
from compliance.readers.corrections import detect_corrections
from compliance.readers.files import read_bytes
from compliance.readers.instruments import read_traces
from compliance.readers.trace import HERTZ
from compliance.reports import corrections, traces
from compliance.reports.style import Style


def inspect_file(file: str, as_json: bool, frequency_unit: str | None, style: Style) -> str:
    try:
        data = read_bytes(file, caps.EVIDENCE_BYTES)
        if tables := detect_corrections(data):
            return (corrections.as_json if as_json else corrections.as_text)(tables, frequency_unit, style)
        found = read_traces(data)
    except InputError as error:
        raise SetupError(style.say(error.within(file).text)) from None
    unit = HERTZ[frequency_unit.lower()] if frequency_unit else None
    return traces.as_json(found, unit) if as_json else traces.as_text(found, unit, style)
