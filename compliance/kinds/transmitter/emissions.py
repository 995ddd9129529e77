"""A transmitter's three lists of measured emissions."""

from functools import partial

from compliance.base.facts import Fact, FactType, Question
from compliance.evidence.mask import mask_facts
from compliance.kinds.transmitter.extents import extents, traced_measurements
from compliance.kinds.transmitter.model import Terms, Transmitter
from compliance.text import Text


def highest_frequency(transmitter: Transmitter, question: Question[Terms]) -> float | None:
    """The frequency whose harmonic the evidence must reach."""
    if transmitter.channels and question.terms.harmonic_of == "band-top":
        return max(extent.high or row.channel.frequency for row, extent in extents(transmitter, question))
    return max(transmitter.frequencies, default=None)


def _emissions(key: str, transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    measurements = traced_measurements(transmitter, question)
    return mask_facts(measurements, f"/{key}", question, highest_frequency(transmitter, question))


FACTS = {
    key: FactType(
        partial(_emissions, key),
        "mask",
        Text("the bounds that `{key}` gives", "`{key}` から求めた上限と下限", key=key),
        reads=key,
    )
    for key in ("in_band_emissions", "unwanted_emissions", "receiver_emissions")
}
