"""Opens the files of `results`, and picks the rows of one mode, with their channels and voltages."""

import posixpath
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from compliance import caps
from compliance.base.facts import Context
from compliance.base.parts import Origin, TableCell
from compliance.errors import InputError
from compliance.evidence.results import labels
from compliance.evidence.results.source import Results, ResultsFile
from compliance.evidence.supply import Supply
from compliance.quantities import Dimension, parse
from compliance.readers.files import Files, printable_path
from compliance.readers.results import MEASURED, BadCell, Label, Row, Table, read_tables
from compliance.readers.sniffing import NamedTable
from compliance.text import Text, quoted, suggestion

_NO_TABLE = Text(
    "no table of results was found; `columns` can name headings that are not recognised",
    "測定結果の表が見つかりません。認識されない見出しは `columns` で指定できます",
)
_NO_MODE = Text(
    "this names no mode; fill in a Mode column, or give `mode` beside `file`",
    "モードの指定がありません。モードの列に記入するか、`file` と共に `mode` を指定してください",
)


class _Content(NamedTuple):
    """A file as it is read, once for all modes. The rows of each table are grouped by their Mode cell."""

    tables: list[tuple[Table, Mapping[str | None, list[Row]]]]
    errors: list[BadCell]
    unread: list[Text]


@dataclass(frozen=True)
class _Parser:
    """Equal parsers share what they have read."""

    sheet: str | None
    columns: tuple[tuple[str, str], ...]

    def __call__(self, data: bytes) -> _Content:
        tables, errors, unread = read_tables(data, self.sheet, dict(self.columns))
        if not (tables or errors or unread):
            raise InputError(_NO_TABLE)
        return _Content([(table, _by_mode(table)) for table in tables], errors, unread)


def _by_mode(table: Table) -> Mapping[str | None, list[Row]]:
    groups: dict[str | None, list[Row]] = defaultdict(list)
    for row in table.rows:
        groups[label.text if (label := row.labels.get("mode")) else None].append(row)
    return groups


@dataclass(slots=True, eq=False)
class OpenFile:
    pointer: str  # of its item in `results`
    name: str
    keys: ResultsFile
    content: _Content
    tables: list["OpenTable"] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class OpenTable:
    file: OpenFile
    table: Table
    rows: list["OwnRow"] = field(default_factory=list)  # of the mode that is being judged

    def origin(self, cell: str) -> Origin:
        return Origin(self.file.pointer, TableCell(printable_path(self.file.name), self.table.sheet, cell))

    def section_of(self, row: Row) -> str | None:
        """`section` gives way to a cell, and to a sheet's name only where it stands for several tables."""
        label, given = row.labels.get("section"), self.file.keys.section
        is_weaker = label and given and not label.cell and len(self.file.content.tables) == 1
        return label.text if label and not is_weaker else given


@dataclass(slots=True, eq=False)
class OwnRow:
    """A row with its labels in the declaration's terms. `mode` is a transmitter's label, and None in a product."""

    table: OpenTable
    row: Row
    mode: str | None
    section: str | None
    channel: float | None = None
    voltage: float | None = None
    port: str | None = None

    @property
    def cell(self) -> str:
        """The one that stands for the whole row."""
        figures, words = self.row.figures, self.row.labels
        found = figures.get("level") or next((figures[each] for each in MEASURED if each in figures), None)
        return (found or words.get("file") or words["omitted"]).cell


