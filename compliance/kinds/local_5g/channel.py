"""The channel, and where it may be used."""

from functools import partial

from compliance.base.facts import Explanation, Fact, Question, hertz, need
from compliance.kinds.local_5g.checks import Channel, channel_checks
from compliance.kinds.local_5g.model import Local5G, Overrun, Terms
from compliance.text import Text


def channel(station: Local5G, question: Question[Terms]) -> list[Fact]:
    centre, half = need(station.frequency, "/frequency"), need(station.bandwidth, "/bandwidth") / 2
    allowed = next((row for row in question.terms.overruns or () if row.band.holds(centre)), None)
    nominal = centre - half, centre + half
    doubts = channel_checks.run(Channel(station, *nominal, question.terms, allowed.subcarrier if allowed else 0.0))
    low, high = (_counted(edge, allowed) for edge in nominal)
    notes = [_note(low - nominal[0] + nominal[1] - high)] if (low, high) != nominal else []
    explain = partial(Explanation, notes=notes)
    return [Fact(hertz(low), "/frequency", other_end=hertz(high), doubts=doubts, explain=explain)]


def _counted(edge: float, allowed: Overrun | None) -> float:
    """An edge up to one subcarrier outside the band counts as on the band's edge."""
    if allowed is None:
        return edge
    inside = min(max(edge, allowed.band.low), allowed.band.high)
    return inside if 0 < round(abs(edge - inside), 3) <= allowed.subcarrier else edge


def _note(overrun: float) -> Text:
    return Text(
        "the nominal edge is {overrun} outside the band; within one subcarrier, we read it as on the band's edge",
        "公称の帯域端は周波数帯を {overrun} 超えますが、1 サブキャリア以内のため帯域内とみなします(本ツールの解釈)",
        overrun=hertz(round(overrun, 3)),
    )
