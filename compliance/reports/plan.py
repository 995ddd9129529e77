"""A test plan, as a table to hand to a laboratory."""

import json
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Any

from compliance.base.facts import between, dbm, field_name, hertz
from compliance.base.tasks import Task
from compliance.engine.planning import TestPlan
from compliance.reports import csv, markdown
from compliance.reports.columns import aligned_rows, fitted
from compliance.reports.escaping import plain
from compliance.reports.style import EDITION_NAMES, Style
from compliance.text import Text, joined

_WORDS = {
    "search": Text("search", "探索"),
    "sweep": Text("sweep", "掃引"),
    "power": Text("power", "空中線電力"),
    "frequency": Text("frequency", "周波数"),
    "bandwidth": Text("bandwidth", "帯域幅"),
    "transmitting": Text("transmitting", "送信"),
    "receiving": Text("receiving", "受信"),
    "peak": Text("peak", "ピーク"),
    "rms": Text("RMS", "RMS"),
    "port": Text("at the port", "端子"),
    "eirp": Text("EIRP", "EIRP"),
    "erp": Text("ERP", "ERP"),
    "h": Text("horizontal", "水平偏波"),
    "v": Text("vertical", "垂直偏波"),
}
_COLUMNS = {
    "number": Text("No.", "番号"),
    "purpose": Text("Measure", "測定"),
    "state": Text("State", "状態"),
    "mode": Text("Mode", "モード"),
    "channel": Text("Channel", "チャネル"),
    "voltage": Text("Voltage", "電源電圧"),
    "port": Text("Port", "端子"),
    "range": Text("Range", "周波数範囲"),
    "rbw": Text("RBW", "RBW"),
    "detector": Text("Detector", "検波"),
    "points": Text("Points", "最少点数"),
    "plane": Text("Plane", "基準点"),
    "floor": Text("Noise floor", "雑音上限"),
    "again": Text("Again above", "再測定"),
    "limit": Text("Limit", "許容値"),
    "rule": Text("Rule", "条件"),
    "goes": Text("Goes in", "記載先"),
    "keys": Text("Keys", "キー"),
}
_OF_A_SWEEP = ("number", "range", "rbw", "detector", "points", "floor", "again", "limit")
_OF_A_VALUE = ("number", "purpose", "mode", "channel", "voltage", "rbw", "detector", "points", "goes", "limit")
_FIGURES = ("number", "points", "floor", "again")


def _level(level: float | None) -> float | None:
    """Rounded down, so that what is printed is enough."""
    return None if level is None else dbm(level).rounded_down().value


def _cells(number: int, task: Task, style: Style) -> dict[str, str]:
    def word(key: str | None) -> str:
        return style.say(_WORDS[key]) if key else ""

    def level(value: float | None) -> str:
        return "" if value is None else f"{_level(value):.2f} dBm"

    return {
        "number": str(number),
        "purpose": word(task.purpose),
        "state": word(task.state),
        "mode": task.mode or "",
        "voltage": f"{task.voltage:g} V" if task.voltage else "",
        "channel": str(hertz(task.channel)) if task.channel else "",
        "port": " ".join(filter(None, (task.port, word(task.polarisation)))),
        "range": style.say(between(*task.span)) if task.span else "",
        "rbw": str(hertz(task.rbw)) if task.rbw else "",
        "detector": word(task.detector),
        "points": str(task.points or ""),
        "plane": word(task.plane),
        "floor": level(task.noise_floor),
        "again": level(task.again_above),
        "limit": style.say(joined((served.limit for served in task.serves), "; ")),
        "rule": " ".join(dict.fromkeys(served.rule for served in task.serves)),
        "goes": field_name(task.pointer),
        "keys": json.dumps(dict(task.keys), ensure_ascii=False)[1:-1],
    }


def _rows(plan: TestPlan, style: Style) -> list[dict[str, str]]:
    return [_cells(number, task, style) for number, task in enumerate(plan.tasks, 1)]


def _table(rows: Sequence[dict[str, str]], wanted: Sequence[str], style: Style) -> tuple[list[list[str]], set[int]]:
    """The columns that hold anything, and which of them are figures."""
    keys = [key for key in wanted if any(row[key] for row in rows)]
    header = [style.say(_COLUMNS[key]) for key in keys]
    return [header, *([row[key] for key in keys] for row in rows)], {i for i, k in enumerate(keys) if k in _FIGURES}


def title(plan: TestPlan, style: Style) -> str:
    report = plan.report
    words = Text(
        "Test plan for {name} ({pack}, {edition} edition)",
        "{name} の試験計画({pack}、版: {edition})",
        name=report.name,
        pack=report.category or report.kind,
        edition=EDITION_NAMES[plan.edition],
    )
    return style.say(words)


def summary(plan: TestPlan, style: Style) -> str:
    if plan.tasks:
        return style.say(Text("Measurements still needed: {n}", "必要な測定: {n} 件", n=len(plan.tasks)))
    if plan.report.status == "pass":
        return style.say(Text("It passes: no measurement is needed", "適合しています。必要な測定はありません"))
    words = Text(
        "It does not pass, but no measurement can be planned: see below",
        "適合は確認できていませんが、計画できる測定はありません。以下を確認してください",
    )
    return style.say(words)


def _notes(plan: TestPlan, style: Style) -> list[str]:
    return list(dict.fromkeys(style.say(note) for task in plan.tasks for note in task.notes))


def before(plan: TestPlan, style: Style) -> list[tuple[str, list[str]]]:
    lists = (
        (Text("Fails already: mend first", "不適合(先に対策が必要)"), plan.failures),
        (Text("Declare first, then plan again", "先に記載する項目(記載後に計画し直してください)"), plan.declare),
        (Text("Doubts to settle", "解消が必要な疑義"), plan.resolve),
    )
    return [(style.say(heading), lines) for heading, lines in lists if lines]


