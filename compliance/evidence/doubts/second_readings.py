"""Input that can be read a second way. Each check judges again, and warns only where the pass would be lost."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from compliance.base.doubts import Effect, Observation, doubt
from compliance.base.facts import db, dbi
from compliance.evidence.evaluation import MaskEvaluation
from compliance.evidence.measurements import IN_BAND, Record
from compliance.evidence.planes import View, view_of
from compliance.quantities import Dimension, Quantity, decibels
from compliance.text import Text

_SAME_OFFSET = 0.05  # dB


def _if_raised(
    evaluation: MaskEvaluation, rises: dict[View, float], key: str, words: Callable[[Record, float], Text]
) -> Iterator[Observation]:
    """For each segment that the rises would take over its limit, the entry that would do it."""
    for index in evaluation.failing_with(rises) if rises else ():
        again = evaluation.retried(rises)[index]
        named = [evaluation.view_of(point.source) for point in (again.upper, again.lower) if point]
        near = (view for view in rises if index in evaluation.segments_in(view.record.band))
        view = next(each for each in (*named, *near, *rises) if each in rises)
        yield Observation(view.record.pointer + key, words(view.record, rises[view]), scope=[index])


@doubt(
    "duty-missing",
    Effect.WARNS,
    when=Text(
        "It would not pass if `power.duty` applied to an RMS or average entry that has no `duty`",
        "`duty` のない RMS・平均値の測定値に `power.duty` を適用すると適合しない",
    ),
    settled_by=Text('`duty` on the entry; "100 %" if it was gated', '項目に `duty` を記載する(ゲート測定なら "100 %")'),
)
def duty_missing(evaluation: MaskEvaluation) -> Iterator[Observation]:
    duty = evaluation.measurements.equipment.duty
    if (
        not duty
        or duty == 1
        or evaluation.mask.peak
        or evaluation.measurements.sections[evaluation.section].state != "transmitting"
    ):
        return

    def words(record: Record, rise: float) -> Text:
        return Text(
            "the transmitter has a duty of {duty}, but {name} has none: if it averages over the gaps, it is {rise} "
            'too low and would not pass; add `duty`, "100 %" if it was taken within bursts',
            "送信のデューティは {duty} ですが、{name} には記載がありません。休止期間を含む平均値であれば {rise} 低く、"
            '適合しません。`duty` を追加してください(バースト内の測定なら "100 %")',
            duty=Quantity(100 * duty, Dimension.PERCENT),
            name=record.name,
            rise=db(rise),
        )

    means = (view for view in evaluation.views if view.measurement and view.record.detector != "peak")
    rises = {view: -decibels(duty) for view in means if view.record.entry.duty is None}
    yield from _if_raised(evaluation, rises, "", words)


@doubt(
    "negative-correction",
    Effect.WARNS,
    when=Text(
        "It would not pass if a typed negative correction were a loss with the wrong sign",
        "負の補正値が、符号を誤った損失であれば適合しない",
    ),
    settled_by=Text('`{"loss": ...}` or `{"gain": ...}`', '`{"loss": ...}` 又は `{"gain": ...}` で記載する'),
)
def negative_correction(evaluation: MaskEvaluation) -> Iterator[Observation]:
    def words(record: Record, rise: float) -> Text:
        return Text(
            "{name} is corrected by {value}; if that is a loss, it has the wrong sign and would not pass: "
            "name it a `loss` or a `gain`",
            "{name} の補正値は {value} です。損失であれば符号が逆で、適合しません。"
            "`loss` 又は `gain` で記載してください",
            name=record.name,
            value=db(-rise / 2),
        )

    corrected = (view for view in evaluation.views if view.record.correction.bare)
    rises = {view: -2 * sum(min(value, 0) for value in view.record.correction.bare) for view in corrected}
    return _if_raised(evaluation, {view: rise for view, rise in rises.items() if rise}, "/correction", words)


@doubt(
    "offset-twice",
    Effect.WARNS,
    when=Text(
        "It would not pass if the file's own level offset or transducer were repeated in `correction`",
        "ファイルに適用済みのオフセット又はトランスデューサーを `correction` で重ねていれば適合しない",
    ),
    settled_by=Text("Removing the repeat", "重複する補正値を削除する"),
)
def offset_twice(evaluation: MaskEvaluation) -> Iterator[Observation]:
    def words(record: Record, rise: float) -> Text:
        return Text(
            "the analyser already corrected {name}; if `correction` repeats that, it is {rise} too low "
            "and would not pass",
            "{name} は測定器で補正済みです。`correction` が重複していれば {rise} 低く、適合しません",
            name=record.name,
            rise=db(rise),
        )

    rises = {view: rise for view in evaluation.views if (rise := -_repeated(view.record)) > 0}
    return _if_raised(evaluation, rises, "/correction", words)


def _repeated(record: Record) -> float:
    """The lowest part of an entry's correction that the analyser may have applied too."""
    if record.swept is None:
        return 0.0
    trace, correction = record.swept.trace, record.correction
    if trace.transducer:
        tabled = sum(min(float(table.decibels.min()), 0) for table in correction.tables)
        return tabled + sum(min(value, 0) for value in correction.typed)
    parts = (*correction.typed, sum(correction.typed))
    return next((value for value in parts if abs(value - trace.level_offset) <= _SAME_OFFSET), 0.0)


