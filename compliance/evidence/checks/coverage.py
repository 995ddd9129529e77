"""Where the evidence gives no upper bound, or only one that is over the limit, and why."""

from collections.abc import Iterator, Sequence
from itertools import islice

from compliance.base.catalogue import phrase
from compliance.base.doubts import Doubt
from compliance.base.facts import between, field_name, hertz
from compliance.evidence.bounds.measurements import Point, Segment
from compliance.evidence.bounds.ranges import EDGE, Range, overlap, without
from compliance.evidence.checks import checks
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.next_sweeps import next_sweeps
from compliance.evidence.planes import ConvertedRecord, may_be_a_peak
from compliance.text import Text, counted, joined, quoted

_NAMED = 4  # a message names at most so many ranges or entries


def _advice(ranges: Sequence[Range], evaluation: MaskEvaluation, segment: Segment, is_searched: bool) -> Text:
    """The sweeps that a plan would ask for, in words."""
    alike: dict[tuple[float, bool], list[Range]] = {}
    for span, rbw, is_search in next_sweeps(evaluation, segment, ranges, is_searched, evaluation.setup.channel):
        alike.setdefault((rbw, is_search), []).append(span)
    return joined((_measure(spans, *setting) for setting, spans in alike.items()), "; ", "。")


def _measure(ranges: Sequence[Range], rbw: float, is_search: bool) -> Text:
    names = [between(low, high) for low, high in ranges[:_NAMED]]
    if len(ranges) > _NAMED:
        more, top = len(ranges) - _NAMED, hertz(ranges[-1][1])
        names.append(phrase("not-covered", "more_ranges", n=more, top=top))
    setting = phrase("not-covered", "peak_settings" if is_search else "mean_settings")
    return phrase("not-covered", "measure", ranges=joined(names), rbw=hertz(rbw), setting=setting)


def _in_gaps(
    code: str, evaluation: MaskEvaluation, flawed: Sequence[tuple[ConvertedRecord, Sequence[Range], Text | None]]
) -> Iterator[Doubt]:
    """Doubts about the first few entries whose flaw, over the given ranges, is what leaves a gap."""
    doubts = []
    for item, ranges, flaw in (each for each in flawed if each[2]):
        gaps = enumerate(bounds.uncovered for bounds in evaluation.bounds)
        if scope := [index for index, own in gaps if any(overlap(gap, r) for gap in own for r in ranges)]:
            doubts.append(Doubt(code, item.record.pointer, {"name": item.record.name, "flaw": flaw}, scope=scope))
    return islice(doubts, _NAMED)