class Tables:
    """The tables of one declaration or mode. Whatever is wrong with them gathers in `errors`."""

    def __init__(self, results: Results, context: Context, frequencies: Sequence[float], supply: Supply | None) -> None:
        self.context, self.frequencies = context, frequencies
        self.origins: dict[str, Origin] = {}
        self.errors: list[InputError] = []
        self._refused: set[object] = set()
        self._voltages = labels.Voltages(supply.rated, supply.lowest, supply.highest) if supply else None
        self._channel, self._voltage = cache(self._find_channel), cache(self._find_voltage)
        self._ports: dict[str, str] = {}
        self.files = [file for index, item in enumerate(results) for file in self._open(item, f"/results/{index}")]
        self.rows = [row for file in self.files for table in file.tables for row in table.rows]
        self._middle = self._find_middle()
        self.rows = [row for row in self.rows if self._add_labels(row)]

    def refuse(self, table: OpenTable, cell: str, cause: Text, once: bool = False) -> None:
        """`once` is for a cause that the whole table shares, which is then named at its first cell only."""
        key = table, cause if once else cell
        if key not in self._refused and len(self.errors) <= caps.ERRORS:
            self._refused.add(key)
            pointer, place = table.origin(cell)
            self.errors.append(InputError(cause).within(str(place), pointer))

    def pointer_to(self, table: OpenTable, cell: str) -> str:
        """A pointer of its own for a cell that is no evidence, so that a doubt can name it."""
        pointer = f"{table.file.pointer}/{len(self.origins)}"
        self.origins[pointer] = table.origin(cell)
        return pointer

    def trace_named(self, table: OpenTable, name: str) -> str:
        """The name, as seen from the declaration, of a file that a cell names."""
        files, candidates = self.context.files, _places_of_a_trace(table.file.name, name)
        for candidate in candidates:
            with suppress(InputError, OSError):
                if files.path(files.matching(candidate, "")[0]).exists():
                    return candidate
        return candidates[0]

    def _open(self, item: str | ResultsFile, pointer: str) -> Iterator[OpenFile]:
        keys = ResultsFile(file=item) if isinstance(item, str) else item
        parser, files = _Parser(keys.sheet, tuple((keys.columns or {}).items())), self.context.files
        try:
            names = files.matching(keys.file, pointer)
            modes = self._modes_given(keys, pointer)
        except InputError as error:
            self.errors.append(error)
            return
        for name in names:
            try:
                file = OpenFile(pointer, name, keys, files.read(name, parser, pointer))
            except InputError as error:
                self.errors.append(error)
                continue
            for sheet, cell, cause in file.content.errors[: caps.ERRORS + 1]:
                self.errors.append(InputError(cause).within(str(TableCell(printable_path(name), sheet, cell)), pointer))
            for table, groups in file.content.tables if modes else ():
                file.tables.append(opened := OpenTable(file, table))
                rows = table.rows if keys.mode or not self.context.mode else self._rows_of_the_mode(opened, groups)
                for row in rows:
                    label = None if self.context.mode else row.labels.get("mode")
                    section = opened.section_of(row)
                    opened.rows += [OwnRow(opened, row, mode or (label and label.text), section) for mode in modes]
            if modes:
                yield file

    def _modes_given(self, keys: ResultsFile, pointer: str) -> Sequence[str | None]:
        """The `mode` labels that each row takes. There are none if the file is for other modes of the product."""
        if (names := self.context.mode) is None:
            return keys.modes or [None]
        meant = [labels.mode_named(each, names.aliases) for each in keys.modes]
        if None in meant:
            raise InputError(_unknown_mode(keys.modes[meant.index(None)], names.aliases), f"{pointer}/mode")
        return [None] if not meant or names.own in meant else []

    def _rows_of_the_mode(self, table: OpenTable, groups: Mapping[str | None, list[Row]]) -> Iterator[Row]:
        names = self.context.mode
        assert names is not None
        for label, rows in groups.items():
            if label is None:
                for row in rows:
                    if names.has_own_results or _is_for_all_modes(table, row):
                        yield row
                    else:
                        self.refuse(table, OwnRow(table, row, None, None).cell, _NO_MODE, once=True)
            elif (meant := labels.mode_named(label, names.aliases)) is None:
                cause = _unknown_mode(label, names.aliases)
                for row in rows:
                    self.refuse(table, row.labels["mode"].cell, cause)
            elif meant == names.own:
                yield from rows

    def _find_middle(self) -> float | None:
        """Laboratories differ on which channel is Mid, so a carrier that was measured there says which."""
        for row in (each.row for each in self.rows):
            carrier, label = row.figures.get("carrier"), row.labels.get("channel")
            if carrier and label and labels.position_named(label.text) == "mid":
                measured = carrier.quantity.value
                return min(self.frequencies[1:-1], key=lambda each: abs(each - measured), default=None)
        return None

    def _add_labels(self, own: OwnRow) -> bool:
        """False if one of them is wrong."""
        keys, found, is_good = own.table.file.keys, own.row.labels, True
        own.voltage = keys.voltage
        if label := found.get("channel") or (keys.channel and Label(f"{keys.channel / 1e6:.6f} MHz", own.cell)):
            if not isinstance(channel := self._channel(label.text), Text):
                own.channel = channel
            elif not self._is_shared_receiver(own):
                self.refuse(own.table, label.cell, channel)
                is_good = False
        if label := found.get("voltage"):
            if isinstance(voltage := self._voltage(label.text), Text):
                self.refuse(own.table, label.cell, voltage)
                is_good = False
            else:
                own.voltage = voltage
        if (port := label.text if (label := found.get("port")) else keys.port) and (key := labels.port_named(port)):
            own.port = self._ports.setdefault(key, port)
        return is_good

    def _is_shared_receiver(self, own: OwnRow) -> bool:
        """Such a row may be on a channel that only other modes have. For this mode it then names none."""
        is_shared = len(own.table.file.keys.modes) > 1 or _is_for_all_modes(own.table, own.row)
        return self.context.mode is not None and own.section == "receiver_emissions" and is_shared

    def _find_channel(self, label: str) -> float | Text | None:
        if labels.is_every_channel(label):
            return None
        if self._middle and labels.position_named(label) == "mid":
            return self._middle
        if found := labels.channel_named(label, self.frequencies):
            return found
        if not self.frequencies:
            with suppress(InputError):
                if (frequency := parse(label, Dimension.FREQUENCY).value) > 0:
                    return frequency
        return Text(
            "{label} is not a declared channel; give a frequency that `channels` lists",
            "{label} は申告されたチャネルではありません。`channels` にある周波数を記述してください",
            label=quoted(label),
        )

    def _find_voltage(self, label: str) -> float | Text | None:
        try:
            return labels.voltage_named(label, self._voltages)
        except KeyError:
            return Text(
                "{label} is not a voltage, such as 3.3 V, Normal, High or Low",
                "{label} は電圧ではありません(例: 3.3 V、常圧、高圧、低圧)",
                label=quoted(label),
            )


