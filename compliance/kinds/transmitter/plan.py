"""How each of a transmitter's measured facts is measured."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import floor, log10

from compliance.base.facts import MEGAHERTZ, Planner, Question, db, hertz, term
from compliance.base.tasks import MOST_POINTS_OF_A_SEARCH, Task, TypingNote, numbered_ports
from compliance.evidence.evaluation import evaluations
from compliance.evidence.plan import MaskToPlan
from compliance.evidence.supply import volts
from compliance.kinds.transmitter import emissions
from compliance.kinds.transmitter.extents import Width, extents, traced_measurements
from compliance.kinds.transmitter.features import hops
from compliance.kinds.transmitter.model import Channel, Terms, Transmitter
from compliance.kinds.transmitter.rows import ChannelRow, ChannelRows, rows_of
from compliance.kinds.transmitter.tolerance import lacking_power
from compliance.text import Text

_RBWS_IN_A_CHANNEL = 100
_EACH_PORT = TypingNote(
    "Give the power as a list with a value for each port, and `power.duty` if it averages over bursts",
    "空中線電力は端子ごとの値を列挙し、休止期間を含む平均値であれば `power.duty` も記載してください",
)
_PER_MEGAHERTZ = Text(
    "The power is rated per MHz: give that of the strongest megahertz, not the total",
    "空中線電力の定格値は 1 MHz 当たりの値です。総電力ではなく、最大となる 1 MHz の電力を記載してください",
)
_HOPPING = Text(
    "Measure the bandwidth while it hops, with maximum hold until every hop has shown. "
    "Its lower and upper edge hold for every channel",
    "帯域幅はホッピングさせた状態で、全ての周波数が現れるまでマックスホールドで測定してください。"
    "その下限及び上限周波数は全てのチャネルに適用されます",
)
_STOPPED = Text("Measure the carrier with hopping stopped", "周波数はホッピングを停止して測定してください")


def _highest_to_expect(transmitter: Transmitter, question: Question[Terms]) -> float | None:
    """Until its bandwidth is measured, a channel may reach up to where the mask resumes."""
    highest = emissions.highest_frequency(transmitter, question)
    if highest is None or question.terms.harmonic_of != "band-top":
        return highest
    unmeasured = [row.channel.frequency for row, extent in extents(transmitter, question) if not extent.high]
    starts = [span.low for span, _ in question.mask]
    return max([highest, *(min((low for low in starts if low > each), default=each) for each in unmeasured)])


def _emissions(
    key: str, transmitter: Transmitter, question: Question[Terms], _: Collection[str]
) -> Iterator[MaskToPlan]:
    highest = _highest_to_expect(transmitter, question)
    if highest is None and question.terms.evidence_to_harmonic:
        return  # the range depends on the channels
    is_radiated = transmitter.power is not None and transmitter.power.plane != "port"
    for evaluation in evaluations(
        traced_measurements(transmitter, question), f"/{key}", question.mask, question.terms, highest
    ):
        yield MaskToPlan(evaluation, is_radiated)


def _placed(task: Task, key: str, row: ChannelRow) -> Task:
    """The task for one row. Its result goes into the row's object, or else into a new one."""
    frequency, answers = row.channel.frequency, (*task.answers, row.pointer(key))
    task = replace(task, channel=frequency, voltage=row.subject.voltage, answers=answers)
    return replace(task, pointer=row.pointer(key)) if row.is_typed else _in_a_new_object(task)


def _in_a_new_object(task: Task) -> Task:
    keys = {"frequency": str(hertz(task.channel or 0.0))} | (
        {"voltage": str(volts(task.voltage))} if task.voltage else {}
    )
    return replace(task, pointer="/channels", keys=keys)


def _on_the_middle(task: Task, key: str, rows: ChannelRows, voltage: float | None) -> Task:
    middle = rows.middle or rows.outer[0]
    if own := rows.at.get((middle, voltage)):
        return _placed(task, key, own[0])
    return _in_a_new_object(replace(task, channel=middle, voltage=voltage))


