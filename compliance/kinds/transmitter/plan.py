"""How each of a transmitter's measured facts is measured."""

from collections.abc import Collection, Iterator
from functools import partial
from math import floor, log10

from compliance.base.facts import MEGAHERTZ, Planner, Question, db, term
from compliance.base.tasks import MOST_POINTS_OF_A_SEARCH, Task
from compliance.evidence.evaluation import evaluations
from compliance.evidence.plan import MaskToPlan
from compliance.kinds.transmitter import emissions
from compliance.kinds.transmitter.channels import extents, traced_measurements
from compliance.kinds.transmitter.features import hops
from compliance.kinds.transmitter.model import Terms, Transmitter
from compliance.text import Text

_RBWS_IN_A_CHANNEL = 100
_EACH_PORT = Text(
    "Give the power as a list with a value for each port, and `power.duty` if it averages over bursts",
    "空中線電力は端子ごとの値を列挙し、休止期間を含む平均値であれば `power.duty` も記載してください",
)
_PER_MEGAHERTZ = Text(
    "The power is rated per MHz: give that of the strongest megahertz, not the total",
    "空中線電力の定格値は 1 MHz 当たりの値です。総電力ではなく、最大となる 1 MHz の電力を記載してください",
)
_HOPPING = Text(
    "Measure the bandwidth while it hops, with maximum hold until every hop has shown",
    "帯域幅はホッピングさせた状態で、全ての周波数が現れるまでマックスホールドで測定してください",
)


def _highest_to_expect(transmitter: Transmitter, question: Question[Terms]) -> float | None:
    """Until its bandwidth is measured, a channel may reach up to where the mask resumes."""
    highest = emissions.highest_frequency(transmitter, question)
    if highest is None or question.terms.harmonic_of != "band-top":
        return highest
    unmeasured = [channel.frequency for channel, extent, _, _ in extents(transmitter, question) if not extent.high]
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


def _power(transmitter: Transmitter, question: Question[Terms], unsettled: Collection[str]) -> Iterator[Task]:
    power, channels = transmitter.power, transmitter.channels or []
    places = {f"/channels/{index}/measured_power": channel.frequency for index, channel in enumerate(channels)}
    is_density = bool(power and power.rated.bandwidth)
    measure = partial(
        Task,
        "power",
        rbw=MEGAHERTZ if is_density else None,
        detector="peak" if question.terms.peak_power else "rms",
        plane=power.plane if power else "port",
        notes=(_EACH_PORT, *[_PER_MEGAHERTZ] * is_density),
        answers=("/power/measured",),
    )
    if any(transmitter.measured_powers()):
        taken = {pointer for pointer, _, _ in transmitter.measured_powers()}
        yield from (measure(at, channel=f) for at, f in places.items() if at in unsettled and at not in taken)
    elif len(channels) > 1:
        edges = min(places.values()), max(places.values())
        yield from (measure(at, channel=frequency) for at, frequency in places.items() if frequency in edges)
    else:
        yield measure("/power/measured", channel=channels[0].frequency if channels else None)


def _frequency(transmitter: Transmitter, _: Question[Terms], unsettled: Collection[str]) -> Iterator[Task]:
    for index, channel in enumerate(transmitter.channels or ()):
        if (pointer := f"/channels/{index}/measured_frequency") in unsettled:
            yield Task("frequency", pointer, channel=channel.frequency)


def _bandwidth(transmitter: Transmitter, question: Question[Terms], unsettled: Collection[str]) -> Iterator[Task]:
    method = term(question.terms.bandwidth_method)
    widest = question.limit.value / _RBWS_IN_A_CHANNEL if question.limit else MEGAHERTZ
    rbw = method.noise_limited_rbw or min(10.0 ** floor(log10(max(widest, 1))), MEGAHERTZ)
    note = Text(
        "For a bandwidth, span the channel until both ends lie {drop} under its peak. "
        "The trace takes the place of typed bandwidths",
        "帯域幅は、両端が最大点より {drop} 低くなる掃引幅で測定してください。トレースは帯域幅の記載値に代わります",
        drop=db(method.clearance),
    )
    for index, channel in enumerate(transmitter.channels or ()):
        keys = tuple(f"/channels/{index}/{key}" for key in ("spectrum", "occupied_bandwidth", "bandwidth_10db"))
        if any(key in unsettled for key in keys):
            yield Task(
                "bandwidth",
                keys[0],
                channel=channel.frequency,
                rbw=rbw,
                detector="peak",
                points=MOST_POINTS_OF_A_SEARCH,
                notes=(note, *[_HOPPING] * hops(question)),
                answers=keys,
            )


PLANNERS: dict[str, Planner] = {
    **{key: partial(_emissions, key) for key, fact in emissions.FACTS.items() if fact.holds == "mask"},
    **dict.fromkeys(("occupied_band", "whole_band", "occupied_bandwidth", "bandwidth_10db"), _bandwidth),
    "power_deviation": _power,
    "frequency_deviation": _frequency,
}