def _after(plan: TestPlan, style: Style) -> list[tuple[str, list[str]]]:
    notes = _notes(plan, style)
    return [(style.say(Text("How to measure", "測定方法")), notes)] if notes else []


def _setup(row: dict[str, str], style: Style) -> tuple[str, ...]:
    """What a run of sweeps shares, for the lines above its table."""
    if not row["range"]:
        return ()
    lines = (("state", "mode", "channel", "voltage", "port", "plane"), ("goes", "keys"))
    return tuple("  ".join(f"{style.say(_COLUMNS[k])}: {row[k]}" for k in keys if row[k]) for keys in lines)


def as_text(plan: TestPlan, style: Style) -> str:
    def listed(lists: list[tuple[str, list[str]]]) -> Iterator[list[str]]:
        return ([heading, *(f"  - {plain(line)}" for line in lines)] for heading, lines in lists)

    blocks = [[plain(title(plan, style)), summary(plan, style)], *listed(before(plan, style))]
    for setup, rows in groupby(_rows(plan, style), key=lambda row: _setup(row, style)):
        table, right = _table(list(rows), _OF_A_SWEEP if setup else _OF_A_VALUE, style)
        limit = len(table[0]) - 1  # the column that a narrow terminal can best spare
        laid_out = aligned_rows(table, right, style.width and style.width - 2, spare=[limit])
        blocks.append([*map(plain, setup), *(f"  {line}" for lines in laid_out for line in lines)])
    blocks += listed(_after(plan, style))
    return fitted("\n\n".join("\n".join(block) for block in blocks), style.width) + "\n"


def as_markdown(plan: TestPlan, style: Style) -> str:
    def listed(lists: list[tuple[str, list[str]]]) -> Iterator[str]:
        for heading, lines in lists:
            yield f"## {heading}\n\n" + "\n".join(f"- {markdown.escaped(line)}" for line in lines)

    blocks = [f"# {markdown.escaped(title(plan, style))}", summary(plan, style), *listed(before(plan, style))]
    if plan.tasks:
        rows, right = _table(_rows(plan, style), list(_COLUMNS), style)
        blocks.append(f"## {style.say(Text('Measurements', '測定項目'))}")
        blocks.append(markdown.table([[markdown.escaped(cell) for cell in row] for row in rows], right))
    return "\n\n".join((*blocks, *listed(_after(plan, style)))) + "\n"


def as_csv(plan: TestPlan, style: Style) -> str:
    """Figures are numbers, with their units in the header. What is no measurement follows, in the last column."""
    names = {key: style.say(name) for key, name in _COLUMNS.items()}
    start, stop = style.say(Text("Start", "開始周波数")), style.say(Text("Stop", "終了周波数"))

    def spread(cells: dict[str, str], task: Task | None) -> dict[str, Any]:
        row: dict[str, Any] = {}
        for key, name in names.items():
            if key in ("channel", "rbw", "range"):
                values = task and {"channel": [task.channel], "rbw": [task.rbw], "range": task.span}[key]
                for index, label in enumerate((start, stop) if key == "range" else (name,)):
                    row[f"{label} (MHz)"] = value / 1e6 if values and (value := values[index]) is not None else None
            elif key == "voltage":
                row[f"{name} (V)"] = task and task.voltage
            elif key in ("floor", "again"):
                row[f"{name} (dBm)"] = task and _level(task.noise_floor if key == "floor" else task.again_above)
            else:
                row[name] = cells.get(key)
        return row | {style.say(Text("Note", "備考")): cells.get("note")}

    rows = [spread(cells, task) for cells, task in zip(_rows(plan, style), plan.tasks, strict=True)]
    for heading, lines in (*before(plan, style), *_after(plan, style)):
        rows += [spread({"purpose": heading, "note": line}, None) for line in lines]
    return "\ufeff" + csv.written([list(spread({}, None)), *(list(row.values()) for row in rows)])


def _entry(number: int, task: Task, style: Style) -> dict[str, Any]:
    start, stop = task.span or (None, None)
    settings = {"rbw": str(hertz(task.rbw)), "detector": task.detector} if task.rbw and task.points else {}
    return {
        "number": number,
        "purpose": task.purpose,
        "state": task.state,
        "mode": task.mode,
        "channel_hz": task.channel,
        "voltage_v": task.voltage,
        "port": task.port,
        "polarisation": task.polarisation,
        "start_hz": start,
        "stop_hz": stop,
        "rbw_hz": task.rbw,
        "detector": task.detector,
        "points": task.points,
        "plane": task.plane,
        "noise_floor_dbm": _level(task.noise_floor),
        "again_above_dbm": _level(task.again_above),
        "limits": [{"rule": served.rule, "limit": style.say(served.limit)} for served in task.serves],
        "pointer": task.pointer,
        "keys": {**settings, **task.keys},
    }


def as_json(plan: TestPlan, style: Style) -> str:
    report = plan.report
    document = {
        "format": 1,
        "file": report.file,
        "name": report.name,
        "kind": report.kind,
        "category": report.category,
        "edition": plan.edition,
        "status": report.status,
        "failures": plan.failures,
        "declare": plan.declare,
        "doubts": plan.resolve,
        "measurements": [_entry(number, task, style) for number, task in enumerate(plan.tasks, 1)],
        "notes": _notes(plan, style),
    }
    return json.dumps(document, ensure_ascii=False, indent=2) + "\n"


RENDERERS: dict[str, Callable[[TestPlan, Style], str]] = {
    "text": as_text,
    "markdown": as_markdown,
    "csv": as_csv,
    "json": as_json,
}
