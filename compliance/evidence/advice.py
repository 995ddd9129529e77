"""What to measure again, and why the evidence at hand does not settle a segment."""

from collections.abc import Sequence

from compliance.base.facts import between, hertz
from compliance.evidence.bounds.envelope import Bounds
from compliance.evidence.bounds.measurements import EDGE, Mask, Measurement, Range, Segment
from compliance.evidence.levels import Item
from compliance.text import Text, joined, sentences

_NAMED = 4


def measure_again(ranges: Sequence[Range], mask: Mask, segment: Segment) -> Text:
    names = [between(low, high) for low, high in ranges[:_NAMED]]
    if len(ranges) > _NAMED:
        names.append(
            Text(
                "{n} more ranges up to {top}",
                "ほか {top} までの {n} 範囲",
                n=len(ranges) - _NAMED,
                top=hertz(ranges[-1][1]),
            )
        )
    if mask.peak:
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


def why_uncovered(ranges: Sequence[Range], items: Sequence[Item], mask: Mask) -> list[Text]:
    """The entries that reach into the ranges but give no upper bound there."""
    reasons = []
    for item in items:
        flaw = item.flaw
        if mask.peak and item.measurement and item.measurement.video_filtered:
            flaw = Text("its VBW is below its RBW", "VBW が RBW より狭く設定されています")
        if flaw and any(min(high, item.band[1]) - max(low, item.band[0]) > EDGE for low, high in ranges):
            reasons.append(
                Text("{name} does not cover it: {flaw}", "{name} は使えません: {flaw}", name=item.name, flaw=flaw)
            )
    return reasons[:_NAMED]


def undecided(bounds: Bounds, source: Measurement, name: str, mask: Mask, segment: Segment) -> Text:
    if source.noise_floor:
        cause = Text(
            "it is the analyser's noise, so replace it with a quieter measurement",
            "測定器の雑音レベルのため、より低雑音の測定に差し替えてください",
        )
    elif source.detector == "peak" and not mask.peak:
        cause = Text("a peak detector may read above the mean", "ピーク検波の値は平均電力を上回ることがあります")
    elif abs(source.rbw - segment.bandwidth) > EDGE:
        cause = Text("its RBW is {rbw}", "RBW が {rbw} です", rbw=hertz(source.rbw))
    elif source.log_averaged:
        cause = Text("an average detector may read 2.51 dB low", "平均値検波は最大 2.51 dB 低く表示されます")
    else:
        cause = Text(
            "it does not show where its level stands, so add `frequency` or split its band",
            "レベルが現れる周波数が不明のため、`frequency` を追加するか帯域を分割してください",
        )
    reason = Text(
        "{name} is only an upper bound: {cause}", "{name} は上限値にすぎません: {cause}", name=name, cause=cause
    )
    return sentences((measure_again(bounds.undecided, mask, segment), reason))
