"""Every trace of a declaration, with how it was taken and what was added to it."""

from collections.abc import Iterator

from compliance.base.facts import between, dbi, hertz, metres
from compliance.base.figures import Cell, Table
from compliance.evidence.measurements import IN_BAND, Measurements, Record
from compliance.text import Text, counted, joined, verbatim

_COLUMNS = (
    Text("File", "ファイル"),
    Text("Used for", "用途"),
    Text("Range", "周波数範囲"),
    Text("Points", "点数"),
    Text("RBW / VBW", "分解能/ビデオ 帯域幅"),
    Text("Detector", "検波方式"),
    Text("Unit", "単位"),
    Text("Corrections", "補正"),
)
_SECTIONS = {
    IN_BAND: Text("in band", "帯域内"),
    "/unwanted_emissions": Text("unwanted", "不要発射"),
    "/receiver_emissions": Text("receiver", "副次発射"),
    "/leakage": Text("leakage", "漏えい"),
}
_DETECTORS = {
    "peak": Text("peak", "ピーク"),
    "rms": verbatim("RMS"),
    "average": Text("average", "平均値"),
    "sample": Text("sample", "サンプル"),
}


def traces(measurements: Measurements) -> Table | None:
    rows = [_row(record) for record in measurements.everything() if record.trace]
    return Table(Text("Traces", "トレース一覧"), _COLUMNS, rows) if rows else None


def _row(record: Record) -> list[Cell]:
    assert record.trace is not None
    trace, stated = record.trace.raw, record.trace.raw.detector or "?"
    bandwidths = " / ".join(str(hertz(each)).replace(" ", "\xa0") for each in (record.rbw, trace.vbw) if each)
    sweeps = [Text("{n}", "掃引 {n} 回", n=counted(trace.sweeps, "sweep"))] if trace.sweeps else []
    detector = joined([_DETECTORS.get(stated, stated), *filter(None, [trace.mode.replace(" ", "\xa0")]), *sweeps])
    corrections = joined(list(_corrections(record)) or [Text("none", "なし")])
    purpose = joined(_purpose(record))
    return [
        record.trace.name,
        purpose,
        between(*record.band),
        len(trace.levels),
        bandwidths,
        detector,
        record.unit,
        corrections,
    ]


def _purpose(record: Record) -> Iterator[Text]:
    entry = record.entry
    yield _SECTIONS.get(record.section, Text("bandwidth", "帯域幅"))
    if record.channel:
        yield verbatim(str(hertz(record.channel)))
    if entry.mode:
        yield Text("mode\xa0{mode}", "モード\xa0{mode}", mode=entry.mode)
    if entry.port:
        yield Text("port\xa0{port}", "端子\xa0{port}", port=entry.port)
    if entry.polarisation:
        yield Text("horizontal", "水平偏波") if entry.polarisation == "h" else Text("vertical", "垂直偏波")
    if entry.noise_floor:
        yield Text("noise floor", "ノイズフロア")
    if entry.notch:
        yield Text("carrier filtered out", "搬送波抑圧フィルタ使用")


def _corrections(record: Record) -> Iterator[Text | str]:
    assert record.trace is not None
    entry, trace = record.entry, record.trace.raw
    for stage in entry.correction if isinstance(entry.correction, list) else filter(None, [entry.correction]):
        if isinstance(stage, str):
            yield stage
        elif stage.gain:
            yield Text("less a gain of {gain}", "利得 {gain} を減算", gain=stage.gain)
        else:
            yield stage.file or Text("loss {loss}", "損失 {loss}", loss=stage.loss)
    if record.correction.tables:
        least, most = (each + record.correction.constant for each in record.correction.extremes(*record.band))
        yield Text("in all {a:+.2f} to {b:+.2f} dB", "合計 {a:+.2f}～{b:+.2f} dB", a=least, b=most)
    if entry.duty:
        yield Text("duty {duty:g} %", "デューティ比 {duty:g} %", duty=100 * entry.duty)
    if entry.plane in ("eirp", "erp"):
        yield Text("taken as {plane}", "{plane} として測定", plane=entry.plane.upper())
    if entry.distance:
        yield Text("at {distance}", "測定距離 {distance}", distance=metres(entry.distance))
    if entry.gain is not None:
        yield Text("antenna gain {gain}", "空中線利得 {gain}", gain=dbi(entry.gain))
    if trace.level_offset:
        yield Text("{offset:+g} dB in the instrument", "測定器内で {offset:+g} dB", offset=trace.level_offset)
    if trace.transducer:
        yield Text("{name} in the instrument", "測定器内で {name}", name=trace.transducer)
