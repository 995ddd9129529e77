"""Whether the evidence is of the state, port and channel that it claims."""

from collections import defaultdict
from collections.abc import Iterator

from compliance.base import thresholds
from compliance.base.doubts import Effect, Observation, doubt
from compliance.base.facts import MEGAHERTZ, db, dbm, field_name, hertz
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.measurements import IN_BAND, Carrier, Record
from compliance.evidence.planes import View
from compliance.quantities import decibels
from compliance.text import Text, counted, joined, quoted


@doubt(
    "ports-missing",
    Effect.BLOCKS,
    when=Text(
        "The evidence names another number of ports than there are measured powers; a receiver may have more",
        "測定データの端子数が空中線電力の測定値の数と異なる(受信時は多くてもよい)",
    ),
    settled_by=Text("Measuring every port", "全端子を測定する"),
)
def ports_missing(evaluation: MaskEvaluation) -> Iterator[Observation]:
    powers = evaluation.measurements.equipment.ports
    # Equipment may have more receivers than transmitters, as most radars do.
    has_more_receivers = evaluation.measurements.sections[evaluation.section].state == "receiving" and 0 < (
        powers or 0
    ) < len(evaluation.ports)
    if evaluation.ports and powers not in (None, len(evaluation.ports)) and not has_more_receivers:
        words = Text(
            "`{field}` has {ports} but `power.measured` has {powers}: measure every port",
            "`{field}` の端子は {ports} 個ですが、`power.measured` は {powers} 個です。全端子を測定してください",
            field=field_name(evaluation.section),
            ports=counted(len(evaluation.ports), "port"),
            powers=powers,
        )
        yield Observation(evaluation.section, words, scope=evaluation.everywhere)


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
def no_carrier(evaluation: MaskEvaluation) -> Iterator[Observation]:
    if evaluation.measurements.sections[evaluation.section].state != "transmitting":
        return
    for view in evaluation.views if evaluation.measurements.has_files else ():
        if _crosses_silent_channels(view, evaluation):
            words = Text(
                "{name} crosses the channel but shows no carrier: measure while it transmits, "
                'or add `"notch": true` if a filter took the carrier out',
                "{name} はチャネルを含みますが、搬送波がありません。送信状態で測定するか、"
                'フィルターで除去している場合は `"notch": true` を追加してください',
                name=view.record.name,
            )
            yield Observation(view.record.pointer, words, scope=evaluation.segments_in(view.record.band))
    if evaluation.section == IN_BAND:
        yield from _too_faint(evaluation)


def _expected(view: View, evaluation: MaskEvaluation, bandwidth: float) -> float | None:
    """The least that the carrier can read at the limit's plane, per a bandwidth."""
    equipment = evaluation.measurements.equipment
    if equipment.density is None:
        return None
    gain = view.gain + (min(equipment.gains, default=0) if view.record.is_radiated else 0)
    return equipment.density + gain + decibels(bandwidth / MEGAHERTZ)


def _crosses_silent_channels(view: View, evaluation: MaskEvaluation) -> bool:
    """A channel that it does not reach counts as the other files of its sweep show it."""
    record = view.record
    carriers = [
        carrier for carrier in evaluation.measurements.equipment.carriers if record.channel in (None, carrier.frequency)
    ]
    if not any(_crosses(view, carrier, evaluation) for carrier in carriers):
        return False
    fellows = [other for other in evaluation.views if other.record.labels == record.labels]
    for carrier in carriers:
        witnesses = (
            [view] if _crosses(view, carrier, evaluation) else [v for v in fellows if _crosses(v, carrier, evaluation)]
        )
        if not witnesses or not all(_is_silent(witness, carrier, evaluation) for witness in witnesses):
            return False
    return True


def _crosses(view: View, carrier: Carrier, evaluation: MaskEvaluation) -> bool:
    """Whether a usable sweep holds a channel's centre, and some floor beside the channel."""
    (first, last), (low, high) = view.record.band, carrier.band
    usable = view.record.swept and view.measurement and view.measurement.has_upper_bound(evaluation.mask)
    return bool(usable) and first <= carrier.frequency <= last and (first <= low or high <= last)


def _is_silent(view: View, carrier: Carrier, evaluation: MaskEvaluation) -> bool:
    record, swept, (low, high) = view.record, view.record.swept, carrier.band
    if swept is None or record.entry.notch:
        return False
    is_cut = low < record.band[0] or high > record.band[1]
    points = swept.points(low - swept.bins.step, high + swept.bins.step)
    around = swept.points(2 * low - high, 2 * high - low) if is_cut else points
    if not len(levels := swept.trace.levels[points]) or swept.heights(around, is_cut).max() >= thresholds.CARRIER:
        return False
    # A carrier may be no stronger than the floor. A peak detector reads it well above its mean.
    level = levels.max() + view.offset + record.correction.extremes(low, high)[1]
    slack = -thresholds.AGREEMENT if record.detector == "peak" else thresholds.AGREEMENT
    return (expected := _expected(view, evaluation, record.rbw)) is None or level + slack < expected


