"""What was read from an instrument file, as `compliance trace` prints it."""

import json
from collections.abc import Sequence
from typing import Any

from compliance.quantities import Dimension, Quantity
from compliance.readers.trace import Trace
from compliance.reports.common import Style, aligned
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
    }


def as_json(traces: Sequence[Trace], frequency_unit: float | None) -> str:
    return json.dumps({"traces": [_entry(trace, frequency_unit) for trace in traces]}, indent=2) + "\n"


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
    lines = aligned(rows, right={0, 1})
    if unstated:
        advice = Text(
            "The file does not state these; give them in the entry that names it: {keys}",
            "次の項目はファイルに記載がありません。申告書で指定してください: {keys}",
            keys=", ".join(unstated),
        )
        lines += ["", style.say(advice)]
    return "\n".join(lines) + "\n"
