"""Set-ups that may read too low."""

from collections.abc import Iterator

from compliance.base import thresholds
from compliance.base.doubts import Doubt
from compliance.base.facts import hertz, metres
from compliance.evidence.checks import checks
from compliance.evidence.evaluation import MaskEvaluation
from compliance.physics.maths import SPEED_OF_LIGHT


@checks.register
def within_a_wavelength(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if not evaluation.has_radiated:
        return
    for record in (item.record for item in evaluation.items):
        # Below 1 GHz the usual test distances are themselves shorter than a wavelength.
        distance, highest = record.entry.distance, max(record.band[1], 1e9)
        if distance and distance < SPEED_OF_LIGHT / highest and not record.entry.close_proximity:
            values = {"name": record.name, "distance": metres(distance)}
            yield Doubt(
                "within-a-wavelength", f"{record.pointer}/distance", values, scope=evaluation.segments_in(record.band)
            )


@checks.register
def single_sweep(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if not evaluation.measurements.has_files:
        return
    peaks = (item for item in evaluation.items if evaluation.mask.peak and item.record.detector == "peak")
    once = [v for v in peaks if (trace := v.record.trace) and trace.is_clear_write and (trace.raw.sweeps or 0) <= 1]
    if not once:
        return
    pairs = zip(evaluation.mask.segments, evaluation.bounds_with(dict.fromkeys(once)), strict=True)
    lost = {index for index, (segment, without_them) in enumerate(pairs) if not without_them.passes(segment.limit)}
    for record in (item.record for item in once):
        values = {"name": record.name}
        yield Doubt("single-sweep", record.pointer, values, scope=set(evaluation.segments_in(record.band)) & lost)


@checks.register
def over_reference(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if not evaluation.measurements.has_files:
        return
    for index, top in ((index, bounds.upper) for port in evaluation.by_port for index, bounds in enumerate(port)):
        record = evaluation.source_of(top.source).record if top else None
        if not (top and top.frequency and record and (trace := record.trace)):
            continue
        at, count = trace.points(top.frequency, top.frequency).start, thresholds.FLAT_TOP_POINTS
        levels, reference = trace.raw.levels, trace.raw.reference_level
        if reference is None or at >= len(levels) or levels[at] <= reference:
            continue
        windows = (levels[first : first + count] for first in range(max(at - count + 1, 0), at + 1))
        if any(len(each) == count and each.max() - each.min() <= thresholds.FLAT_TOP for each in windows):
            values = {"name": record.name, "frequency": hertz(top.frequency)}
            yield Doubt("over-reference", record.pointer, values, scope=[index])
