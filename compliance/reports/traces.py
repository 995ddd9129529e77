"""What was read from an instrument file, as `compliance trace` prints it."""

import json
from collections.abc import Sequence
from typing import Any

from compliance.quantities import Dimension, Quantity
from compliance.readers.trace import Trace
from compliance.reports.columns import aligned, fitted
from compliance.reports.escaping import plain
from compliance.reports.style import Style
from compliance.text import Text


def _entry(trace: Trace, frequency_unit: float | None) -> dict[str, Any]:
    unit = trace.frequency_unit or frequency_unit
    peak = int(trace.levels.argmax())
    start, stop, at_peak = trace.hertz(unit)[[0, -1, peak]].tolist() if unit else (None, None, None)
    return {
        "points": len(trace.levels),
        "start_hz": start,
        "stop_hz": stop,
        "rbw_hz": trace.rbw,
        "vbw_hz": trace.vbw,
        "detector": trace.detector,
        "unit": trace.unit,
        "peak_level": float(trace.levels[peak]),
        "peak_hz": at_peak,
        "mode": trace.mode or None,
        "sweeps": trace.sweeps,
        "reference_level": trace.reference_level,
        "level_offset_db": trace.level_offset,
        "frequency_offset_hz": trace.frequency_offset,
        "transducer": trace.transducer,
        "instrument": trace.instrument,
        "relative": trace.relative,
        "peak_list": trace.peak_list,
    }


def as_json(traces: Sequence[Trace], frequency_unit: float | None) -> str:
    entries = [_entry(trace, frequency_unit) for trace in traces]
    return json.dumps({"traces": entries, "unread": list(map(str, traces[0].unread))}, indent=2) + "\n"


def _hertz(value: float | None) -> str:
    return f"{'-' * (value < 0)}{Quantity(abs(value), Dimension.FREQUENCY)}" if value else ""


def _setup(trace: Trace, style: Style) -> list[tuple[Text, str]]:
    """How a trace was taken. What the file does not state, or has switched off, is blank."""
    kinds = ((Text("list of peaks", "ピークの一覧"), trace.peak_list), (Text("relative", "相対値"), trace.relative))
    reference = "" if trace.reference_level is None else f"{trace.reference_level:.2f} {trace.unit or '?'}"
    return [
        (Text("Mode", "トレースモード"), trace.mode),
        (Text("Sweeps", "掃引回数"), str(trace.sweeps or "")),
        (Text("VBW", "ビデオ帯域幅"), _hertz(trace.vbw)),
        (Text("Reference level", "基準レベル"), reference),
        (Text("Level offset", "レベルオフセット"), f"{trace.level_offset:+g} dB" if trace.level_offset else ""),
        (Text("Frequency offset", "周波数オフセット"), _hertz(trace.frequency_offset)),
        (Text("Transducer", "トランスデューサー"), trace.transducer or ""),
        (Text("Levels", "レベルの種類"), ", ".join(style.say(kind) for kind, holds in kinds if holds)),
    ]


def _setups(traces: Sequence[Trace], style: Style) -> list[str]:
    """A table of the settings that some trace has."""
    columns = [[style.say(Text("Trace", "トレース")), *(str(number + 1) for number in range(len(traces)))]]
    for setting in zip(*(_setup(trace, style) for trace in traces), strict=True):
        if any(value for _, value in setting):
            columns.append([style.say(setting[0][0]), *(value or "-" for _, value in setting)])
    return ["", *aligned(list(zip(*columns, strict=True)), {0}, style.width)] if len(columns) > 1 else []


def as_text(traces: Sequence[Trace], frequency_unit: float | None, style: Style) -> str:
    header = (
        Text("Trace", "トレース"),
        Text("Points", "点数"),
        Text("Start", "開始"),
        Text("Stop", "終了"),
        Text("RBW", "分解能帯域幅"),
        Text("Detector", "検波方式"),
        Text("Highest", "最大値"),
        Text("At", "周波数"),
    )
    rows = [[style.say(text) for text in header]]
    unstated: dict[str, None] = {}
    for number, trace in enumerate(traces, 1):
        entry = _entry(trace, frequency_unit)
        start, stop, rbw, at = (
            "?" if entry[key] is None else str(Quantity(entry[key], Dimension.FREQUENCY))
            for key in ("start_hz", "stop_hz", "rbw_hz", "peak_hz")
        )
        level = f"{entry['peak_level']:.2f} {trace.unit or '?'}"
        rows.append([str(number), str(entry["points"]), start, stop, rbw, trace.detector or "?", level, at])
        unstated |= {key: None for key in ("frequency_unit", "unit", "rbw", "detector") if not getattr(trace, key)}
    lines = aligned(rows, {0, 1}, style.width) + _setups(traces, style)
    if unread := traces[0].unread:
        lines += [
            "",
            style.say(Text("Not read:", "読み取っていない部分:")),
            *(f"  {plain(style.say(part))}" for part in unread),
        ]
    if unstated:
        advice = Text(
            "The file does not state these; give them in the entry that names it: {keys}",
            "次の項目はファイルに記載がありません。申告書で指定してください: {keys}",
            keys=", ".join(unstated),
        )
        lines += ["", style.say(advice)]
    return fitted("\n".join(lines), style.width) + "\n"
