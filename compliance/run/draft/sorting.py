"""Assigns each sweep to a section of the declaration, or to none.

A receiver's quiet sweep filed as the transmitter's would be a false pass, so the state must come from the file's name
or from a carrier in it. Otherwise transmitting is assumed, unless something speaks against it: of `a.csv` and `b.csv`
over the same range, either may be the receiver's, so neither is placed.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from compliance.base.facts import between, hertz
from compliance.evidence.results.labels import channel_named
from compliance.run.draft.choices import SPECTRUM
from compliance.run.draft.corrections import Candidate, choose_corrections, is_corrected, is_voltage
from compliance.run.draft.inventory import Inventory, Note, Remark, SweepFile
from compliance.run.draft.layout import RECEIVER, Layout
from compliance.run.draft.names import State
from compliance.text import Text

Entry = dict[str, Any]

_ASSUMED = Remark(
    Text(
        "taken as measured while transmitting, though no name says so",
        "名前に記載はありませんが、送信時の測定とみなしました",
    ),
    Text("move any receiver sweep to `receiver_emissions`", "受信時のものは `receiver_emissions` に移してください"),
)
_SILENT = Remark(
    Text("it crosses the band but shows no carrier", "帯域を含みますが搬送波がありません"),
    Text('if a filter took that out, add "notch": true', 'フィルターで除去した場合は "notch": true を追加してください'),
)
_UNATTACHED = Remark(
    Text(
        "a correction that lowers levels, needs keys, or is not the only one to fit a sweep",
        "補正ファイルですが、レベルを下げる、キーの指定が必要、又は対応する掃引を特定できないため適用していません",
    ),
    Text(
        'add it as "correction" to the entries measured through it',
        '該当する項目に "correction" として追加してください',
    ),
)
_UNCORRECTED = Remark(
    Text(
        "no correction was chosen for it, though other sweeps have one",
        "他の掃引と異なり、補正ファイルを特定できませんでした",
    ),
    Text('add its "correction" unless it needs none', '補正が必要な場合は "correction" を追加してください'),
)
_VOLTAGE = Remark(
    Text("its levels are voltages", "レベルが電圧です"),
    Text(
        'if an antenna received them, add its factor as "correction", and "distance"',
        'アンテナで受信した場合は、アンテナ係数("correction")と "distance" を追加してください',
    ),
)
_WAITING = Remark(
    Text("it cannot be judged without a key", "キーが不足しているため判定できません"),
    Text(
        "add that to its entry in `metadata.draft.waiting`, and move the entry up",
        "`metadata.draft.waiting` の項目に追加し、該当する欄に移してください",
    ),
)
_NO_CHANNEL = Remark(
    Text("its name does not give just one declared channel", "名前から申告済みのチャネルを 1 つに特定できません"),
    Text("name it by the channel's frequency", "チャネルの周波数を名前に付けてください"),
)
_BY_POSITION = Text(
    '"low", "mid" or "high" in its name is taken for its channel', "名前の low、mid 又は high をチャネルとみなしました"
)
_NO_RULE = Remark(Text("no limit of this category applies to it", "この区分には該当する許容値がありません"))
CHOSEN = Text("you chose its place", "指定された配置先です")
SETTINGS = {
    "rbw": Text("RBW", "RBW"),
    "detector": Text("detector", "検波方式"),
    "unit": Text("unit of level", "レベルの単位"),
    "distance": Text("distance", "測定距離"),
}


class Place(NamedTuple):
    """Where a file went, and why. `sections` may hold `SPECTRUM`; those of a table may be left to its rows."""

    file: str
    sections: Sequence[str]
    why: Text
    entry: Entry
    channel: float | None = None
    modes: Sequence[str] = ()


@dataclass
class Placement:
    sections: dict[str, list[Entry]] = field(default_factory=dict)
    channels: dict[float, Entry] = field(default_factory=dict)
    spectra: list[Entry] = field(default_factory=list)  # those that await a channel
    waiting: dict[str, list[Entry]] = field(default_factory=dict)  # by section, those that await a key
    assumed: list[Note] = field(default_factory=list)
    unplaced: list[Note] = field(default_factory=list)
    to_fill_in: list[Note] = field(default_factory=list)
    attached: set[str] = field(default_factory=set)  # the correction files in use
    places: list[Place] = field(default_factory=list)
    unstated: dict[str, set[str]] = field(default_factory=dict)  # by file, the settings that it does not state
    counts: dict[str, int] = field(default_factory=dict)  # of the files placed, by where they went


def _list_channel_words(sweep: SweepFile) -> list[str]:
    return [
        word for word in sweep.hints.labels.get("mode", "").split() if not word.startswith(("mcs", "mode", "モード"))
    ]


class Sorter:
    def __init__(
        self,
        inventory: Inventory,
        layout: Layout,
        candidates: list[Candidate],
        declared: Sequence[float],
        is_a_mode: bool = False,
    ) -> None:
        self._is_a_mode = is_a_mode
        self._declared = {float(round(frequency)) for frequency in declared}
        self._inventory, self._layout, self._candidates = inventory, layout, candidates
        self._signals = {sweep: layout.signal(sweep.traces) for sweep in inventory.sweeps}
        self._channels = {frequency for sweep in inventory.sweeps for frequency in self._find_channels(sweep)}
        self._channels |= self._declared
        self._uses = Counter(each for sweep in inventory.sweeps for each in {n.hertz for n in sweep.hints.numbers})
        self._labels = {sweep: self._build_labels(sweep) for sweep in inventory.sweeps}
        self._alike = Counter(
            self._similarity_key(sweep) for sweep in inventory.sweeps if sweep.hints.state is State.UNSTATED
        )
        self._names_transmitting = any(s.hints.state is State.TRANSMITTING for s in inventory.sweeps)
        self._uncorrected: list[str] = []
        self._refused: set[str] = set()  # by `check`, until a key is added
        self._placement = Placement(unplaced=list(inventory.unread))

    def sort(self) -> Placement:
        # A file that is called a spectrum has the first claim to its channel.
        for sweep in sorted(self._inventory.sweeps, key=lambda sweep: not sweep.hints.is_spectrum):
            if not self._inventory.is_left_out(sweep.name) and (
                why := self._explain_unclear_state(sweep)
                or self._explain_unclear_channel(sweep)
                or self._place_sweep(sweep)
            ):
                words = Text("{range}: {why}", "{range}: {why}", range=between(*sweep.span), why=why.words)
                self._placement.unplaced.append(Note(sweep.name, words, why.advice))
        unattached = (file.name for file in self._inventory.corrections if file.name not in self._placement.attached)
        self._placement.unplaced += [Note(name, *_UNATTACHED) for name in unattached]
        if self._placement.attached:
            self._placement.to_fill_in += [Note(name, *_UNCORRECTED) for name in self._uncorrected]
        self._set_aside_refused()
        found = self._placement
        found.counts = {section: len(entries) for section, entries in sorted(found.sections.items())}
        found.counts["spectrum"] = sum("spectrum" in channel for channel in found.channels.values())
        return found

    def _set_aside_refused(self) -> None:
        """Move entries that `check` would refuse to `waiting`, so that the rest can be checked, if there are any."""
        found = self._placement
        placed = [(section, entry) for section, entries in found.sections.items() for entry in entries]
        if all(entry["file"] in self._refused for _, entry in placed):
            return
        found.sections = {}
        for section, entry in placed:
            (found.waiting if entry["file"] in self._refused else found.sections).setdefault(section, []).append(entry)
        for channel in found.channels.values():
            if channel.get("spectrum", {}).get("file") in self._refused:
                found.waiting.setdefault("channels", []).append(dict(channel))
                del channel["spectrum"]
        names = dict.fromkeys(e.get("spectrum", e)["file"] for entries in found.waiting.values() for e in entries)
        found.unplaced += [Note(name, *_WAITING) for name in names]

    def _find_channels(self, sweep: SweepFile) -> Iterator[float]:
        """A figure in a name is a channel if it is called one, or if the file shows a signal centred on it."""
        signal = self._signals[sweep]
        for number in sweep.hints.numbers:
            is_shown = signal is not None and signal.is_centred_on(number.hertz)
            if self._layout.in_band(number.hertz) and (number.is_called_a_channel or is_shown):
                yield number.hertz

    def _find_named_channel(self, sweep: SweepFile) -> float | None:
        if sweep.choice.channel is not None:
            return float(round(sweep.choice.channel)) or None
        named = self._list_named_channels(sweep)
        return named.pop() if len(named) == 1 else self._find_channel_by_position(sweep)

    def _list_named_channels(self, sweep: SweepFile) -> set[float | None]:
        """By frequency, or by a word such as `ch13`. None stands for a word that means no declared channel."""
        by_frequency = {number.hertz for number in sweep.hints.numbers} & self._channels
        by_word = {channel_named(word, sorted(self._declared)) for word in _list_channel_words(sweep)}
        return by_frequency | (by_word - {None} if by_frequency else by_word)

    def _find_channel_by_position(self, sweep: SweepFile) -> float | None:
        """A receiver's "low" is more often the low range."""
        if self._list_named_channels(sweep) or sweep.state is State.RECEIVING or len(self._declared) < 2:
            return None
        return channel_named(sweep.hints.position, sorted(self._declared))

    def _find_declared_channel(self, sweep: SweepFile) -> float | None:
        signal = self._signals[sweep]
        centred = [frequency for frequency in self._declared if signal and signal.is_centred_on(frequency)]
        return centred[0] if len(centred) == 1 else None

    def _build_labels(self, sweep: SweepFile) -> dict[str, str]:
        labels, channel = dict(sweep.hints.labels), self._find_named_channel(sweep)
        if channel in self._declared:
            others = [word for word in labels.pop("mode", "").split() if word not in _list_channel_words(sweep)]
            labels |= {"channel": str(hertz(channel))} | ({"mode": " ".join(others)} if others else {})
        for number in sweep.hints.numbers:
            # An in-band number that several names share, but that is no known channel, is used as a mode label.
            is_mode = self._layout.in_band(number.hertz) and self._uses[number.hertz] > 1 and not channel
            if number.hertz == channel:
                labels["channel"] = str(hertz(channel))
            elif is_mode:
                labels["mode"] = f"{labels.get('mode', '')} {number.written}".strip()
            else:
                continue
            if number.port:
                labels.setdefault("port", number.port)
        return labels

    def _similarity_key(self, sweep: SweepFile) -> object:
        ends = tuple(f"{end:.4g}" for end in sweep.span)
        return ends, frozenset(self._labels[sweep].items()), frozenset(trace.detector for trace in sweep.traces)

    def _shows_a_carrier(self, sweep: SweepFile) -> bool:
        signal = self._signals[sweep]
        return signal is not None and (signal.is_modulated or sweep.hints.is_spectrum)

    def _lacks_carrier(self, sweep: SweepFile) -> bool:
        return self._layout.would_show_a_carrier(sweep.span) and not self._signals[sweep]

    def _explain_unclear_state(self, sweep: SweepFile) -> Remark | None:
        """Why the equipment's state during a sweep is too uncertain to place it; None if it is clear."""
        state = sweep.state
        if state is State.IDLE:
            return Remark(
                Text(
                    "its name suggests noise, a calibration, or equipment that is off or waiting",
                    "名前から、雑音、校正、又は停止中若しくは待機中の測定と思われます",
                )
            )
        if not self._layout.has_states or state in (State.TRANSMITTING, State.RECEIVING):
            return None
        if state is State.BOTH:
            why = Text("its path names both states", "パスに送信と受信の両方の記載があります")
        elif self._shows_a_carrier(sweep):
            return None
        elif self._names_transmitting:
            why = Text(
                "other files are named as transmitting, but not this", "他のファイルと異なり送信の記載がありません"
            )
        elif self._alike[self._similarity_key(sweep)] > 1:
            why = Text("another file has the same range and detector", "範囲と検波方式が同じファイルが他にあります")
        elif self._lacks_carrier(sweep) and not sweep.hints.is_only_a_range:
            why = Text("it crosses the band but shows no carrier", "帯域を含みますが搬送波がありません")
        else:
            return None
        return Remark(
            Text("{why}, so it may be a receiver sweep", "{why}。受信時の測定の可能性があります", why=why),
            Text("name it tx or rx", "名前に「送信」又は「受信」を付けてください"),
        )

    def _explain_unclear_channel(self, sweep: SweepFile) -> Remark | None:
        is_unclear = self._is_a_mode and self._list_named_channels(sweep) and not self._find_named_channel(sweep)
        return _NO_CHANNEL if is_unclear and sweep.choice.channel is None else None

    def _note_assumptions(self, sweep: SweepFile) -> None:
        if sweep.choice.channel is None and self._find_channel_by_position(sweep):
            self._placement.assumed.append(Note(sweep.name, _BY_POSITION))
        if self._layout.has_states and sweep.state is State.UNSTATED and not self._shows_a_carrier(sweep):
            self._placement.assumed.append(Note(sweep.name, *_ASSUMED))

    def _place_sweep(self, sweep: SweepFile) -> Remark | None:
        """Add a sweep to its sections and channel. Returns the reason if it has no place."""
        sections, is_spectrum = self._find_sections(sweep)
        if not (sections or is_spectrum):
            return _NO_RULE
        self._note_assumptions(sweep)
        if RECEIVER not in sections and self._lacks_carrier(sweep):
            self._placement.to_fill_in.append(Note(sweep.name, *_SILENT))
        entry = self._build_entry(sweep)
        for section in sections:
            self._placement.sections.setdefault(section, []).append(entry | self._labels[sweep])
        if channel := self._find_named_channel(sweep) or (self._find_declared_channel(sweep) if is_spectrum else None):
            self._placement.channels.setdefault(channel, {"frequency": str(hertz(channel))})
        if is_spectrum:
            self._place_spectrum(sweep, entry, channel, is_filed=bool(sections))
        why = self._explain_place(sweep, sections)
        self._placement.places.append(Place(sweep.name, sections + [SPECTRUM] * is_spectrum, why, entry, channel))
        return None

    def _find_sections(self, sweep: SweepFile) -> tuple[list[str], bool]:
        """With whether it is a channel's spectrum."""
        layout, signal, chosen = self._layout, self._signals[sweep], sweep.choice.place
        if chosen:
            return [chosen] * (chosen in layout.masks), chosen == SPECTRUM
        if layout.has_states and sweep.state is State.RECEIVING:
            return [RECEIVER] * (RECEIVER in layout.masks), False
        is_called_so, fills = sweep.hints.is_spectrum, signal is not None and signal.fills_its_sweep
        sections = [] if fills and is_called_so else layout.transmit_sections(sweep.span)
        return sections, fills or (signal is not None and is_called_so)

    def _explain_place(self, sweep: SweepFile, sections: Sequence[str]) -> Text:
        if sweep.choice.place:
            return CHOSEN
        if not sections:
            return Text("it shows the whole signal, within the band", "帯域内の信号全体を捉えています")
        if RECEIVER in sections:
            return Text("its name says receiving", "名前に受信の記載があります")
        if self._layout.has_states and sweep.state is State.TRANSMITTING:
            return Text(
                "its name says transmitting, and these limits cover its range",
                "名前に送信の記載があり、掃引範囲がこの許容値の範囲に当たります",
            )
        return Text("these limits cover its range", "掃引範囲がこの許容値の範囲に当たります")

    def _place_spectrum(self, sweep: SweepFile, entry: Entry, channel: float | None, is_filed: bool) -> None:
        if channel and "spectrum" not in self._placement.channels[channel]:
            self._placement.channels[channel]["spectrum"] = entry
        elif not channel:
            self._placement.spectra.append(entry)
            words = Text(
                'it can be a channel\'s "spectrum", but its name gives no frequency that it bears out',
                'チャネルの "spectrum" に使えますが、名前から周波数を特定できません',
            )
            advice = Text(
                "add the channel, and move its entry there from `metadata.draft.spectra`",
                "チャネルを追加し、`metadata.draft.spectra` の項目を移してください",
            )
            self._placement.to_fill_in.append(Note(sweep.name, words, advice))
        elif not is_filed:
            words = Text("its channel has a spectrum already", "このチャネルには既にスペクトラムがあります")
            self._placement.unplaced.append(Note(sweep.name, words))

    def _build_entry(self, sweep: SweepFile) -> Entry:
        """Its file and corrections, and the settings that the file leaves to its name."""
        entry: Entry = {"file": sweep.name}
        names = self._find_corrections(sweep)
        self._placement.attached.update(names)
        if names:
            entry["correction"] = list(map(self._inventory.correction, names))
        has_factor = any(each.table.antenna_factor for each in self._candidates if each.file.name in names)
        is_field = has_factor or any(trace.unit == "dBuV/m" for trace in sweep.traces)
        if is_voltage(sweep) and not is_field:
            self._placement.to_fill_in.append(Note(sweep.name, *_VOLTAGE))
        unstated = {key: [getattr(t, key) is None for t in sweep.traces] for key in ("rbw", "detector", "unit")}
        for key, lacks in (unstated | {"distance": [is_field]}).items():
            if any(lacks):
                self._placement.unstated.setdefault(sweep.name, set()).add(key)
                entry |= self._find_setting(sweep, key, all(lacks))
        return entry

    def _find_setting(self, sweep: SweepFile, key: str, is_in_no_trace: bool) -> Entry:
        if key in sweep.choice.settings:
            return {key: sweep.choice.settings[key]}
        if is_in_no_trace and key in sweep.hints.settings:
            words = Text('"{key}" is taken from its name', '"{key}" は名前から読み取りました', key=key)
            self._placement.assumed.append(Note(sweep.name, words))
            return {key: sweep.hints.settings[key]}
        if key != "detector":
            self._refused.add(sweep.name)
        words = Text("it does not state its {what}", "{what}の記載がありません", what=SETTINGS[key])
        advice = Text('add "{key}" to its entry', 'この項目に "{key}" を追加してください', key=key)
        self._placement.to_fill_in.append(Note(sweep.name, words, advice))
        return {}

    def _find_corrections(self, sweep: SweepFile) -> list[str]:
        inventory = self._inventory
        if sweep.choice.corrections is not None:
            return [name for name in sweep.choice.corrections if not inventory.is_left_out(name)]
        for_all = [
            each.name for each in inventory.corrections if inventory.choice(each.name).place in ("added", "gain")
        ]
        undecided = [each for each in self._candidates if not inventory.choice(each.file.name).place]
        chosen = choose_corrections(sweep, sweep.hints.labels | self._labels[sweep], undecided)
        if not (for_all or is_corrected(sweep)) and all(candidate.table.antenna_factor for candidate in chosen):
            has_losses = any(not candidate.table.antenna_factor for candidate in undecided)
            self._uncorrected += [sweep.name] * (has_losses or not chosen)
        for candidate in chosen:
            words = Text(
                "taken as measured through {name}, the only such correction that covers it",
                "範囲が合う唯一の補正ファイル {name} を適用しました",
                name=candidate.file.name,
            )
            advice = Text("remove that if not", "該当しない場合は削除してください")
            self._placement.assumed.append(Note(sweep.name, words, advice))
        return [candidate.file.name for candidate in chosen] + for_all
