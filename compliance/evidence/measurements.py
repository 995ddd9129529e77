"""All of a declaration's measurements, each with its state, channel, port, plane and settings."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from compliance import caps
from compliance.base import thresholds
from compliance.base.facts import between, hertz
from compliance.errors import InputError
from compliance.evidence.bounds.measurements import Labels
from compliance.evidence.bounds.ranges import Range
from compliance.evidence.corrections import Correction, read_corrections
from compliance.evidence.entries import Entry, Plane
from compliance.evidence.supply import Supply
from compliance.quantities import Quantity
from compliance.readers.files import Files
from compliance.text import Text, joined, verbatim

if TYPE_CHECKING:
    from compliance.evidence.traces import ResolvedTrace

State = Literal["transmitting", "receiving"]
IN_BAND = "/in_band_emissions"


class Carrier(NamedTuple):
    """A declared channel. `width` is None while it is not known."""

    frequency: float
    width: float | None
    edges: Range | None = None  # where they were measured
    part: int | None = None  # its number for a rule that is applied to each channel, if it has just one

    @property
    def band(self) -> Range:
        half = self.width / 2 if self.width else thresholds.AIMED_SHARE * self.frequency
        return self.edges or (self.frequency - half, self.frequency + half)


class Equipment(NamedTuple):
    """What judging emissions needs to know of their source."""

    gains: Sequence[float] = ()
    carriers: Sequence[Carrier] = ()
    aperture: float | None = None
    ports: int | None = None  # None if they are not counted
    duty: float | None = None
    density: float | None = None  # the least mean density at the ports that the measured power implies, in dBm/MHz
    plane: Plane = "port"  # where the power was measured
    supply: Supply | None = None
    middle: float | None = None  # the channel to test between the lowest and the highest
    hops: bool = False
    weakest: Quantity | None = None  # the least power measured on one port and channel, in total or per MHz

    def width_of(self, channel: float) -> float | None:
        return next((each.width for each in self.carriers if each.frequency == channel), None)

    def counted_as(self, voltage: float | None) -> float | None:
        return self.supply.counted_as(voltage) if self.supply else voltage


class Section(NamedTuple):
    """A list of entries, or the one of a channel's `spectrum`. `entries` is None if it is not declared."""

    state: State
    entries: Sequence[Entry] | None
    is_list: bool = True


@dataclass(slots=True, eq=False)
class Record:
    """An entry, or one trace of it. `detector` is the one that it reads as; None if that bounds nothing."""

    entry: Entry
    section: str
    pointer: str
    state: State
    band: Range
    correction: Correction
    channel: float | None
    detector: str | None = None
    rbw: float = 0.0
    unit: str = ""
    trace: "ResolvedTrace | None" = None

    @property
    def name(self) -> Text:
        """What people call it: a trace by its file, and the rest by where they are."""
        entry = self.entry
        if self.trace:
            name = verbatim(self.trace.name)
        elif entry.omitted:
            name = Text("the omission of {range}", "{range} の省略", range=between(*self.band))
        elif entry.band:
            name = _reading_for(*self.band)
        else:
            name = Text("the reading at {f}", "{f} の測定値", f=hertz(entry.frequency or 0.0))
        return Text("{name} (port {port})", "{name}(端子 {port})", name=name, port=entry.port) if entry.port else name

    @property
    def is_field(self) -> bool:
        return self.unit == "dBuV/m" or self.correction.antenna_factor or self.entry.distance is not None

    @property
    def is_radiated(self) -> bool:
        return self.entry.plane in ("eirp", "erp") or self.is_field

    @property
    def labels(self) -> Labels:
        """Its mode, channel and port. Only a record with the same labels can lower its upper bound."""
        entry = self.entry
        if not (entry.mode or self.channel or entry.port):
            return frozenset()
        named = (("mode", entry.mode), ("channel", self.channel), ("port", entry.port))
        return frozenset(label for label in named if label[1])


@lru_cache(maxsize=256)
def _reading_for(low: float, high: float) -> Text:
    """In finished words, since the declarations of a batch have the same few bands."""
    return joined([Text("the reading for {range}", "{range} の測定値", range=between(low, high))])


