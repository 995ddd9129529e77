"""The modes, channels and voltages at which a section was measured, or must be. Each setup is judged alone.

A record that names no mode or no channel belongs to every one. A record that names no voltage counts for the rated.
The lowest and the highest channel need the whole mask covered, at each voltage that `supply` needs. Any other setup is
a spot check, which is judged as far as it was measured.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from compliance.evidence.measurements import Equipment, Record

Pair = tuple[str | None, float | None]  # a mode and a channel

_EVERY_VOLTAGE = 0.0  # an omission rests on the design, whatever the supply


class Setup(NamedTuple):
    mode: str | None = None
    channel: float | None = None
    voltage: float | None = None


# A setup with the indices of its records; and for a spot check, of those that say how far it goes.
Selected = tuple[Setup, list[int], list[int] | None]


def setups_of(records: Sequence[Record], equipment: Equipment) -> tuple[int, Iterable[Selected]]:
    """Their number comes first, so that too many can be refused before they are listed."""
    if equipment.supply or any(record.channel or record.entry.mode or record.entry.voltage for record in records):
        setups = _Setups(records, equipment)
        return setups.count, setups
    return 1, [(Setup(), list(range(len(records))), None)]


class _Setups:
    def __init__(self, records: Sequence[Record], equipment: Equipment) -> None:
        self._records = records
        self._declared = [carrier.frequency for carrier in equipment.carriers]
        self._needed = _needed_voltages(records, equipment)
        self._indices: dict[Setup, list[int]] = defaultdict(list)
        named: dict[float | None, set[Pair]] = defaultdict(set)
        for index, record in enumerate(records):
            entry = record.entry
            voltage = equipment.counted_as(entry.voltage) or self._needed[0]
            named[voltage].add((entry.mode, record.channel))
            voltage = _EVERY_VOLTAGE if entry.omitted and entry.voltage is None else voltage
            self._indices[Setup(entry.mode, record.channel, voltage)].append(index)
        self._pairs = self._pairs_to_judge({pair for pairs in named.values() for pair in pairs})
        channels = [channel for _, channel in self._pairs if channel]
        self._outer = (min(channels), max(channels)) if channels else ()
        self._by_voltage = {voltage: self._pairs_at(voltage, named.get(voltage)) for voltage in (*self._needed, *named)}
        self.count = sum(map(len, self._by_voltage.values()))

    def __iter__(self) -> Iterator[Selected]:
        setups = (Setup(*pair, voltage) for voltage, pairs in self._by_voltage.items() for pair in pairs)
        for setup in sorted(setups, key=lambda each: (each.mode or "", each.channel or 0, each.voltage or 0)):
            labels = product({None, setup.mode}, {None, setup.channel}, (_EVERY_VOLTAGE, setup.voltage))
            own = sorted(index for each in labels for index in self._indices.get(Setup(*each), ()))
            if setup.voltage not in self._needed:
                yield setup, own, own
            elif not self._is_inner(setup.mode, setup.channel):
                yield setup, own, None
            elif (spots := [i for i in own if self._records[i].channel]) or setup.voltage == self._needed[0]:
                yield setup, own, spots

    def _pairs_at(self, voltage: float | None, named: set[Pair] | None) -> Collection[Pair]:
        if voltage not in self._needed:
            return _completed(named or set(), {channel for _, channel in named or () if channel})
        if named is None and not any(mode for mode, _ in self._pairs):
            return [(None, None)]  # with nothing at this voltage, one result says so for all channels
        return self._pairs

    def _pairs_to_judge(self, named: set[Pair]) -> set[Pair]:
        """Once any entry names its channel, the lowest and the highest channel need evidence too."""
        channels = {channel for _, channel in named if channel}
        if channels and self._declared:
            channels |= {min(self._declared), max(self._declared)}
        return _completed(named, channels)

    def _is_inner(self, mode: str | None, channel: float | None) -> bool:
        """Only the lowest and the highest channel need full coverage, but each mode needs it somewhere."""
        if not channel or channel in self._outer:
            return False
        return mode is None or any((mode, edge) in self._pairs for edge in self._outer)


def _needed_voltages(records: Sequence[Record], equipment: Equipment) -> Sequence[float | None]:
    """The rated first. Without `supply`, the voltage of most records is taken for it."""
    if equipment.supply:
        return equipment.supply.voltages
    counts = Counter(record.entry.voltage for record in records if not record.entry.omitted)
    return [max(counts, key=counts.__getitem__, default=None)]


def _completed(named: set[Pair], channels: set[float]) -> set[Pair]:
    """The pairs that entries name, then the modes and the channels that no such pair has."""
    pairs: set[Pair] = {(mode, channel) for mode, channel in named if mode and channel}
    for mode in {mode for mode, _ in named if mode} - {mode for mode, _ in pairs}:
        pairs.update([(mode, channel) for channel in channels] or [(mode, None)])
    pairs.update([(None, channel) for channel in channels - {channel for _, channel in pairs}])
    return pairs or {(None, None)}
