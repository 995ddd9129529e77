"""The sheets of a plan's workbook: the tasks as rows of the tables that `results` reads, with their values left blank.

An empty label continues the one above it when the table is read. So rows share a sheet only if they have the same
columns: a mode with two ports and a mode with one get a sheet each, and so do powers in mW and in mW/MHz.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from compliance.base.facts import MEGAHERTZ, dbm, hertz
from compliance.base.tasks import Task, TypingNote
from compliance.engine.planning import TestPlan
from compliance.readers.results import HEADINGS, SECTIONS
from compliance.reports import plan as plan_text
from compliance.reports.style import Style
from compliance.text import Text, joined, sentences, verbatim


class Blank(Enum):
    """A cell for the laboratory to fill in."""

    NEEDED = auto()
    OPTIONAL = auto()


Cell = str | float | Blank
_Row = dict[tuple[str, str], Cell | Text | None]  # by column and unit


class Sheet(NamedTuple):
    name: str
    title: str
    notes: list[str]
    headings: list[str]
    rows: list[list[Cell]]


_ITEMS = {
    "frequency": Text("Frequency", "周波数の偏差"),
    "bandwidth": Text("Bandwidth", "占有周波数帯幅"),
    "power": Text("Power", "空中線電力"),
    **{
        key: Text(*SECTIONS[key])
        for key in ("in_band_emissions", "unwanted_emissions", "receiver_emissions", "leakage")
    },
}
_FILL_IN = Text(
    "Fill in the yellow cells, in the units of the headings. Grey cells are optional. "
    "Correct any setting that you change",
    "黄色のセルに、見出しの単位で測定値を記入してください。灰色のセルは任意です。設定を変えた場合は、その欄も書き換えてください",
)
_LEVELS = Text(
    "Give the highest level in each range, corrected for cables and amplifiers. "
    "Use maximum hold with the peak detector, and take an RMS level within the bursts. "
    "Keep the noise 11 dB under the limit to show 3 dB in hand",
    "各範囲の最大のレベルを、ケーブルと増幅器の補正後の値で記入してください。"
    "ピーク検波はマックスホールド、RMS 検波はバースト内の値とします。"
    "マージン 3 dB を示すには、雑音を許容値より 11 dB 低くしてください",
)
_SHARE = Text(
    "Limit is the law's lowest for the row, less any antenna gain that counts and the share of other ports",
    "許容値の欄は、その行の法令上の最小の許容値から、算入する空中線利得と他の端子の分を差し引いた値です",
)
_ON_AN_END = Text(
    "Leave the frequency empty if the level lies on an end of its range, which may belong to the next limit",
    "最大点が範囲の端にある場合は、隣の範囲の許容値が適用されることがあるため、周波数は空欄としてください",
)
_POWER = Text(
    "Give the power within the bursts, or its mean over bursts and gaps if the design has `power.duty`",
    "空中線電力はバースト内の値とします。設計に `power.duty` がある場合は、休止期間を含む平均値を記入してください",
)
_AGAIN = Text(
    "Where a peak level calls for RMS too, copy its row, set the detector to RMS, and give the highest RMS level there",
    "RMS も必要な場合は、その行を複写して検波方式を RMS とし、その範囲で最大の RMS 値を記入してください",
)
_PLANES = {"port": Text("at the port", "空中線端子の値"), "eirp": Text("as EIRP", "EIRP"), "erp": Text("as ERP", "ERP")}
_DETECTORS = {"peak": Text("Peak", "ピーク"), "rms": verbatim("RMS")}


def sheets_of(plan: TestPlan, style: Style) -> list[Sheet]:
    """A sheet for each test item. What no measurement settles stands above the first."""
    alike: dict[tuple[str, tuple[tuple[str, str], ...]], list[tuple[Task, _Row]]] = {}
    for task in sorted(_sharing_the_receiver(plan), key=lambda task: list(_ITEMS).index(_item(task))):
        for row in _rows(task):
            given: _Row = {column: cell for column, cell in row.items() if cell is not None}
            alike.setdefault((_item(task), tuple(given)), []).append((task, given))
    title = plan_text.title(plan, style)
    sheets = [_sheet(style.say(_ITEMS[item]), title, rows, style) for (item, _), rows in alike.items()]
    sheets = sheets or [Sheet(style.say(Text("Plan", "試験計画")), title, [plan_text.summary(plan, style)], [], [])]
    sheets[0].notes.extend(f"{heading}: {line}" for heading, lines in plan_text.before(plan, style) for line in lines)
    return sheets


def _item(task: Task) -> str:
    return task.pointer.lstrip("/") if task.span else task.purpose


def _sharing_the_receiver(plan: TestPlan) -> list[Task]:
    """Where every mode needs the same receiver rows, they are measured once: with no mode, they count for all."""
    receiving = [task for task in plan.tasks if task.state == "receiving"]
    modes = dict.fromkeys(result.mode for result in plan.report.results)
    by_mode = [[replace(task, mode=None) for task in receiving if task.mode == mode] for mode in modes]
    if None in modes or len({repr([list(_rows(task)) for task in tasks]) for tasks in by_mode}) != 1:
        return plan.tasks
    return [*(task for task in plan.tasks if task.state != "receiving"), *by_mode[0]]


def _sheet(name: str, title: str, rows: Sequence[tuple[Task, _Row]], style: Style) -> Sheet:
    tasks = [task for task, _ in rows]
    notes = [_FILL_IN, *[_LEVELS, _ON_AN_END, _SHARE] * bool(tasks[0].span), *[_AGAIN] * any(map(_may_need_rms, tasks))]
    notes += [_POWER] * any(task.purpose == "power" and task.detector == "rms" for task in tasks)
    notes += [note for task in tasks for note in task.notes if not isinstance(note, TypingNote)]
    return Sheet(
        name,
        f"{title}: {name}",
        list(dict.fromkeys(map(style.say, notes))),
        [style.say(Text(*HEADINGS[column])) + f" ({unit})" * bool(unit) for column, unit in rows[0][1]],
        [
            [style.say(cell) if isinstance(cell, Text) else cell for cell in row.values() if cell is not None]
            for _, row in rows
        ],
    )


def _rows(task: Task) -> Iterator[_Row]:
    values = _level_cells(task) if task.span else _value_cells(task)
    for port in task.ports or (task.port,):
        yield {
            ("section", ""): _ITEMS[_item(task)] if task.span else None,
            ("mode", ""): task.mode,
            ("channel", "MHz"): _megahertz(task.channel),
            ("voltage", "V"): task.voltage and round(task.voltage, 6),
            ("port", ""): port,
            ("polarisation", ""): task.polarisation and task.polarisation.upper(),
            **values,
            ("remarks", ""): sentences(_remarks(task)),
        }


def _value_cells(task: Task) -> _Row:
    if task.purpose == "power":
        # A density in dBm is UWB's, which would be some 0.00004 mW.
        unit = ("dBm" if task.rated and task.rated.value < -30 else "mW") + "/MHz" * bool(task.rbw)
        first, *others = [("power", unit)]
    else:
        first, *others = [(column, "MHz") for column in task.values]
    # The Limit column is read back and checked, so it holds only a plain figure for the value before it.
    figures = {served.figure for served in task.serves} - {""}
    limit = figures.pop() if len(figures) == 1 and first[0] != "lower_edge" else None
    return {first: Blank.NEEDED, ("limit", ""): limit, **dict.fromkeys(others, Blank.NEEDED)}


def _level_cells(task: Task) -> _Row:
    assert task.span
    return {
        ("start", "MHz"): _megahertz(task.span[0]),
        ("stop", "MHz"): _megahertz(task.span[1]),
        ("rbw", "MHz"): _megahertz(task.window or task.rbw),
        ("detector", ""): _DETECTORS[task.detector or "rms"],
        ("plane", ""): "EIRP" if task.plane == "eirp" and not task.less_gain else None,
        ("duty", "%"): 100 if "duty" in task.keys else None,
        ("frequency", "MHz"): Blank.OPTIONAL,
        ("level", "dBm"): Blank.NEEDED,
        ("limit", "dBm"): dbm(task.highest or 0).rounded_down().value,
    }


def _may_need_rms(task: Task) -> bool:
    return task.detector == "peak" and task.again_above is not None


def _remarks(task: Task) -> Iterator[Text]:
    """Settings that no column holds. As columns of numbers, they would be taken for results that were not read."""
    yield Text("law: {limits}", "法令: {limits}", limits=joined((each.limit for each in task.serves), "; "))
    if task.less_gain:  # a table has no column for the gain, which differs over a range
        yield Text("EIRP less the antenna's gain at that frequency", "EIRP からその周波数の空中線利得を引いた値")
    if task.plane and not (task.span and task.plane == "eirp"):
        yield _PLANES[task.plane]
    if _may_need_rms(task):
        yield Text("RMS too if over {level}", "{level} 超は RMS も", level=dbm(task.again_above or 0).rounded_down())
    if task.window and task.rbw:
        yield Text("channel power, summed from RBW {rbw}", "RBW {rbw} の掃引から積算", rbw=hertz(task.rbw))
    if not task.span and task.rbw:
        yield Text("RBW {rbw}", "RBW {rbw}", rbw=hertz(task.rbw))
    if not task.span and task.detector:
        yield _DETECTORS[task.detector]
    if task.rated:
        yield Text("rated {power}", "定格 {power}", power=task.rated)


def _megahertz(frequency: float | None) -> float | None:
    return None if frequency is None else round(frequency / MEGAHERTZ, 6)