class Measurements:
    """Each section is read when it is first asked for, and then kept."""

    def __init__(self, sections: Mapping[str, Section], equipment: Equipment, files: Files) -> None:
        self.sections = sections
        self.equipment = equipment
        self.has_files = any(entry.file for section in sections.values() for entry in section.entries or ())
        self.has_corrections = any(entry.correction for section in sections.values() for entry in section.entries or ())
        self.memo: dict[object, Any] = {}  # what was found in the records; copies share it
        self._files = files
        self._records: dict[str, list[Record]] = {}
        self._frequencies = {carrier.frequency for carrier in equipment.carriers}

    def with_carriers(self, carriers: Sequence[Carrier]) -> "Measurements":
        """A copy with other carriers, which shares the records that have been read."""
        measurements = copy(self)
        measurements.equipment = self.equipment._replace(carriers=carriers)
        return measurements

    def records(self, section: str) -> list[Record]:
        """Raises `InputError` if they cannot be read."""
        if section not in self._records:
            self._records[section] = self._read(section)
        return self._records[section]

    def everything(self, state: State | None = None, but: str = "") -> Iterator[Record]:
        """The records that can be read. The rule that judges a broken section is the one to report it."""
        for name, section in self.sections.items():
            if section.entries and name != but and state in (None, section.state):
                with suppress(InputError):
                    yield from self.records(name)

    def is_repeat(self, record: Record, section: str | None = None) -> bool:
        """Whether its trace is in that section too or, for a `spectrum`, in any list, whose entry has more keys."""
        if record.trace is None:
            return False
        is_list = self.sections[record.section].is_list
        return any(
            other.trace
            and other.trace.identity == record.trace.identity
            and (other.section == section or (not is_list and self.sections[other.section].is_list))
            for other in self.everything(but=record.section)
        )

    def _read(self, name: str) -> list[Record]:
        state, entries, is_list = self.sections[name]
        records: list[Record] = []
        for index, entry in enumerate(entries or ()):
            pointer = f"{name}/{index}" if is_list else name
            correction = read_corrections(entry, pointer, self._files, of_a_field=entry.distance is not None)
            channel = entry.channel and self._channel(entry.channel, pointer)
            if entry.file is None:
                records.append(Record(entry, name, pointer, state, (0.0, math.inf), correction, channel))
                _fill_in_typed(records[-1])
                continue
            from compliance.evidence.traces import resolve_traces

            for trace in resolve_traces(entry, entry.file, pointer, self._files):
                settings = trace.detector, trace.rbw, str(trace.raw.unit), trace
                side = trace.raw.polarisation
                own = entry.model_copy(update={"polarisation": side}) if side else entry
                records.append(Record(own, name, pointer, state, trace.band, correction, channel, *settings))
                if len(records) > caps.EVIDENCE_FILES:
                    cause = Text("more than {n} traces", "トレースが {n} 本を超えています", n=caps.EVIDENCE_FILES)
                    raise InputError(cause, name)
        return records

    def _channel(self, frequency: float, pointer: str) -> float:
        if frequency in self._frequencies:
            return frequency
        nearest = min(self._frequencies, key=lambda each: abs(each - frequency), default=frequency)
        if not math.isclose(nearest, frequency, rel_tol=thresholds.CARRIER_DRIFT):
            cause = Text(
                "no channel has this frequency; the nearest is {nearest}",
                "この周波数のチャネルはありません。最も近いのは {nearest} です",
                nearest=hertz(nearest),
            )
            raise InputError(cause, f"{pointer}/channel")
        return nearest


def _fill_in_typed(record: Record) -> None:
    entry = record.entry
    if entry.level:
        rbw = entry.level.bandwidth or entry.rbw
        if rbw is None or not math.isclose(rbw, entry.rbw or rbw):
            cause = Text(
                'a reading has one bandwidth, in its unit ("-41 dBm/MHz") or else in `rbw`',
                '測定値の帯域幅は、単位("-41 dBm/MHz")又は `rbw` のどちらか一方で指定してください',
            )
            raise InputError(cause, f"{record.pointer}/level")
        record.detector, record.rbw, record.unit = entry.detector or "rms", rbw, entry.level.dimension.unit
    if entry.band:
        record.band = entry.band[0], entry.band[1]
    elif entry.frequency:
        record.band = max(entry.frequency - record.rbw / 2, 0.0), entry.frequency + record.rbw / 2
