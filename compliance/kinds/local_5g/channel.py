"""The channel, and where it may be used."""

from compliance.base.facts import Fact, Question, hertz, need
from compliance.kinds.local_5g.checks import Channel, channel_checks
from compliance.kinds.local_5g.model import Local5G, Terms


def channel(station: Local5G, question: Question[Terms]) -> list[Fact]:
    centre, half = need(station.frequency, "/frequency"), need(station.bandwidth, "/bandwidth") / 2
    doubts = channel_checks.run(Channel(station, centre - half, centre + half, question.terms))
    return [Fact(hertz(centre - half), "/frequency", other_end=hertz(centre + half), doubts=doubts)]
