"""Keysight X-Series marker tables and peak tables, which are lists of peaks."""

from collections import defaultdict

from compliance.readers.instruments.keysight import find_data_line, find_model
from compliance.readers.raw_trace import RawTrace
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import Sheet, simplify
from compliance.readers.trace import Settings, Trace, averages_power, other_mode_error, require_width
from compliance.readers.unread import describe_line
from compliance.text import Text

_AXES = {"markertable": ("x", "y"), "peaktable": ("frequency", "amplitude")}


def read_markers(sheet: Sheet, tracker: ReadTracker) -> list[RawTrace] | None:
    kind = sheet.find("resulttype")
    axes = None if kind is None else _AXES.get(simplify("".join(sheet.cells(kind)[1:2])))
    if not axes or sheet.find("meas(urement)?results?") is None:
        return None
    data = find_data_line(sheet)
    header = sheet.next_filled(data + 1)
    names = [simplify(cell) for cell in sheet.cells(header)]
    if not set(axes) <= set(names):
        return None
    settings, lines = Settings(sheet, range(data)), range(header + 1, len(sheet))
    tracker.mark_ignored(lines)
    traces = []
    for number, rows in _read_rows(sheet, tracker, lines, names, axes).items():
        # A setting has one value, or one for each trace.
        column = int(number) - 1 if number in tuple("123456") and len(settings.cells("detector")) > 1 else 0
        frequencies, levels = sheet.convert(rows).T
        trace = Trace(
            frequencies,
            levels,
            unit=settings.word("yaxisunits", "yaxisunit"),
            rbw=settings.frequency("rbw"),
            vbw=settings.frequency("vbw"),
            detector=settings.word("detector", column=column),
            power_averaged=averages_power(settings.word("averagetype")),
            mode=settings.word("tracetype", column=column),
            instrument=find_model(sheet) or "Keysight X-Series",
            peak_list=True,
            stray_settings=True,
        )
        traces.append(RawTrace(trace, settings, lines, column=column))
    return traces


def _read_rows(
    sheet: Sheet, tracker: ReadTracker, lines: range, names: list[str], axes: tuple[str, str]
) -> dict[str, list[tuple[int, list[str]]]]:
    """The frequency and level of each marker that is on, by the number of its trace."""
    rows = defaultdict(list)
    for index in lines:
        cells = sheet.cells(index)
        row = dict(zip(names, cells, strict=False))
        mode, function = (simplify(row.get(key, usual)) for key, usual in (("mode", "normal"), ("function", "off")))
        if len(cells) < 2 or mode == "off":
            continue
        require_width(index, cells, max(map(names.index, axes)) + 1)
        if simplify(row.get("scl", "frequency")) not in ("frequency", "freq"):
            raise other_mode_error()
        if mode == "normal" and function == "off":
            rows[row.get("trc", "")].append((index, [row[axis] for axis in axes]))
        else:  # a difference, a value that was typed, or a level in another bandwidth
            place = describe_line(sheet, index + 1)
            tracker.report(
                Text(
                    "the delta, fixed or function marker in {place}",
                    "{place}のデルタ、固定又はファンクションマーカー",
                    place=place,
                )
            )
    return rows
