"""Whether a level was taken, and saved, in a way that can be believed."""

from collections.abc import Iterable, Iterator

from compliance.base import thresholds
from compliance.base.doubts import Effect, Observation, doubt
from compliance.base.facts import hertz, metres
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.measurements import Record
from compliance.physics.maths import SPEED_OF_LIGHT
from compliance.text import Text, joined


@doubt(
    "unread-data",
    Effect.BLOCKS,
    when=Text(
        "A file holds a sheet, block or column that may be levels and was not read",
        "レベルの可能性があるシート、ブロック又は列を読み取れていない",
    ),
    settled_by=Text("Saving it again, or `trace` to choose", "保存し直すか、`trace` で選択する"),
)
def unread_data(records: Iterable[Record], scope: range = range(0)) -> Iterator[Observation]:
    files = {
        r.swept.sha256: (r, r.swept.trace.unread) for r in reversed(list(records)) if r.swept and not r.entry.trace
    }
    for record, unread in files.values():
        if unread:
            words = Text(
                "beside {name}, this was not read: {parts}; save it as plain values, or choose with `trace`",
                "{name} のうち次の部分を読み取れません: {parts}。値として保存し直すか、`trace` で選択してください",
                name=record.name,
                parts=joined(unread),
            )
            yield Observation(record.pointer, words, scope=scope)


@doubt(
    "contradicted-key",
    Effect.PREVENTS_VERDICT,
    when=Text(
        "A setting that a file states in an unusual place contradicts the entry's key, or the file itself",
        "ファイルの通常と異なる位置に記載された設定が、項目のキー又はファイル内の他の設定と矛盾している",
    ),
    settled_by=Text("Correcting the key, or the file", "キー又はファイルを訂正する"),
)
def contradicted_key(records: Iterable[Record], scope: range = range(0)) -> Iterator[Observation]:
    for record in records:
        for error in record.swept.contradictions if record.swept else ():
            words = Text(
                "{name}: {cause}; correct or remove the key",
                "{name}: {cause}。キーを訂正又は削除してください",
                name=record.name,
                cause=error.text,
            )
            yield Observation(record.pointer + error.pointer, words, scope=scope)
        if record.swept and record.swept.trace.comments_disagree:
            words = Text(
                "the comments in {name} do not give one clear setting: save one file for each setting",
                "{name} のコメントからは設定を 1 つに特定できません。設定ごとにファイルを分けてください",
                name=record.name,
            )
            yield Observation(f"{record.pointer}/file", words, scope=scope)


@doubt(
    "cable-length",
    Effect.PREVENTS_VERDICT,
    when=Text(
        "A field strength is corrected by a cable's loss in dB/m, with no length",
        "電界強度の補正にケーブルの損失(dB/m)を用いているが、長さの記載がない",
    ),
    settled_by=Text("`length` beside the table's `file`", "補正表の `file` と共に `length` を記載する"),
)
def cable_length(evaluation: MaskEvaluation) -> Iterator[Observation]:
    for record in (view.record for view in evaluation.views):
        if any(table.lacks_length for table in record.correction.tables):
            words = Text(
                "{name} is corrected by a cable's loss in dB/m, which is no antenna factor: give its length, "
                'as in {{"file": ..., "length": "2 m"}}',
                "{name} の補正にあるケーブルの損失(dB/m)はアンテナ係数ではありません。"
                '{{"file": ..., "length": "2 m"}} のように長さを指定してください',
                name=record.name,
            )
            yield Observation(f"{record.pointer}/correction", words, scope=evaluation.segments_in(record.band))


@doubt(
    "raw-level",
    Effect.BLOCKS,
    when=Text(
        "Leakage comes from a vendor's export, or is in dBµV, with no antenna factor, correction or `plane`. "
        "A plain table in dBm only warns",
        "漏洩の測定値が測定器の出力又は dBµV のままで、アンテナ係数、補正値、`plane` のいずれもない"
        "(dBm の単純な表は警告のみ)",
    ),
    settled_by=Text("`correction` and `distance`, or `plane`", "`correction` と `distance`、又は `plane` を記載する"),
)
def raw_level(evaluation: MaskEvaluation) -> Iterator[Observation]:
    for record in (view.record for view in evaluation.views) if evaluation.terms.leakage else ():
        if record.is_field or record.entry.plane or record.entry.correction:
            continue
        certain = record.unit == "dBuV" or (record.swept is not None and record.swept.trace.instrument is not None)
        if certain or record.swept:
            words = Text(
                "{name} may be the level at the analyser, not what the equipment radiates: add the antenna factor "
                'to `correction` with the `distance`, or `"plane": "eirp"` if it is converted already',
                "{name} は機器からの放射電力ではなく、測定器の入力レベルの可能性があります。アンテナ係数を "
                '`correction` に、距離を `distance` に記載するか、換算済みであれば `"plane": "eirp"` としてください',
                name=record.name,
            )
            effect = None if certain else Effect.WARNS
            yield Observation(record.pointer, words, effect=effect, scope=evaluation.segments_in(record.band))


