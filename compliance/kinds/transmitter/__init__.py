"""Licence-exempt transmitters. The category picks the rule pack; nothing here knows the categories.

Each module derives one group of facts for the packs to name: `channels`, `power`, `tolerance`, `features`, `emissions`
and `exposure`. A rating of 100 mW and an antenna of 17 dBi, for example, give the fact `eirp` of 37 dBm, which the pack
compares with its limit. `rows` lists each channel at each voltage, and `extents` says where its signal lies.
`checks`, `feature_checks` and `second_readings` raise the doubts, and `plan` says what to measure.
`results` adds the rows of a laboratory's tables, and `claims` prepares their sums for review.
"""

from compliance.base.facts import Context, Kind, Planner
from compliance.base.parts import WithResults
from compliance.evidence.second_readings import second_readings as evidence_readings
from compliance.kinds.transmitter import channels, emissions, exposure, features, power, tolerance
from compliance.kinds.transmitter.feature_checks import FEATURE_CHECKS
from compliance.kinds.transmitter.model import Terms, Transmitter
from compliance.kinds.transmitter.second_readings import second_readings


def _add_results(transmitter: Transmitter, context: Context) -> WithResults:
    from compliance.kinds.transmitter.results import add_results  # brings the reader of tables

    return add_results(transmitter, context)


def _load_planners() -> dict[str, Planner]:
    from compliance.kinds.transmitter.plan import PLANNERS

    return PLANNERS


KIND = Kind(
    Transmitter,
    Terms,
    channels.FACTS | power.FACTS | tolerance.FACTS | features.FACTS | emissions.FACTS | exposure.FACTS,
    has_categories=True,
    load_planners=_load_planners,
    second_readings=[*evidence_readings, *second_readings],
    add_results=_add_results,
    feature_checks=FEATURE_CHECKS,
)
