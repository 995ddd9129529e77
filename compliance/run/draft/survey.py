"""Every file below a folder, read as traces, as a correction, or not at all."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from compliance.errors import InputError
from compliance.evidence.bounds.ranges import Range
from compliance.readers.corrections import recognised
from compliance.readers.corrections.stated import Stated
from compliance.readers.files import FileCache, printable_path, unreadable
from compliance.readers.instruments import read_traces
from compliance.readers.trace import Trace
from compliance.run.draft.names import Said, said_by
from compliance.text import Text

# Any other file that cannot be read may be a measurement, and so may hide a fail.
_PAPERS = (".bmp", ".doc", ".docx", ".gif", ".jpeg", ".jpg", ".json", ".md", ".pdf", ".png", ".pptx", ".toml", ".wmf")
_LITTER = ("thumbs.db", "desktop.ini", "readme.txt", "readme")


class Note(NamedTuple):
    """What is said of a file, by its name in the declaration."""

    file: str
    words: Text


@dataclass(eq=False)
class SweepFile:
    name: str
    said: Said
    traces: list[Trace]
    span: Range


class CorrectionFile(NamedTuple):
    name: str
    path: Path
    said: Said
    tables: list[Stated]


@dataclass
class Survey:
    sweeps: list[SweepFile] = field(default_factory=list)
    corrections: list[CorrectionFile] = field(default_factory=list)
    unread: list[Note] = field(default_factory=list)
    others: list[str] = field(default_factory=list)  # pictures, papers and hidden files


def surveyed(folder: Path, base: Path, file_cache: FileCache, but: Path | None) -> Survey:
    """Names are relative to `base`. All three paths are resolved."""
    survey = Survey()
    # The nearest folders above it may name a state too, unless the user works in them.
    parents = [each for each in folder.parents[:2] if not Path.cwd().is_relative_to(each)]
    above = [printable_path(each.name) for each in (*reversed(parents), folder)]
    for path, error in _below(folder):
        if path == but:
            continue
        name = _relative(path, base)
        if _is_hidden(path):
            survey.others.append(name)
            continue
        try:
            if error:
                raise error
            if "\\" in name or "\ufffd" in name:
                raise InputError(Text("a declaration cannot hold this name", "このファイル名は申告書に記載できません"))
            said = said_by(printable_path(path.relative_to(folder).as_posix()), above)
            if tables := file_cache.get(path, recognised)[0]:
                survey.corrections.append(CorrectionFile(name, path, said, tables))
            else:
                traces, _ = file_cache.get(path, read_traces)
                survey.sweeps.append(SweepFile(name, said, traces, _span(traces)))
        except InputError as cause:
            if path.suffix.lower() in _PAPERS or path.name.lower() in _LITTER:
                survey.others.append(name)
            else:
                at_line = Text("line {n}: {cause}", "{n} 行目: {cause}", n=cause.line, cause=cause.text)
                survey.unread.append(Note(name, at_line if cause.line else cause.text))
    return survey


def _is_hidden(path: Path) -> bool:
    return path.name.startswith((".", "~$"))


def _below(folder: Path) -> Iterator[tuple[Path, InputError | None]]:
    """Files, and the folders that are not entered, in the same order on every system."""
    pending, entered = [folder], set()
    while pending:
        path = pending.pop()
        if not os.path.isdir(path) or (_is_hidden(path) and path != folder):
            yield path, None
        elif not (real := Path(os.path.realpath(path))).is_relative_to(folder):
            yield path, InputError(Text("this link leads out of the folder", "フォルダーの外へのリンクです"))
        elif real in entered:
            yield path, InputError(Text("it was read under another name", "別の名前で読込済みです"))
        else:
            entered.add(real)
            try:
                pending += sorted(path.iterdir(), key=lambda each: each.name, reverse=True)
            except OSError as error:
                yield path, unreadable(error)


def _relative(path: Path, base: Path) -> str:
    on_one_drive = path.drive.lower() == base.drive.lower()
    return printable_path(Path(os.path.relpath(path, base) if on_one_drive else path).as_posix())


def _span(traces: list[Trace]) -> Range:
    if any(trace.frequency_unit is None for trace in traces):
        raise InputError(
            Text(
                'it states no unit of frequency; add its entry yourself, with "frequency_unit"',
                '周波数の単位の記載がありません。"frequency_unit" を付けて項目を追加してください',
            )
        )
    ends = [float(end) for trace in traces for end in trace.hertz(trace.frequency_unit or 1)[[0, -1]]]
    return min(ends), max(ends)
