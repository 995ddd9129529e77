"""Where the evidence gives no upper bound, or only one that is over the limit, and why."""

from collections.abc import Iterator, Sequence
from itertools import islice

from compliance.base.doubts import Effect, Observation, doubt
from compliance.base.facts import between, hertz
from compliance.evidence.bounds.measurements import Measurement, Segment
from compliance.evidence.bounds.ranges import EDGE, Range, overlap, without
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.planes import View, may_be_a_peak
from compliance.text import Text, joined, quoted, sentences

_NAMED = 4


def _measure_again(ranges: Sequence[Range], evaluation: MaskEvaluation, segment: Segment) -> Text:
    names = [between(low, high) for low, high in ranges[:_NAMED]]
    if len(ranges) > _NAMED:
        more, top = len(ranges) - _NAMED, hertz(ranges[-1][1])
        names.append(Text("{n} more ranges up to {top}", "ほか {top} までの {n} 範囲", n=more, top=top))
    if evaluation.mask.peak:
        setting = Text("a peak detector and a VBW of at least the RBW", "ピーク検波、RBW 以上の VBW")
    else:
        setting = Text("an RMS detector and a step of at most the RBW", "RMS 検波、RBW 以下の掃引間隔")
    return Text(
        "measure {ranges} with an RBW of {rbw}, {setting}",
        "{ranges} を RBW {rbw}、{setting}で測定してください",
        ranges=joined(names),
        rbw=hertz(segment.bandwidth),
        setting=setting,
    )


def _in_gaps(
    evaluation: MaskEvaluation, found: Sequence[tuple[View, Sequence[Range], Text | None]]
) -> Iterator[Observation]:
    """Of entries with a flaw over some ranges, those that would otherwise have filled a gap."""

    def seen() -> Iterator[Observation]:
        for view, ranges, flaw in (each for each in found if each[2]):
            gaps = enumerate(bounds.uncovered for bounds in evaluation.bounds)
            if scope := [index for index, own in gaps if any(overlap(gap, r) for gap in own for r in ranges)]:
                name = view.record.name
                words = Text("{name} does not cover it: {flaw}", "{name} は使えません: {flaw}", name=name, flaw=flaw)
                yield Observation(view.record.pointer, words, scope=scope)

    return islice(seen(), _NAMED)


@doubt(
    "not-covered",
    Effect.BLOCKS,
    when=Text("Part of the required range has no upper bound", "必要な周波数範囲の一部に上限値がない"),
    settled_by=Text("Measuring the range that it names", "示された範囲を測定する"),
)
def not_covered(evaluation: MaskEvaluation) -> Iterator[Observation]:
    # An omission stands beside measurements, never in place of them all.
    measured = all(any(bounds.upper for bounds in port) for port in evaluation.by_port)
    for index, (segment, bounds) in enumerate(zip(evaluation.mask.segments, evaluation.bounds, strict=True)):
        omitted = any(overlap(span, segment.required) for view in evaluation.views for span in view.omitted)
        if not bounds.uncovered and (bounds.upper or evaluation.unasked or (omitted and measured)):
            continue
        again = _measure_again(bounds.uncovered or [segment.required], evaluation, segment)
        if lacking := [
            name for name, port in zip(evaluation.ports, evaluation.by_port, strict=False) if port[index].uncovered
        ]:
            again = Text(
                "on port {ports}, {again}", "端子 {ports} について、{again}", ports=joined(lacking), again=again
            )
        polarised = (view.record.band for view in evaluation.views if view.record.entry.polarisation)
        if any(overlap(band, gap) for band in polarised for gap in bounds.uncovered):
            again = Text("in both polarisations, {again}", "水平・垂直の両偏波について、{again}", again=again)
        yield Observation(evaluation.section, again, scope=[index])


@doubt(
    "unusable-trace",
    Effect.BLOCKS,
    when=Text(
        "A needed trace has no usable detector, is normalised, holds minima, or has too narrow a VBW",
        "必要なトレースの検波方式が不明若しくは不適当、相対値、ミニマムホールド、又は VBW が狭い",
    ),
    settled_by=Text("`detector`, or measuring again", "`detector` を記載するか、再測定する"),
)
def unusable_trace(evaluation: MaskEvaluation) -> Iterator[Observation]:
    return _in_gaps(
        evaluation, [(view, [view.record.band], why_unusable(view, evaluation)) for view in evaluation.views]
    )