def traces_named_in(table: NamedTable, files: Files) -> Iterator[str]:
    """Every name that the File cells of an item of `results` may mean. A table that cannot be read names none."""
    with suppress(InputError):
        for name in files.matching(table.file, ""):
            with suppress(InputError):
                content = files.read(name, _Parser(table.sheet, table.columns), "")
                cells = (row.labels.get("file") for each, _ in content.tables for row in each.rows)
                yield from (place for cell in cells if cell for place in _places_of_a_trace(name, cell.text))


def _places_of_a_trace(table: str, name: str) -> tuple[str, str]:
    """Beside the table, and then beside the declaration."""
    name = name.replace("\\", "/")
    return posixpath.join(posixpath.dirname(table), name), name


def _is_for_all_modes(table: OpenTable, row: Row) -> bool:
    is_unnamed = "mode" not in table.table.columns and "mode" not in row.labels
    return is_unnamed and table.section_of(row) == "receiver_emissions"


def _unknown_mode(name: str, aliases: Mapping[str, Sequence[str]]) -> Text:
    return Text(
        "unknown mode {name}, which a mode's `aliases` may list; {hint}",
        "モード {name} はありません(別名はモードの `aliases` に記載できます)。{hint}",
        name=quoted(name),
        hint=suggestion(name, aliases),
    )