@checks.register
def not_covered(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if not evaluation.has_gaps:
        return
    # An omission stands beside measurements, never in place of them all.
    measured = all(any(bounds.upper for bounds in port) for port in evaluation.by_port)
    for index, (segment, bounds) in enumerate(zip(evaluation.mask.segments, evaluation.bounds, strict=True)):
        omitted = any(overlap(span, segment.required) for item in evaluation.items for span in item.omitted)
        if not bounds.uncovered and (bounds.upper or evaluation.unasked or (omitted and measured)):
            continue
        yield Doubt("not-covered", evaluation.section, {"advice": _how_to_cover(evaluation, index)}, scope=[index])


def _how_to_cover(evaluation: MaskEvaluation, index: int) -> Text:
    segment, gaps = evaluation.mask.segments[index], evaluation.bounds[index].uncovered
    again = _advice(gaps or [segment.required], evaluation, segment, is_searched=False)
    ports = zip(evaluation.ports, evaluation.by_port, strict=False)
    if lacking := [name for name, port in ports if port[index].uncovered]:
        again = phrase("not-covered", "on_ports", ports=joined(lacking), again=again)
    polarised = (item.record.band for item in evaluation.items if item.record.entry.polarisation)
    if any(overlap(band, gap) for band in polarised for gap in gaps):
        again = phrase("not-covered", "both_polarisations", again=again)
    return again


@checks.register
def unusable_trace(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if not evaluation.has_gaps:
        return
    yield from _in_gaps(
        "unusable-trace",
        evaluation,
        [(item, [item.record.band], why_unusable(item, evaluation)) for item in evaluation.items],
    )


def why_unusable(item: ConvertedRecord, evaluation: MaskEvaluation) -> Text | None:
    if (trace := item.record.trace) is None:
        return None
    if trace.raw.relative:
        return phrase("unusable-trace", "relative")
    if trace.raw.detector is None:
        return phrase("unusable-trace", "no_detector")
    if trace.detector is None:
        name = quoted(trace.raw.detector)
        return phrase("unusable-trace", "other_detector", name=name)
    if trace.holds_minimum:
        return phrase("unusable-trace", "minima")
    if trace.detector != trace.raw.detector and (trace.is_sparse or evaluation.mask.peak):
        return phrase("unusable-trace", "reads_as_average")
    if evaluation.mask.peak and trace.detector == "peak" and trace.is_video_filtered:
        return phrase("unusable-trace", "narrow_vbw")
    return None


@checks.register
def sparse_trace(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if not evaluation.has_gaps:
        return

    def flaw(item: ConvertedRecord) -> Text | None:
        trace = item.record.trace
        if trace is None or trace.is_peak_list or not (item.measurement and item.measurement.suits(evaluation.mask)):
            return None
        if trace.is_sparse:
            return phrase("sparse-trace", "wide_step", step=hertz(trace.bins.step), rbw=hertz(trace.rbw))
        has_gap = len(trace.bins.frequencies) > len(trace.raw.frequencies)
        return phrase("sparse-trace", "gap") if has_gap else None

    yield from _in_gaps(
        "sparse-trace", evaluation, [(item, [item.record.band], flaw(item)) for item in evaluation.items]
    )


@checks.register
def peak_list(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if not evaluation.has_gaps:
        return
    flaw = phrase("peak-list", "markers")
    lists = (item for item in evaluation.items if item.record.trace and item.record.trace.is_peak_list)
    yield from _in_gaps("peak-list", evaluation, [(item, [item.record.band], flaw) for item in lists])


@checks.register
def averaged_peak(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if not evaluation.has_gaps:
        return
    flaw = phrase("averaged-peak", "averaged")
    peaks = (item for item in evaluation.items if evaluation.mask.peak and item.record.detector == "peak")
    averaged = (item for item in peaks if item.record.trace and item.record.trace.is_averaged)
    yield from _in_gaps("averaged-peak", evaluation, [(item, [item.record.band], flaw) for item in averaged])


@checks.register
def detector_unstated(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if not evaluation.has_gaps:
        return
    for record in (item.record for item in evaluation.items if may_be_a_peak(item.record, evaluation.terms)):
        unsettled = enumerate(bounds.uncovered + bounds.undecided for bounds in evaluation.bounds)
        values = {"name": record.name}
        scope = [index for index, spans in unsettled if any(overlap(span, record.band) for span in spans)]
        yield Doubt("detector-unstated", record.pointer, values, scope=scope)


@checks.register
def unknown_gain(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if not evaluation.has_gaps:
        return
    flaw = why_no_gain(evaluation)
    yield from _in_gaps(
        "unknown-gain",
        evaluation,
        [(item, without([item.record.band], item.gain_known), flaw) for item in evaluation.items],
    )


def why_no_gain(evaluation: MaskEvaluation) -> Text:
    if evaluation.terms.plane != "port":
        return phrase("unknown-gain", "no_antennas")
    return phrase("unknown-gain", "radiated")


@checks.register
def beyond_correction(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if not evaluation.has_gaps:
        return
    tabled = (item for item in evaluation.items if item.record.correction.tables)
    found = [(v, without([v.record.band], v.record.correction.reach), why_uncorrected(v)) for v in tabled]
    yield from _in_gaps("beyond-correction", evaluation, found)


def why_uncorrected(item: ConvertedRecord) -> Text:
    return phrase("beyond-correction", "reach", range=between(*item.record.correction.reach))


@checks.register
def omission_not_allowed(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if not evaluation.has_gaps:
        return

    def flaw(kind: str) -> Text:
        return phrase("omission-not-allowed", "reason", kind=kind)

    yield from _in_gaps(
        "omission-not-allowed",
        evaluation,
        [(v, [v.record.band], flaw(kind)) for v in evaluation.items if (kind := v.record.entry.omitted)],
    )


@checks.register
def upper_bound(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    if not evaluation.has_gaps:
        return
    for index, (segment, bounds) in enumerate(zip(evaluation.mask.segments, evaluation.bounds, strict=True)):
        if bounds.upper and bounds.undecided:
            record = evaluation.source_of(bounds.upper.source).record
            advice = _advice(bounds.undecided, evaluation, segment, is_searched=True)
            cause = _why_only_a_bound(bounds.upper, evaluation, segment)
            yield Doubt(
                "upper-bound", record.pointer, {"advice": advice, "name": record.name, "cause": cause}, scope=[index]
            )


def _why_only_a_bound(top: Point, evaluation: MaskEvaluation, segment: Segment) -> Text:
    source = top.source
    if source.noise_floor:
        return phrase("upper-bound", "noise")
    if top.frequency and evaluation.mask.sees_a_carrier(top.frequency, source.rbw):
        return phrase("upper-bound", "carrier")
    if source.detector == "peak" and not evaluation.mask.peak:
        return phrase("upper-bound", "peak_detector")
    if abs(source.rbw - segment.bandwidth) > EDGE:
        return phrase("upper-bound", "other_rbw", rbw=hertz(source.rbw))
    if source.log_averaged:
        return phrase("upper-bound", "average_detector")
    if len(evaluation.ports) > 1 or source.polarisation:
        return phrase("upper-bound", "summed")
    return phrase("upper-bound", "no_frequency")


@checks.register
def ports_missing(evaluation: MaskEvaluation) -> Iterator[Doubt]:
    powers = evaluation.measurements.equipment.ports
    # Equipment may have more receivers than transmitters, as most radars do.
    has_more_receivers = not evaluation.is_transmitting and 0 < (powers or 0) < len(evaluation.ports)
    if evaluation.ports and powers not in (None, len(evaluation.ports)) and not has_more_receivers:
        values = {
            "field": field_name(evaluation.section),
            "ports": counted(len(evaluation.ports), "port"),
            "powers": powers,
        }
        yield Doubt("ports-missing", evaluation.section, values)