def _too_faint(evaluation: MaskEvaluation) -> Iterator[Observation]:
    """A notch is no answer here: these limits are on the carrier itself."""
    tops = [(bounds.upper, index) for index, bounds in enumerate(evaluation.bounds) if bounds.upper]
    if not tops or evaluation.unasked or any(bounds.uncovered for bounds in evaluation.bounds):
        return
    top, index = max(tops, key=lambda each: each[0].level)
    view = evaluation.view_of(top.source)
    expected = _expected(view, evaluation, evaluation.mask.segments[index].bandwidth)
    if expected is not None and top.level < expected - thresholds.MISSING_SIGNAL:
        words = Text(
            "the highest level in the band, {level}, lies {gap} under the measured power: measure while it transmits",
            "帯域内の最大値 {level} が空中線電力の測定値より {gap} 低い値です。送信状態で測定してください",
            level=dbm(top.level, evaluation.mask.segments[index].bandwidth),
            gap=db(expected - top.level),
        )
        yield Observation(view.record.pointer, words, scope=evaluation.everywhere)


@doubt(
    "reused-file",
    Effect.BLOCKS,
    when=Text(
        "The same bytes serve two ports or polarisations, or both transmitting and receiving",
        "同じ内容のファイルを、複数の端子若しくは偏波、又は送信時と受信時の両方に使っている",
    ),
    settled_by=Text("The right trace", "正しいトレースを指定する"),
)
def reused_file(evaluation: MaskEvaluation) -> Iterator[Observation]:
    users: dict[object, list[Record]] = defaultdict(list)
    for record in evaluation.measurements.everything():
        if record.swept:
            users[record.swept.identity].append(record)
    for record in (view.record for view in evaluation.views):
        others = users[record.swept.identity] if record.swept else []
        if other := next((each for each in others if _cannot_share(record, each)), None):
            words = Text(
                "{name} is the same trace as {other}, which is of another state, port or polarisation: "
                "name the right file",
                "{name} は、状態・端子・偏波の異なる {other} と同じ内容です。正しいファイルを指定してください",
                name=record.name,
                other=other.name,
            )
            yield Observation(record.pointer, words, scope=evaluation.segments_in(record.band))


def _cannot_share(one: Record, other: Record) -> bool:
    labels = ((one.entry.port, other.entry.port), (one.entry.polarisation, other.entry.polarisation))
    return one.state != other.state or any(first and second and first != second for first, second in labels)


@doubt(
    "channels-unmeasured",
    Effect.WARNS,
    when=Text(
        "All transmit evidence carries one `mode`, and there are several channels; "
        "or one mode lacks the lowest or the highest channel, and another has both",
        "チャネルが複数あるのに送信時の測定データの `mode` が 1 種類しかない、"
        "又は他のモードと異なり最低若しくは最高のチャネルを測定していないモードがある",
    ),
    settled_by=Text("Evidence for each channel, with `channel`", "`channel` を付けて各チャネルを測定する"),
)
def channels_unmeasured(evaluation: MaskEvaluation) -> Iterator[Observation]:
    mode, channels = evaluation.use.mode, len(evaluation.measurements.equipment.carriers)
    if not mode or channels < 2 or evaluation.measurements.sections[evaluation.section].state != "transmitting":
        return
    if evaluation.use.channel:
        yield from _one_sided(evaluation, mode)
    else:
        entries = (view.record.entry for view in evaluation.all_views)
        if all(entry.mode == mode or entry.omitted for entry in entries):
            words = Text(
                "all of `{field}` is of mode {mode}, but there are {n} channels: "
                "measure the lowest and the highest, and label them with `channel`",
                "`{field}` は全てモード {mode} の測定ですが、チャネルは {n} 個あります。"
                "最低及び最高のチャネルを測定し、`channel` を記載してください",
                field=field_name(evaluation.section),
                mode=quoted(mode),
                n=channels,
            )
            yield Observation(evaluation.section, words, scope=evaluation.everywhere)


def _one_sided(evaluation: MaskEvaluation, mode: str) -> Iterator[Observation]:
    """Unless another mode is on both edges, `mode` may only be the laboratory's name for the channel."""
    declared = [carrier.frequency for carrier in evaluation.measurements.equipment.carriers]
    edges = {min(declared), max(declared)}
    measured: dict[str | None, set[float | None]] = defaultdict(set)
    for record in (view.record for view in evaluation.all_views if view.record.channel):
        measured[record.entry.mode].add(record.channel)
    own = measured.pop(mode, set())
    # A wider mode has edges of its own, further in.
    is_one_sided = len(own) == 1 or len(own & edges) == 1
    if is_one_sided and any(other and edges <= channels for other, channels in measured.items()):
        words = Text(
            "mode {mode} was not measured on {channels}, as other modes were: measure it there, if it is used there",
            "モード {mode} は、他のモードと異なり {channels} で測定していません。"
            "使用するチャネルであれば測定してください",
            mode=quoted(mode),
            channels=joined(str(hertz(edge)) for edge in sorted(edges - own)),
        )
        yield Observation(evaluation.section, words, scope=evaluation.everywhere)