def why_unusable(view: View, evaluation: MaskEvaluation) -> Text | None:
    if (swept := view.record.swept) is None:
        return None
    if swept.trace.relative:
        return Text("its levels are relative or rescaled", "レベルが相対値又は換算値です")
    if swept.trace.detector is None:
        return Text(
            "its detector is stated nowhere: add `detector`", "検波方式が不明です。`detector` を追加してください"
        )
    if swept.detector is None:
        name = quoted(swept.trace.detector)
        return Text("the detector {name} bounds nothing", "検波方式 {name} では判定できません", name=name)
    if swept.holds_minimum:
        return Text("it holds minima", "ミニマムホールドのトレースです")
    if swept.detector != swept.trace.detector and (swept.is_sparse or evaluation.mask.peak):
        return Text(
            "its VBW is so far below its RBW that it reads as an average detector",
            "VBW が RBW に比べて狭く、平均値検波として扱われます",
        )
    if evaluation.mask.peak and swept.detector == "peak" and swept.is_video_filtered:
        return Text("its VBW is below its RBW", "VBW が RBW より狭く設定されています")
    return None


@doubt(
    "sparse-trace",
    Effect.BLOCKS,
    when=Text(
        "A needed trace has a gap, or no peak detector and a step wider than its RBW",
        "必要なトレースに欠落がある、又はピーク検波以外で掃引間隔が RBW より広い",
    ),
    settled_by=Text("More points, or a peak detector", "点数を増やすか、ピーク検波とする"),
)
def sparse_trace(evaluation: MaskEvaluation) -> Iterator[Observation]:
    def flaw(view: View) -> Text | None:
        swept = view.record.swept
        if swept is None or swept.is_peak_list or not (view.measurement and view.measurement.suits(evaluation.mask)):
            return None
        if swept.is_sparse:
            return Text(
                "its step of {step} is wider than its RBW of {rbw}, so a spur can hide between points",
                "掃引間隔 {step} が RBW {rbw} より広く、測定点の間の不要発射を見落とすおそれがあります",
                step=hertz(swept.bins.step),
                rbw=hertz(swept.rbw),
            )
        has_gap = len(swept.bins.frequencies) > len(swept.trace.frequencies)
        return Text("it has a gap", "データに欠落があります") if has_gap else None

    return _in_gaps(evaluation, [(view, [view.record.band], flaw(view)) for view in evaluation.views])


@doubt(
    "peak-list",
    Effect.BLOCKS,
    when=Text(
        "A needed file is a list of peaks: markers, a signal list, final results or irregular steps",
        "必要なファイルがピークの一覧(マーカー、シグナルリスト、最終測定結果、不等間隔)である",
    ),
    settled_by=Text("The whole trace, or band readings", "トレース全体又は帯域ごとの測定値を用意する"),
)
def peak_list(evaluation: MaskEvaluation) -> Iterator[Observation]:
    flaw = Text(
        "it is a table of markers, not a sweep: export the whole trace, or give band readings",
        "掃引データではなくマーカーの一覧です。トレース全体を出力するか、帯域ごとの測定値を記載してください",
    )
    lists = (view for view in evaluation.views if view.record.swept and view.record.swept.is_peak_list)
    return _in_gaps(evaluation, [(view, [view.record.band], flaw) for view in lists])


@doubt(
    "averaged-peak",
    Effect.BLOCKS,
    when=Text(
        "A peak detector with averaged sweeps is held against a peak limit",
        "ピーク検波で掃引を平均したトレースを、尖頭電力の許容値と比較している",
    ),
    settled_by=Text("Maximum hold", "マックスホールドで測定する"),
)
def averaged_peak(evaluation: MaskEvaluation) -> Iterator[Observation]:
    flaw = Text(
        "its sweeps were averaged, which lowers peaks: use maximum hold",
        "掃引を平均しており、尖頭値が低く表示されます。マックスホールドで測定してください",
    )
    peaks = (view for view in evaluation.views if evaluation.mask.peak and view.record.detector == "peak")
    averaged = (view for view in peaks if view.record.swept and view.record.swept.is_averaged)
    return _in_gaps(evaluation, [(view, [view.record.band], flaw) for view in averaged])


@doubt(
    "detector-unstated",
    Effect.BLOCKS,
    when=Text(
        "A reading per a bandwidth that only a peak limit has names no detector. It cannot fail the mean limit",
        "尖頭電力の参照帯域幅による測定値に検波方式の記載がない(平均電力の不適合とはしない)",
    ),
    settled_by=Text("`detector`", "`detector` を記載する"),
)
def detector_unstated(evaluation: MaskEvaluation) -> Iterator[Observation]:
    for record in (view.record for view in evaluation.views if may_be_a_peak(view.record, evaluation.terms)):
        unsettled = enumerate(bounds.uncovered + bounds.undecided for bounds in evaluation.bounds)
        words = Text(
            "{name} has the bandwidth of a peak limit, but names no detector: add `detector`",
            "{name} は尖頭電力の参照帯域幅による値ですが、検波方式の記載がありません。`detector` を追加してください",
            name=record.name,
        )
        scope = [index for index, spans in unsettled if any(overlap(span, record.band) for span in spans)]
        yield Observation(record.pointer, words, scope=scope)


