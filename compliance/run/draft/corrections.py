"""Which correction files go with a sweep. No file says, so only the safe and only choice is made."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from compliance.errors import InputError
from compliance.readers.corrections import CorrectionTable, read_correction
from compliance.readers.files import FileCache
from compliance.run.draft.names import State
from compliance.run.draft.survey import CorrectionFile, SweepFile


class Offer(NamedTuple):
    """A table that needs no keys and can only raise a level."""

    file: CorrectionFile
    table: CorrectionTable


def offers(files: Sequence[CorrectionFile], file_cache: FileCache) -> list[Offer]:
    found = []
    for file in files:
        with suppress(InputError):  # it is then listed as unplaced
            table, _ = file_cache.get(file.path, read_correction)
            if table.antenna_factor or table.decibels.min() >= 0:
                found.append(Offer(file, table))
    return found


def chosen_for(sweep: SweepFile, labels: dict[str, str], offered: Sequence[Offer]) -> list[Offer]:
    """The one loss, and for a voltage the one antenna factor, that fit. None if the instrument corrected it."""
    if is_corrected(sweep):
        return []
    # The attenuator that guards the analyser from a carrier is taken out for the receiver.
    other_state = State.TRANSMITTING if sweep.said.state is State.RECEIVING else State.RECEIVING
    fitting = [
        offer
        for offer in offered
        if offer.table.frequencies[0] <= sweep.span[0] and sweep.span[1] <= offer.table.frequencies[-1]
        if offer.file.said.labels.items() <= labels.items()
        if offer.table.antenna_factor or offer.file.said.state is not other_state
    ]
    losses = [offer for offer in fitting if not offer.table.antenna_factor]
    factors = [offer for offer in fitting if offer.table.antenna_factor and is_voltage(sweep)]
    return [each[0] for each in (factors, losses) if len(each) == 1]


def is_corrected(sweep: SweepFile) -> bool:
    return any(trace.transducer or trace.level_offset or trace.unit == "dBuV/m" for trace in sweep.traces)


def is_voltage(sweep: SweepFile) -> bool:
    return all(trace.unit == "dBuV" for trace in sweep.traces)
