"""Chooses the correction files for a sweep. No file states this, so only a safe and unambiguous choice is made."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from compliance.errors import InputError
from compliance.readers.corrections import CorrectionTable, read_correction
from compliance.readers.corrections.stated import Meaning, RawTable
from compliance.readers.files import FileCache
from compliance.run.draft.inventory import CorrectionFile, SweepFile
from compliance.run.draft.names import State


class Candidate(NamedTuple):
    """A table that needs no keys and can only raise a level."""

    file: CorrectionFile
    table: CorrectionTable


def load_candidates(files: Sequence[CorrectionFile], file_cache: FileCache) -> list[Candidate]:
    found = []
    for file in files:
        with suppress(InputError):  # it is then listed as unplaced
            table, _ = file_cache.get(file.path, read_correction)
            if table.question or any(map(_may_be_a_gain, file.tables)):
                continue
            if table.antenna_factor or table.decibels.min() >= 0:
                found.append(Candidate(file, table))
    return found


def _may_be_a_gain(table: RawTable) -> bool:
    """A positive S21 is an amplifier's, or a loss without its sign."""
    return table.meaning is Meaning.TRANSMISSION and table.negative_line is None


def choose_corrections(sweep: SweepFile, labels: dict[str, str], candidates: Sequence[Candidate]) -> list[Candidate]:
    """The one loss, and for a voltage the one antenna factor, that fit. None if the instrument corrected it."""
    if is_corrected(sweep):
        return []
    # The attenuator that guards the analyser from a carrier is taken out for the receiver.
    other_state = State.TRANSMITTING if sweep.state is State.RECEIVING else State.RECEIVING
    fitting = [
        candidate
        for candidate in candidates
        if candidate.table.frequencies[0] <= sweep.span[0] and sweep.span[1] <= candidate.table.frequencies[-1]
        if candidate.file.hints.labels.items() <= labels.items()
        if candidate.table.antenna_factor or candidate.file.hints.state is not other_state
    ]
    losses = [candidate for candidate in fitting if not candidate.table.antenna_factor]
    factors = [candidate for candidate in fitting if candidate.table.antenna_factor and is_voltage(sweep)]
    return [each[0] for each in (factors, losses) if len(each) == 1]


def is_corrected(sweep: SweepFile) -> bool:
    return any(trace.transducer or trace.level_offset or trace.unit == "dBuV/m" for trace in sweep.traces)


def is_voltage(sweep: SweepFile) -> bool:
    return all(trace.unit == "dBuV" for trace in sweep.traces)
