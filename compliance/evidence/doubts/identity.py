"""Whether the evidence is of the state, port and channel that it claims."""

from collections import defaultdict
from collections.abc import Iterator

from compliance.base import caution
from compliance.base.doubts import Effect, Seen, doubt
from compliance.base.facts import MEGAHERTZ, db, dbm, field_name
from compliance.evidence.body import IN_BAND, Record
from compliance.evidence.planes import View
from compliance.evidence.trial import Trial
from compliance.quantities import decibels
from compliance.text import Text, quoted


@doubt(
    "ports-missing",
    Effect.BLOCKS,
    when=Text(
        "The evidence names another number of ports than there are measured powers",
        "測定データの端子数が空中線電力の測定値の数と異なる",
    ),
    settled_by=Text("Measuring every port", "全端子を測定する"),
)
def ports_missing(trial: Trial) -> Iterator[Seen]:
    if trial.ports and trial.body.equipment.ports not in (None, len(trial.ports)):
        words = Text(
            "`{field}` has {ports} port(s) but `power.measured` has {powers}: measure every port",
            "`{field}` の端子は {ports} 個ですが、`power.measured` は {powers} 個です。全端子を測定してください",
            field=field_name(trial.section),
            ports=len(trial.ports),
            powers=trial.body.equipment.ports,
        )
        yield Seen(trial.section, words, scope=trial.everywhere)


@doubt(
    "no-carrier",
    Effect.BLOCKS,
    when=Text(
        "A transmit sweep crosses its channels and shows nothing 6 dB above its floor, "
        "or in-band evidence lies 10 dB under the measured density",
        "送信時の掃引がチャネルを含むのに雑音より 6 dB 高い信号がない、"
        "又は帯域内の測定値が空中線電力の測定値より 10 dB 低い",
    ),
    settled_by=Text('Measuring while it transmits, or `"notch": true`', '送信状態で測定するか、`"notch": true` とする'),
)
def no_carrier(trial: Trial) -> Iterator[Seen]:
    if trial.body.sections[trial.section].state != "transmitting":
        return
    for view in trial.views if trial.body.has_files else ():
        if _crosses_silent_channels(view, trial):
            words = Text(
                "{name} crosses the channel but shows no carrier: measure while it transmits, "
                'or add `"notch": true` if a filter took the carrier out',
                "{name} はチャネルを含みますが、搬送波がありません。送信状態で測定するか、"
                'フィルターで除去している場合は `"notch": true` を追加してください',
                name=view.record.name,
            )
            yield Seen(view.record.pointer, words, scope=trial.segments_in(view.record.band))
    if trial.section == IN_BAND:
        yield from _too_faint(trial)


def _expected(view: View, trial: Trial) -> float | None:
    """The least that the carrier can read at the limit's plane, per MHz."""
    equipment = trial.body.equipment
    if equipment.density is None or not equipment.gains:
        return equipment.density
    return equipment.density + view.gain + (min(equipment.gains) if view.record.is_radiated else 0)


def _crosses_silent_channels(view: View, trial: Trial) -> bool:
    record, swept = view.record, view.record.swept
    if not (swept and view.measurement and view.measurement.has_upper_bound(trial.mask)) or record.entry.notch:
        return False
    bands = [carrier.band for carrier in trial.body.equipment.carriers if record.channel in (None, carrier.frequency)]
    if not bands or any(low < record.band[0] or high > record.band[1] for low, high in bands):
        return False
    expected = _expected(view, trial)
    for low, high in bands:
        points = swept.points(low - swept.bins.step, high + swept.bins.step)
        if not len(levels := swept.trace.levels[points]) or swept.heights[points].max() >= caution.CARRIER:
            return False
        level = levels.max() + view.offset + record.correction.extremes(low, high)[1]
        if expected is not None and level >= expected + decibels(record.rbw / MEGAHERTZ) - caution.AGREEMENT:
            return False  # the carrier is no stronger than this floor
    return True


def _too_faint(trial: Trial) -> Iterator[Seen]:
    tops = [(bounds.upper, index) for index, bounds in enumerate(trial.bounds) if bounds.upper]
    if not tops or any(bounds.uncovered for bounds in trial.bounds):
        return
    top, index = max(tops, key=lambda each: each[0].level)
    view = trial.view_of(top.source)
    expected = _expected(view, trial)
    if expected is not None and top.level < expected - caution.MISSING_SIGNAL and not view.record.entry.notch:
        words = Text(
            "the highest level in the band, {level}, lies {gap} under the measured power: measure while it transmits",
            "帯域内の最大値 {level} が空中線電力の測定値より {gap} 低い値です。送信状態で測定してください",
            level=dbm(top.level, trial.mask.segments[index].bandwidth),
            gap=db(expected - top.level),
        )
        yield Seen(view.record.pointer, words, scope=trial.everywhere)


@doubt(
    "reused-file",
    Effect.BLOCKS,
    when=Text(
        "The same bytes serve two ports or polarisations, or both transmitting and receiving",
        "同じ内容のファイルを、複数の端子若しくは偏波、又は送信時と受信時の両方に使っている",
    ),
    settled_by=Text("The right trace", "正しいトレースを指定する"),
)
def reused_file(trial: Trial) -> Iterator[Seen]:
    users: dict[object, list[Record]] = defaultdict(list)
    for record in trial.body.everything():
        if record.swept:
            users[record.swept.identity].append(record)
    for record in (view.record for view in trial.views):
        others = users[record.swept.identity] if record.swept else []
        if other := next((each for each in others if _cannot_share(record, each)), None):
            words = Text(
                "{name} is the same trace as {other}, which is of another state, port or polarisation: "
                "name the right file",
                "{name} は、状態・端子・偏波の異なる {other} と同じ内容です。正しいファイルを指定してください",
                name=record.name,
                other=other.name,
            )
            yield Seen(record.pointer, words, scope=trial.segments_in(record.band))


def _cannot_share(one: Record, other: Record) -> bool:
    labels = ((one.entry.port, other.entry.port), (one.entry.polarisation, other.entry.polarisation))
    return one.state != other.state or any(first and second and first != second for first, second in labels)


@doubt(
    "channels-unmeasured",
    Effect.WARNS,
    when=Text(
        "All transmit evidence carries one `mode`, and there are several channels",
        "チャネルが複数あるのに、送信時の測定データの `mode` が 1 種類しかない",
    ),
    settled_by=Text("Evidence for each channel, with `channel`", "`channel` を付けて各チャネルを測定する"),
)
def channels_unmeasured(trial: Trial) -> Iterator[Seen]:
    mode, channels = trial.use.mode, len(trial.body.equipment.carriers)
    if mode and channels > 1 and not trial.use.channel and trial.body.sections[trial.section].state == "transmitting":
        entries = (view.record.entry for view in trial.all_views)
        if all(entry.mode == mode or entry.omitted for entry in entries):
            words = Text(
                "all of `{field}` is of mode {mode}, but there are {n} channels: "
                "measure the lowest and the highest, and label them with `channel`",
                "`{field}` は全てモード {mode} の測定ですが、チャネルは {n} 個あります。"
                "最低及び最高のチャネルを測定し、`channel` を記載してください",
                field=field_name(trial.section),
                mode=quoted(mode),
                n=channels,
            )
            yield Seen(trial.section, words, scope=trial.everywhere)
