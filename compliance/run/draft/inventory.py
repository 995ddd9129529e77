"""Reads every file below a folder, and lists it as a sweep, a table, a correction, unreadable or irrelevant."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

from compliance.errors import InputError
from compliance.evidence.bounds.ranges import Range
from compliance.readers.confinement import LINK_OUT, link_leaves
from compliance.readers.corrections import detect_corrections
from compliance.readers.corrections.stated import RawTable
from compliance.readers.files import FileCache, printable_path, unreadable
from compliance.readers.instruments import read_traces
from compliance.readers.results import Row, looks_like_results, read_tables
from compliance.readers.trace import Trace
from compliance.run.draft.choices import LEFT_OUT, Choice, Choices
from compliance.run.draft.layout import RECEIVER
from compliance.run.draft.names import NameHints, State, parse_file_name
from compliance.text import Text

# Any other file that cannot be read may be a measurement, and so may hide a fail.
_DOCUMENT_SUFFIXES = (
    ".bmp",
    ".doc",
    ".docx",
    ".gif",
    ".jpeg",
    ".jpg",
    ".json",
    ".md",
    ".pdf",
    ".png",
    ".pptx",
    ".toml",
    ".wmf",
)
_IGNORED_NAMES = ("thumbs.db", "desktop.ini", "readme.txt", "readme")


class Source(NamedTuple):
    """The files to place. All paths are resolved."""

    folder: Path
    base: Path  # the declaration's folder, which names are relative to
    skip: Path | None = None
    only: Sequence[Path] | None = None  # files that were brought to the folder from elsewhere
    choices: Choices = MappingProxyType({})


class Remark(NamedTuple):
    """`advice` says what to do in the JSON or the folder. The page has controls in its place."""

    words: Text
    advice: Text | None = None


class Note(NamedTuple):
    """A remark about a file, which is named as in the declaration."""

    file: str
    words: Text
    advice: Text | None = None

    @property
    def in_full(self) -> Text:
        return Text("{a}; {b}", "{a}。{b}", a=self.words, b=self.advice) if self.advice else self.words


@dataclass(eq=False)
class SweepFile:
    name: str
    hints: NameHints
    traces: list[Trace]
    span: Range
    choice: Choice

    @property
    def state(self) -> State:
        if not self.choice.place:
            return self.hints.state
        return State.RECEIVING if self.choice.place == RECEIVER else State.TRANSMITTING


class CorrectionFile(NamedTuple):
    name: str
    path: Path
    hints: NameHints
    tables: list[RawTable]


class TableFile(NamedTuple):
    name: str
    hints: NameHints
    rows: list[Row]


@dataclass
class Inventory:
    sweeps: list[SweepFile] = field(default_factory=list)
    tables: list[TableFile] = field(default_factory=list)
    corrections: list[CorrectionFile] = field(default_factory=list)
    unread: list[Note] = field(default_factory=list)
    others: list[str] = field(default_factory=list)  # pictures, papers and hidden files
    has_link_out: bool = False
    choices: Choices = field(default_factory=dict)

    def choice(self, name: str) -> Choice:
        return self.choices.get(name, Choice())

    def is_left_out(self, name: str) -> bool:
        return self.choice(name).place == LEFT_OUT

    def correction(self, name: str) -> str | dict[str, str]:
        """As an entry names it."""
        return {"gain": name} if self.choice(name).place == "gain" else name


def take_inventory(source: Source, file_cache: FileCache, aliases: Mapping[str, Sequence[str]]) -> Inventory:
    """`aliases` are those of a product's modes."""
    folder, base, skip, only, choices = source
    inventory, above = Inventory(choices=choices), _name_folders_above(source)
    for path, error in _walk_folder(folder) if only is None else ((path, None) for path in only):
        inventory.has_link_out |= error is not None and error.text is LINK_OUT
        if path == skip:
            continue
        name = make_relative(path, base)
        if _is_hidden(path):
            inventory.others.append(name)
            continue
        try:
            if error:
                raise error
            if "\\" in name or "\ufffd" in name:
                raise InputError(Text("a declaration cannot hold this name", "このファイル名は申告書に記載できません"))
            hints = parse_file_name(make_relative(path, folder), above, aliases)
            if path.suffix.lower() not in _DOCUMENT_SUFFIXES and file_cache.get(path, looks_like_results)[0]:
                results, _ = file_cache.get(path, read_tables)
                inventory.tables.append(TableFile(name, hints, [row for each in results.tables for row in each.rows]))
            elif tables := file_cache.get(path, detect_corrections)[0]:
                inventory.corrections.append(CorrectionFile(name, path, hints, tables))
            else:
                traces, _ = file_cache.get(path, read_traces)
                inventory.sweeps.append(SweepFile(name, hints, traces, _find_span(traces), inventory.choice(name)))
        except InputError as cause:
            if path.suffix.lower() in _DOCUMENT_SUFFIXES or path.name.lower() in _IGNORED_NAMES:
                inventory.others.append(name)
            else:
                at_line = Text("line {n}: {cause}", "{n} 行目: {cause}", n=cause.line, cause=cause.text)
                inventory.unread.append(Note(name, at_line if cause.line else cause.text))
    return inventory


def _name_folders_above(source: Source) -> list[str]:
    """The nearest folders above a file may name a state too, unless the user works in them."""
    if source.only is not None:
        return [printable_path(source.folder.name)] * (source.folder != source.base)
    parents = [each for each in source.folder.parents[:2] if not Path.cwd().is_relative_to(each)]
    return [printable_path(each.name) for each in (*reversed(parents), source.folder)]


def _is_hidden(path: Path) -> bool:
    return path.name.startswith((".", "~$"))


def _walk_folder(folder: Path) -> Iterator[tuple[Path, InputError | None]]:
    """Files, and the folders that are not entered, in the same order on every system."""
    pending, entered = [folder], set()
    while pending:
        path = pending.pop()
        if link_leaves(path, folder):
            yield path, InputError(LINK_OUT)
        elif not os.path.isdir(path) or (_is_hidden(path) and path != folder):
            yield path, None
        elif (real := Path(os.path.realpath(path))) in entered:
            yield path, InputError(Text("it was read under another name", "別の名前で読込済みです"))
        else:
            entered.add(real)
            try:
                pending += sorted(path.iterdir(), key=lambda each: each.name, reverse=True)
            except OSError as error:
                yield path, unreadable(error)


def make_relative(path: Path, base: Path) -> str:
    on_one_drive = path.drive.lower() == base.drive.lower()
    return printable_path(Path(os.path.relpath(path, base) if on_one_drive else path).as_posix())


def _find_span(traces: list[Trace]) -> Range:
    if any(trace.frequency_unit is None for trace in traces):
        raise InputError(
            Text(
                'it states no unit of frequency; add its entry yourself, with "frequency_unit"',
                '周波数の単位の記載がありません。"frequency_unit" を付けて項目を追加してください',
            )
        )
    ends = [float(end) for trace in traces for end in trace.hertz(trace.frequency_unit or 1)[[0, -1]]]
    return min(ends), max(ends)