@doubt(
    "test-distance",
    Effect.BLOCKS,
    when=Text(
        "A radiated reading is nearer than both the method's distance and 2D²/λ of the declared aperture",
        "測定距離が、測定法の距離と開口の 2D²/λ のいずれよりも短い",
    ),
    settled_by=Text(
        '`"close_proximity": true`, which 陸上無線通信委員会報告 (2015) 6-4-1-3 allows',
        '陸上無線通信委員会報告 (2015) 6-4-1-3 が認める場合は `"close_proximity": true` とする',
    ),
)
def test_distance(evaluation: MaskEvaluation) -> Iterator[Observation]:
    aperture, usual = evaluation.measurements.equipment.aperture, evaluation.terms.test_distance
    if not (aperture and usual):
        return
    for record in (view.record for view in evaluation.views):
        distance = record.entry.distance
        if distance is None or distance >= usual or record.entry.close_proximity:
            continue
        for index in evaluation.segments_in(record.band):
            frequency = min(record.band[1], evaluation.mask.segments[index].high)
            if distance < (far_field := 2 * aperture**2 * frequency / SPEED_OF_LIGHT):
                words = Text(
                    "{name} was taken at {distance}, in the near field at {frequency}: measure at {least} or more, "
                    'or add `"close_proximity": true` if the test method allows it',
                    "{name} の測定距離 {distance} は {frequency} で近傍界です。{least} 以上で測定するか、"
                    '測定法が認める場合は `"close_proximity": true` を追加してください',
                    name=record.name,
                    distance=metres(distance),
                    frequency=hertz(frequency),
                    least=metres(min(usual, far_field)).rounded_up(),
                )
                yield Observation(f"{record.pointer}/distance", words, scope=[index])


@doubt(
    "within-a-wavelength",
    Effect.WARNS,
    when=Text(
        "A field strength was taken less than a wavelength away, where it does not fall with distance as assumed",
        "電界強度の測定距離が 1 波長未満であり、距離による換算が成り立たない",
    ),
    settled_by=Text("The true distance, or a reading from farther away", "正しい距離を記載する、又は離れて測定する"),
)
def within_a_wavelength(evaluation: MaskEvaluation) -> Iterator[Observation]:
    for record in (view.record for view in evaluation.views):
        # Below 1 GHz the usual test distances are themselves shorter than a wavelength.
        distance, highest = record.entry.distance, max(record.band[1], 1e9)
        if distance and distance < SPEED_OF_LIGHT / highest and not record.entry.close_proximity:
            words = Text(
                "{name} was taken at {distance}, less than a wavelength: check the unit, or measure from farther away",
                "{name} の測定距離 {distance} は 1 波長未満です。単位を確認するか、離れて測定してください",
                name=record.name,
                distance=metres(distance),
            )
            yield Observation(f"{record.pointer}/distance", words, scope=evaluation.segments_in(record.band))


@doubt(
    "single-sweep",
    Effect.WARNS,
    when=Text(
        "A clear-write trace, whose file states one sweep or none, is held against a peak limit",
        "掃引回数が 1 回以下又は不明のクリアライトのトレースを、尖頭電力の許容値と比較している",
    ),
    settled_by=Text("Maximum hold", "マックスホールドで測定する"),
)
def single_sweep(evaluation: MaskEvaluation) -> Iterator[Observation]:
    peaks = (view for view in evaluation.views if evaluation.mask.peak and view.record.detector == "peak")
    once = [v for v in peaks if (swept := v.record.swept) and swept.is_clear_write and (swept.trace.sweeps or 0) <= 1]
    lost = evaluation.failing_with(dict.fromkeys(once))
    for record in (view.record for view in once):
        words = Text(
            "{name} is one clear-write sweep, which can miss a burst: use maximum hold",
            "{name} はクリアライトの 1 回の掃引で、バーストを見落とすおそれがあります。"
            "マックスホールドで測定してください",
            name=record.name,
        )
        yield Observation(record.pointer, words, scope=set(evaluation.segments_in(record.band)) & set(lost))


@doubt(
    "over-reference",
    Effect.WARNS,
    when=Text(
        "The deciding level is flat-topped above the file's reference level",
        "判定に用いた値が、基準レベルを超えて頭打ちになっている",
    ),
    settled_by=Text("A higher reference level", "基準レベルを上げて測定する"),
)
def over_reference(evaluation: MaskEvaluation) -> Iterator[Observation]:
    for index, top in ((index, bounds.upper) for port in evaluation.by_port for index, bounds in enumerate(port)):
        record = evaluation.view_of(top.source).record if top else None
        if not (top and top.frequency and record and (swept := record.swept)):
            continue
        at, count = swept.points(top.frequency, top.frequency).start, thresholds.FLAT_TOP_POINTS
        levels, reference = swept.trace.levels, swept.trace.reference_level
        if reference is None or at >= len(levels) or levels[at] <= reference:
            continue
        windows = (levels[first : first + count] for first in range(max(at - count + 1, 0), at + 1))
        if any(len(each) == count and each.max() - each.min() <= thresholds.FLAT_TOP for each in windows):
            words = Text(
                "{name} is flat at {frequency}, above its reference level, so it may be clipped: "
                "raise the reference level",
                "{name} は {frequency} で基準レベルを超えて平坦になっており、飽和のおそれがあります。"
                "基準レベルを上げて測定してください",
                name=record.name,
                frequency=hertz(top.frequency),
            )
            yield Observation(record.pointer, words, scope=[index])