@doubt(
    "gain-out-of-band",
    Effect.WARNS,
    when=Text(
        "It would not pass if an in-band gain below 0 dBi did not hold at the spur",
        "0 dBi 未満の帯域内利得が不要発射の周波数で成り立たなければ適合しない",
    ),
    settled_by=Text("`gain` on the entry, or a radiated reading", "項目に `gain` を記載するか、放射測定を行う"),
)
def gain_out_of_band(evaluation: MaskEvaluation) -> Iterator[Observation]:
    def words(record: Record, rise: float) -> Text:
        return Text(
            "{name} passes only with the antenna's in-band gain of {gain}, which may be higher there: add its `gain`",
            "{name} は帯域内の利得 {gain} を用いた場合にのみ適合します。その周波数の `gain` を追加してください",
            name=record.name,
            gain=dbi(-rise),
        )

    credited = evaluation.views if evaluation.terms.plane == "eirp" and evaluation.section != IN_BAND else ()
    rises = {view: -view.gain for view in credited if view.gain < 0 and view.record.entry.gain is None}
    for seen in _if_raised(evaluation, rises, "", words):
        # A receiver's mask has a row for the band itself, where the gain does hold.
        in_band = {
            index
            for carrier in evaluation.measurements.equipment.carriers
            for index in evaluation.segments_in(carrier.band)
        }
        if in_band.isdisjoint(seen.scope):
            yield seen


@doubt(
    "plane-unstated",
    Effect.WARNS,
    when=Text(
        "It would not pass if an entry without `plane` were radiated, as the power is",
        "`plane` のない項目が、空中線電力と同じく放射測定の値であれば適合しない",
    ),
    settled_by=Text("`plane` on the entry", "項目に `plane` を記載する"),
)
def plane_unstated(evaluation: MaskEvaluation) -> Iterator[Observation]:
    equipment = evaluation.measurements.equipment
    if equipment.plane == "port" or not equipment.gains:
        return

    def words(record: Record, rise: float) -> Text:
        return Text(
            "the power is measured as {plane}, but {name} is taken to be at the port; if it is radiated too, "
            "it is {rise} too low and would not pass: add `plane`",
            "空中線電力は {plane} で測定していますが、{name} は空中線端子の値として扱いました。"
            "これも放射測定であれば {rise} 低く、適合しません。`plane` を追加してください",
            plane=equipment.plane,
            name=record.name,
            rise=db(rise),
        )

    def if_radiated(view: View) -> float:
        """Away from the band, too, the declared gain is the best guess."""
        entry = view.record.entry
        gain = min(equipment.gains) if entry.gain is None and evaluation.terms.plane == "port" else entry.gain
        record = replace(view.record, entry=entry.model_copy(update={"plane": equipment.plane, "gain": gain}))
        return view_of(record, 0, evaluation.terms, equipment.gains).offset - view.offset

    unstated = (v for v in evaluation.views if v.measurement and not v.record.entry.plane and not v.record.is_field)
    yield from _if_raised(evaluation, {view: rise for view in unstated if (rise := if_radiated(view)) > 0}, "", words)
