"""Finds the files that a request is about, and hands them to what the declaration's kind needs."""

import os
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from compliance import caps
from compliance.engine.checker import Checker
from compliance.errors import InputError
from compliance.page.dropping.measurements import propose_measurements
from compliance.page.dropping.patterns import propose_patterns
from compliance.page.dropping.proposal import Asked, Proposal, Row
from compliance.page.dropping.storing import Drops, refuse_too_many
from compliance.page.edits import parse
from compliance.page.folder import Folder
from compliance.page.refusal import RefusalError
from compliance.readers.confinement import is_link, link_leaves
from compliance.run.draft.inventory import Source, make_relative


def propose(asked: Asked, folder: Folder, drops: Drops, checker: Checker) -> Proposal:
    own = Path(os.path.realpath(folder.declaration(asked.file)))
    base = Path(os.path.realpath(folder.declaration(asked.file).parent))
    if asked.drop:
        paths = sorted(Path(os.path.realpath(folder.path(name))) for name in drops[asked.drop].names.values())
        source = Source(_dropped_folder(paths, base), base, only=paths)
    else:
        source = Source(Path(os.path.realpath(folder.path(asked.folder))), base, skip=own)
        paths = [path for path in _files_below(source.folder) if path != own]
    files = {make_relative(path, base): path for path in paths}
    declarations = {name: served for name, path in files.items() if (served := _as_declaration(path, folder))}

    kind = _kind_of(asked.text) if len(declarations) < len(files) else None
    if kind in ("transmitter", "product", "satellite-if"):
        proposal = propose_measurements(asked, source, list(files), checker)
    elif kind in ("station", "local-5g"):
        proposal = propose_patterns(asked, base, files, checker)
    else:
        proposal = Proposal([Row(name, "other") for name in files])
    proposal.rows = [
        Row(row.name, "declaration", opens=declarations[row.name]) if row.name in declarations else row
        for row in proposal.rows
    ]
    return proposal


def list_folders(folder: Folder) -> list[str]:
    """Those below the served one that a person can choose."""
    found = islice(_walk(folder.root), caps.EVIDENCE_FILES)
    return [path.relative_to(folder.root).as_posix() for path, _ in found]


def _walk(top: Path) -> Iterator[tuple[Path, list[str]]]:
    for name, folders, files in os.walk(top):
        folders[:] = sorted(each for each in folders if not (each.startswith(".") or is_link(Path(name, each))))
        yield Path(name), sorted(files)


def _files_below(top: Path) -> list[Path]:
    every = (path / name for path, names in _walk(top) for name in names)
    paths = list(islice(every, caps.EVIDENCE_FILES + 1))
    refuse_too_many(len(paths))
    return [path for path in paths if not link_leaves(path, top)]


def _dropped_folder(paths: list[Path], base: Path) -> Path:
    """The one folder that was dropped, or else the declaration's."""
    common = Path(os.path.commonpath([path.parent for path in paths]))
    return base / common.relative_to(base).parts[0] if base in common.parents else base


def _kind_of(text: str) -> object:
    try:
        return parse(text).get("kind")
    except InputError:
        return None


def _as_declaration(path: Path, folder: Folder) -> str:
    """Its name in the served folder, if it is one."""
    name = path.relative_to(folder.root).as_posix()
    try:
        return name if _kind_of(folder.read(name).text) else ""
    except RefusalError:
        return ""
