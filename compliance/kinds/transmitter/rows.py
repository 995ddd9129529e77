"""Each channel at each supply voltage, and which of them must be measured.

Every object of `channels` is a row. So is every other frequency of a plan, and the lowest and the highest channel at
each voltage that `supply` needs. Only those two channels need measurements.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from compliance.base.doubts import Doubt
from compliance.base.facts import Context, Fact, need, not_declared, numbered
from compliance.evidence.supply import conditions_in_words
from compliance.kinds.transmitter.model import Channel, Transmitter
from compliance.text import Subject, Text, joined

_CHANNEL = Text("channel", "チャネル")


class ChannelRow(NamedTuple):
    """`channel` has only a frequency unless the row `is_written`, as an object or in a table."""

    channel: Channel
    item: int  # the index in `channels` of what declares it
    number: int
    voltage: float | None  # that it counts for; None without `supply`
    subject: Subject
    is_written: bool
    is_typed: bool  # its pointer is sure to name an object of the JSON file

    def pointer(self, key: str) -> str:
        return f"/channels/{self.item}/{key}" if self.is_written else f"/channels/{self.item}"

    def request(self, key: str) -> list[Doubt]:
        if self.is_typed:
            return not_declared(self.pointer(key))
        return [Doubt("not-declared", self.pointer(key), {"field": key, "channel": self.subject}, "of_a_channel")]

    def missing(self, key: str) -> Fact:
        return Fact(None, self.pointer(key), self.subject, doubts=self.request(key))

    def assumed(self) -> "ChannelRow":
        """The row, for a value that it takes from another."""
        own = self.subject
        subject = Subject(own, own.key, own.part, None, own.channel, own.voltage, own.former, is_assumed=True)
        return self._replace(subject=subject)


class ChannelRows:
    def __init__(self, transmitter: Transmitter) -> None:
        self._supply = supply = transmitter.supply
        # A table gives one channel's measurements in as many rows as it likes. Typed objects are a channel each.
        self.has_tables = bool(transmitter.results)
        self.frequencies = transmitter.frequencies
        self.outer = list(dict.fromkeys(self.frequencies[:1] + self.frequencies[-1:]))
        self.voltages: tuple[float | None, ...] = supply.voltages if supply else (None,)
        self.all: list[ChannelRow] = []
        self.at: dict[tuple[float, float | None], list[ChannelRow]] = defaultdict(list)
        self.written = {index: self._add(channel, index, True) for index, channel in transmitter.channel_objects}
        measured = {row.channel.frequency for row in self.all}
        items = reversed(list(enumerate(transmitter.channels or ())))
        for frequency, index in sorted({each: index for index, item in items for each in item.frequencies}.items()):
            for voltage in self.voltages if frequency in self.outer else self.voltages[: frequency not in measured]:
                if (frequency, voltage) not in self.at:
                    self._add(Channel.model_construct(frequency=frequency, voltage=voltage), index, False)

    def _add(self, channel: Channel, index: int, is_written: bool) -> ChannelRow:
        voltage, number = self._supply.counted_as(channel.voltage) if self._supply else None, len(self.all)
        keeps_key = is_written and channel.voltage is None
        subject = _subject(
            channel.frequency, voltage or channel.voltage, number, index if is_written else None, keeps_key
        )
        row = ChannelRow(channel, index, number, voltage, subject, is_written, is_written and not self.has_tables)
        self.all.append(row)
        self.at[channel.frequency, voltage].append(row)
        return row

    @property
    def middle(self) -> float | None:
        """The channel to test between the outer two: one that has measurements, or else the most central."""
        measured = [row.channel.frequency for row in self.written.values() if len(row.channel.model_fields_set) > 1]
        inner = sorted(set(measured) - set(self.outer)) or self.frequencies[1:-1]
        return min(inner, key=lambda each: abs(2 * each - sum(self.outer)), default=None)

    def lacking(self, has: Callable[[Channel], object], any_will_do: bool = False) -> Iterator[ChannelRow]:
        """The rows that need a measurement and do not have it. With `any_will_do`, a frequency needs it only once."""
        for rows in (self.at[frequency, voltage] for frequency in self.outer for voltage in self.voltages):
            without = [row for row in rows if not has(row.channel)]
            measured_at = {row.channel.voltage for row in rows if has(row.channel)}
            if any_will_do or self.has_tables:
                yield from () if measured_at else without[:1]
            else:
                yield from (row for row in without if measured_at <= {row.channel.voltage})


@lru_cache(maxsize=1024)
def _subject(frequency: float, voltage: float | None, number: int, index: int | None, keeps_key: bool) -> Subject:
    """People see the frequency. Stored keys and waivers name an object by its place in the list."""
    words = joined(conditions_in_words(frequency, voltage))
    former = None if index is None else numbered(_CHANNEL, index)
    key = former.key if former and keeps_key else str(words)
    return Subject(words, key, ("channel", number), channel=frequency, voltage=voltage, former=former)


def rows_of(transmitter: Transmitter, context: Context) -> ChannelRows:
    if ChannelRows not in context.memo:
        context.memo[ChannelRows] = ChannelRows(transmitter)
    rows: ChannelRows = context.memo[ChannelRows]
    return rows


def declared_rows(transmitter: Transmitter, context: Context) -> ChannelRows:
    need(transmitter.channels, "/channels")
    return rows_of(transmitter, context)
