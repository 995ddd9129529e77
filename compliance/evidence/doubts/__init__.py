"""The questions that a test engineer would ask of the evidence for a mask. Each check looks at one `MaskEvaluation`."""

from compliance.base.doubts import Doubt
from compliance.evidence.doubts import contradictions, coverage, identity, second_readings, settings, signals
from compliance.evidence.evaluation import MaskEvaluation

_OF_GAPS = (
    coverage.not_covered,
    coverage.unusable_trace,
    coverage.sparse_trace,
    coverage.peak_list,
    coverage.averaged_peak,
    coverage.detector_unstated,
    coverage.unknown_gain,
    coverage.beyond_correction,
    coverage.omission_not_allowed,
    coverage.upper_bound,
)
_OF_ANY_EVIDENCE = (
    identity.ports_missing,
    signals.unexplained_level,
    contradictions.seen_elsewhere,
    identity.no_carrier,
    settings.raw_level,
    contradictions.conflict,
    signals.below_range,
    identity.channels_unmeasured,
    second_readings.duty_missing,
    second_readings.gain_out_of_band,
    second_readings.plane_unstated,
)
_OF_CORRECTIONS = (settings.cable_length, second_readings.negative_correction)
_OF_RADIATED_LEVELS = (settings.test_distance, settings.within_a_wavelength)
_OF_FILES = (
    identity.reused_file,
    settings.single_sweep,
    settings.over_reference,
    second_readings.offset_twice,
)


def cross_examine(evaluation: MaskEvaluation) -> list[Doubt]:
    """The `scope` of each doubt holds the indices of the segments that it bears on."""
    is_open = any(bounds.uncovered or bounds.undecided or not bounds.upper for bounds in evaluation.bounds)
    records = [view.record for view in evaluation.views]
    is_radiated = any(record.is_radiated for record in records)
    checks = (
        *(_OF_GAPS if is_open else ()),
        *_OF_ANY_EVIDENCE,
        *(_OF_CORRECTIONS if any(record.entry.correction for record in records) else ()),
        *(_OF_RADIATED_LEVELS if is_radiated else ()),
        *(_OF_FILES if evaluation.measurements.has_files else ()),
    )
    if (evaluation.measurements.equipment.ports or 0) > 1 or is_radiated:
        from compliance.evidence.doubts import unlabelled  # most declarations have nothing that could add

        checks += (unlabelled.ports_unlabelled, unlabelled.polarisations_unlabelled)
    doubts = [doubt for check in checks for doubt in check(evaluation) if doubt.scope]
    if evaluation.measurements.has_files:
        doubts += settings.unread_data(records, evaluation.everywhere)
        doubts += settings.contradicted_key(records, evaluation.everywhere)
    return doubts
