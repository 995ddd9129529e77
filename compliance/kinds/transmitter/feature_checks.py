"""Features that contradict another typed value, or that go unused."""

from collections.abc import Iterator

from compliance.base.doubts import Doubt
from compliance.base.facts import MissingError, Question, hertz
from compliance.errors import InputError
from compliance.kinds.transmitter.channels import width_of_all
from compliance.kinds.transmitter.extents import extents
from compliance.kinds.transmitter.features import hops
from compliance.kinds.transmitter.model import Terms, Transmitter
from compliance.quantities import Dimension, Quantity


def _feature(name: str, dimension: Dimension, question: Question[Terms]) -> Quantity | None:
    """A house pack may give the same name to something else."""
    value = question.context.features.get(name)
    return value if isinstance(value, Quantity) and value.dimension is dimension else None


def _spreading_over_occupied(transmitter: Transmitter, question: Question[Terms]) -> Iterator[Doubt]:
    """The spreading bandwidth holds 90 % of the power, so it lies within the band that holds 99 %."""
    spreading = _feature("spreading_bandwidth", Dimension.FREQUENCY, question)
    if not (spreading and question.terms.bandwidth_method):
        return
    try:
        channels = extents(transmitter, question)
    except (MissingError, InputError):  # the rules on bandwidth report it
        return
    if widths := [extent.occupied for _, extent in channels if extent.occupied]:
        occupied = max(width_of_all(channels), *widths) if hops(question) else min(widths)
        if spreading.value > occupied:
            values = {"value": spreading, "other": hertz(occupied)}
            yield Doubt("values-disagree", "/features/spreading_bandwidth", values)


def _total_under_one_stay(_: Transmitter, question: Question[Terms]) -> Iterator[Doubt]:
    total, stay = (_feature(name, Dimension.TIME, question) for name in ("dwell_total", "dwell_time"))
    if total and stay and total.value < stay.value:
        yield Doubt("values-disagree", "/features/dwell_total", {"value": total, "other": stay}, "dwell")


def unused_dwell(question: Question[Terms]) -> list[Doubt]:
    """A dwell time suggests a hopper, which has other limits on its power."""
    modulation = question.context.features.get("modulation")
    key = next((name for name in ("dwell_time", "dwell_total") if _feature(name, Dimension.TIME, question)), None)
    if not (modulation and key) or hops(question):
        return []
    return [Doubt("dwell-unused", f"/features/{key}", {"key": key, "modulation": str(modulation)})]


FEATURE_CHECKS = {"spreading_bandwidth": _spreading_over_occupied, "dwell_total": _total_under_one_stay}
