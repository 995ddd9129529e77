"""Licence-exempt transmitters. The category picks the rule pack; nothing here knows the categories."""

from compliance.base.facts import Kind
from compliance.kinds.transmitter import channels, emissions, exposure, features, power, tolerance
from compliance.kinds.transmitter.model import Terms, Transmitter
from compliance.kinds.transmitter.plan import PLANNERS

KIND = Kind(
    Transmitter,
    Terms,
    channels.FACTS | power.FACTS | tolerance.FACTS | features.FACTS | emissions.FACTS | exposure.FACTS,
    has_categories=True,
    planners=PLANNERS,
)