def _on_three_channels(
    task: Task, key: str, rows: ChannelRows, lacking: Sequence[ChannelRow], has: Callable[[Channel], object]
) -> list[Task]:
    """The test method asks for a middle channel too, so it is planned at each voltage where an outer one is."""
    done = {row.voltage for row in rows.all if row.channel.frequency not in rows.outer and has(row.channel)}
    voltages = {row.voltage for row in lacking} - done if rows.middle else ()
    tasks = [_placed(task, key, row) for row in lacking] + [_on_the_middle(task, key, rows, each) for each in voltages]
    return sorted(tasks, key=lambda each: (each.channel, each.voltage or 0.0))


def _power(transmitter: Transmitter, question: Question[Terms], _: Collection[str]) -> list[Task]:
    power, rows = transmitter.power, rows_of(transmitter, question.context)
    is_density = bool(power and power.rated.bandwidth)
    task = Task(
        "power",
        "/power/measured",
        rbw=MEGAHERTZ if is_density else None,
        detector="peak" if question.terms.peak_power else "rms",
        plane=power.plane if power else "port",
        notes=(_EACH_PORT, *[_PER_MEGAHERTZ] * is_density),
        answers=("/power/measured",),
        rated=power.rated if power else None,
        ports=numbered_ports(max((len(ports) for _, ports, _ in transmitter.measured_powers()), default=0)),
    )
    if len(rows.all) < 2 and not any(transmitter.measured_powers()):
        return [replace(task, channel=min(rows.outer, default=None), voltage=rows.voltages[0])]
    lacking = lacking_power(transmitter, rows)
    return _on_three_channels(task, "measured_power", rows, lacking, lambda channel: channel.measured_power)


def _frequency(transmitter: Transmitter, question: Question[Terms], _: Collection[str]) -> list[Task]:
    def has(channel: Channel) -> object:
        return channel.measured_frequency

    rows = rows_of(transmitter, question.context)
    task = Task("frequency", "", values=("carrier",), notes=(_STOPPED,) * hops(question))
    return _on_three_channels(task, "measured_frequency", rows, list(rows.lacking(has)), has)


def _bandwidth(
    which: Width, transmitter: Transmitter, question: Question[Terms], unsettled: Collection[str]
) -> Iterator[Task]:
    if not transmitter.channels:
        return
    method = term(question.terms.bandwidth_method)
    widest = question.limit.value / _RBWS_IN_A_CHANNEL if question.limit else MEGAHERTZ
    rbw = method.noise_limited_rbw or min(10.0 ** floor(log10(max(widest, 1))), MEGAHERTZ)
    note = TypingNote(
        "For a bandwidth, span the channel until both ends lie {drop} under its peak. "
        "The trace takes the place of typed bandwidths",
        "帯域幅は、両端が最大点より {drop} 低くなる掃引幅で測定してください。トレースは帯域幅の記載値に代わります",
        drop=db(method.clearance),
    )
    rows = rows_of(transmitter, question.context)
    own = [(row, extent) for row, extent in extents(transmitter, question, which) if not row.subject.is_assumed]
    lacking = [row for row, extent in own if extent.width(which) is None and not row.channel.spectrum]
    notes, answers = (note, *[_HOPPING] * hops(question)), tuple(row.pointer(which) for row in lacking)
    task = Task("bandwidth", "", rbw=rbw, detector="peak", points=MOST_POINTS_OF_A_SEARCH, notes=notes, answers=answers)
    task = replace(task, values=("lower_edge", "upper_edge") if hops(question) else (which,))
    if hops(question):
        yield from (
            _on_the_middle(task, "spectrum", rows, each) for each in dict.fromkeys(row.voltage for row in lacking)
        )
    else:
        yield from _on_three_channels(task, "spectrum", rows, lacking, lambda each: each.spectrum or each.typed_width)
    for row, extent in own:
        is_measured = row.channel.spectrum or extent.width(which)
        if is_measured and any(row.pointer(key) in unsettled for key in ("spectrum", which)):
            yield _placed(task, "spectrum", row)


PLANNERS: dict[str, Planner] = {
    **{key: partial(_emissions, key) for key, fact in emissions.FACTS.items() if fact.holds == "mask"},
    **dict.fromkeys(("occupied_band", "whole_band", "occupied_bandwidth"), partial(_bandwidth, "occupied_bandwidth")),
    "bandwidth_10db": partial(_bandwidth, "bandwidth_10db"),
    "power_deviation": _power,
    "frequency_deviation": _frequency,
}