@doubt(
    "unknown-gain",
    Effect.BLOCKS,
    when=Text(
        "A needed level is at another plane than the limit, and the gain there is unknown",
        "必要な測定値が許容値と異なる基準点の値で、その周波数の利得が不明である",
    ),
    settled_by=Text("`gain` on the entry, or `antennas`", "項目の `gain` 又は `antennas` を記載する"),
)
def unknown_gain(evaluation: MaskEvaluation) -> Iterator[Observation]:
    flaw = why_no_gain(evaluation)
    return _in_gaps(
        evaluation, [(view, without([view.record.band], view.gain_known), flaw) for view in evaluation.views]
    )


def why_no_gain(evaluation: MaskEvaluation) -> Text:
    if evaluation.terms.plane != "port":
        return Text("it needs `antennas`", "`antennas` の記載が必要です")
    return Text(
        "it is radiated, and the antenna's gain there is unknown: add `gain` to it",
        "放射測定ですが、その周波数の空中線利得が不明です。`gain` を追加してください",
    )


@doubt(
    "beyond-correction",
    Effect.BLOCKS,
    when=Text("A needed level lies beyond the end of a correction file", "必要な測定値が補正ファイルの範囲外にある"),
    settled_by=Text("A correction file that reaches it", "その周波数を含む補正ファイルを用意する"),
)
def beyond_correction(evaluation: MaskEvaluation) -> Iterator[Observation]:
    tabled = (view for view in evaluation.views if view.record.correction.tables)
    found = [(v, without([v.record.band], v.record.correction.reach), why_uncorrected(v)) for v in tabled]
    return _in_gaps(evaluation, found)


def why_uncorrected(view: View) -> Text:
    return Text(
        "its correction files reach only from {range}",
        "補正ファイルの範囲が {range} に限られます",
        range=between(*view.record.correction.reach),
    )


@doubt(
    "omission-not-allowed",
    Effect.BLOCKS,
    when=Text("An omission reaches further than the test method allows", "測定法が認める範囲を超えて省略している"),
    settled_by=Text("Measuring the rest", "残りの範囲を測定する"),
)
def omission_not_allowed(evaluation: MaskEvaluation) -> Iterator[Observation]:
    def flaw(kind: str) -> Text:
        return Text(
            "the test method allows no {kind} omission there", "その範囲は {kind} を理由に省略できません", kind=kind
        )

    return _in_gaps(
        evaluation, [(v, [v.record.band], flaw(kind)) for v in evaluation.views if (kind := v.record.entry.omitted)]
    )


@doubt(
    "upper-bound",
    Effect.PREVENTS_VERDICT,
    when=Text(
        "A level over the limit is only an upper bound, as from a peak search or another RBW",
        "許容値を超える値が、ピーク検波や異なる RBW による上限値にすぎない",
    ),
    settled_by=Text("A reading with the limit's own settings", "許容値の条件どおりの設定で測定する"),
)
def upper_bound(evaluation: MaskEvaluation) -> Iterator[Observation]:
    for index, (segment, bounds) in enumerate(zip(evaluation.mask.segments, evaluation.bounds, strict=True)):
        if bounds.upper and bounds.undecided:
            record = evaluation.view_of(bounds.upper.source).record
            reason = Text(
                "{name} is only an upper bound: {cause}",
                "{name} は上限値にすぎません: {cause}",
                name=record.name,
                cause=_why_slack(bounds.upper.source, evaluation, segment),
            )
            words = sentences((_measure_again(bounds.undecided, evaluation, segment), reason))
            yield Observation(record.pointer, words, scope=[index])


def _why_slack(source: Measurement, evaluation: MaskEvaluation, segment: Segment) -> Text:
    if source.noise_floor:
        return Text(
            "it is the analyser's noise, so replace it with a quieter measurement",
            "測定器の雑音レベルのため、より低雑音の測定に差し替えてください",
        )
    if source.detector == "peak" and not evaluation.mask.peak:
        return Text("a peak detector may read above the mean", "ピーク検波の値は平均電力を上回ることがあります")
    if abs(source.rbw - segment.bandwidth) > EDGE:
        return Text("its RBW is {rbw}", "RBW が {rbw} です", rbw=hertz(source.rbw))
    if source.log_averaged:
        return Text("an average detector may read 2.51 dB low", "平均値検波は最大 2.51 dB 低く表示されます")
    if len(evaluation.ports) > 1 or source.polarisation:
        return Text(
            "the highest levels of ports or polarisations were added, wherever each stands",
            "端子又は偏波ごとの最大値を、周波数によらず合算しています",
        )
    return Text(
        "it does not show where its level stands, so add `frequency` or split its band",
        "レベルが現れる周波数が不明のため、`frequency` を追加するか帯域を分割してください",
    )
