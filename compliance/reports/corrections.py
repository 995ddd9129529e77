"""What a correction file will add to a level, as `compliance trace` prints it."""

import json
from collections.abc import Sequence
from typing import Any

from compliance.errors import InputError
from compliance.quantities import Dimension, Quantity
from compliance.readers.corrections.resolving import Keys, resolve_table
from compliance.readers.corrections.stated import RawTable
from compliance.reports.columns import aligned, fitted
from compliance.reports.escaping import plain
from compliance.reports.style import Style
from compliance.text import Text

_RESOLVED = ("start_hz", "stop_hz", "unit", "least_added", "most_added", "antenna_factor")


def _entry(table: RawTable, frequency_unit: str | None, style: Style) -> dict[str, Any]:
    """A table that cannot be used as it stands has no figures, and says what it needs."""
    entry = {
        "layout": table.layout,
        "column": table.name or None,
        "points": len(table.rows),
        "interpolation": "logarithmic" if table.logarithmic else "linear",
    }
    try:
        frequencies, added, is_factor, _, question = resolve_table(
            [table], Keys(frequency_unit=None if table.frequency_unit else frequency_unit)
        )
    except InputError as error:
        question = error.text
    if question:
        return entry | dict.fromkeys(_RESOLVED) | {"needs": style.say(question)}
    span, unit = frequencies[[0, -1]].tolist(), "dB/m" if is_factor else "dB"
    figures = (*span, unit, float(added.min()), float(added.max()), is_factor)
    return entry | dict(zip(_RESOLVED, figures, strict=True)) | {"needs": None}


def as_json(tables: Sequence[RawTable], frequency_unit: str | None, style: Style) -> str:
    entries = [_entry(table, frequency_unit, style) for table in tables]
    return json.dumps({"traces": [], "corrections": entries}, indent=2) + "\n"


def as_text(tables: Sequence[RawTable], frequency_unit: str | None, style: Style) -> str:
    header = (
        Text("Layout", "形式"),
        Text("Column", "列"),
        Text("Points", "点数"),
        Text("Start", "開始"),
        Text("Stop", "終了"),
        Text("Least added", "加算値(最小)"),
        Text("Most added", "加算値(最大)"),
    )
    entries = [_entry(table, frequency_unit, style) for table in tables]
    rows = [[style.say(text) for text in header], *map(_row, entries)]
    notes = [style.say(Text("This is a correction file, not a trace.", "トレースではなく補正ファイルです。"))]
    if any(entry["antenna_factor"] for entry in entries):
        notes.append(style.say(Text('An antenna factor needs "distance".', 'アンテナ係数には "distance" が必要です。')))
    if len(entries) > 1:
        notes.append(style.say(Text('"column" chooses one of its tables.', '"column" で表を 1 つ選択できます。')))
    notes += [plain(f"- {entry['needs']}") for entry in entries if entry["needs"]]
    return fitted("\n".join([*aligned(rows, {2, 5, 6}, style.width), "", *notes]), style.width) + "\n"


def _row(entry: dict[str, Any]) -> list[str]:
    names = [entry["layout"], entry["column"] or "-", str(entry["points"])]
    if entry["needs"]:
        return [*names, "?", "?", "?", "?"]
    span = (str(Quantity(entry[key], Dimension.FREQUENCY)) for key in ("start_hz", "stop_hz"))
    return [*names, *span, *(f"{entry[key]:+.2f} {entry['unit']}" for key in ("least_added", "most_added"))]
