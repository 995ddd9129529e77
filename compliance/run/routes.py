"""Follows a name or a glob through folders and links, to tell whether a change at some place bears on it.

Unlike the search for evidence, it sees files that are not on disk: one that was deleted, or a report yet to be written.
"""

import os
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from fnmatch import fnmatchcase
from pathlib import Path

from compliance.readers.files import comparable

_MOST_STEPS = 100_000  # far above what the search for evidence allows; it also ends a loop of links


def locate(path: str | Path) -> str:
    """Where a file, folder or link itself lies. Only the links above it are followed."""
    folder, name = os.path.split(path)
    return os.path.normpath(os.path.join(os.path.realpath(folder), name))


class Places:
    """Files, folders and links, which need not exist."""

    def __init__(self, paths: Iterable[str | Path]) -> None:
        located = [Path(locate(path)) for path in paths]
        self._paths = {comparable(str(path)) for path in located}
        self._names: defaultdict[str, set[str]] = defaultdict(set)
        for entry in {each for path in located for each in (path, *path.parents[:-1])}:
            self._names[comparable(str(entry.parent))].add(entry.name)

    def on_route(self, folder: str, name: str) -> bool:
        """Whether the name leads to one of the places, or through one."""
        return any(comparable(path) in self._paths for path, _ in self._follow(folder, name))

    def at_end(self, folder: str, name: str) -> bool:
        """Whether the name stands for one of the places."""
        return any(is_end and comparable(path) in self._paths for path, is_end in self._follow(folder, name))

    def _follow(self, folder: str, name: str) -> Iterator[tuple[str, bool]]:
        """Each place on the way, and whether the name ends there."""
        if "\0" in name or name.startswith("//"):
            return
        pending = [_split(os.path.realpath(folder), name)]
        seen: set[tuple[str, tuple[str, ...]]] = set()
        while pending and len(seen) < _MOST_STEPS:
            folder, parts = step = pending.pop()
            if step in seen or not parts:
                continue
            seen.add(step)
            part, rest = parts[0], parts[1:]
            if part == "**":
                pending.append((folder, rest or ("*",)))
                rest = parts
            for path in self._match(folder, part, bool(rest)):
                yield path, not rest
                if (link := _read_link(path)) is None:
                    pending += [(path, rest)] * bool(rest)
                elif part != "**":
                    start, linked = _split(folder, link)
                    pending.append((start, linked + rest))

    def _match(self, folder: str, part: str, folders: bool) -> list[str]:
        """What one part of a name may mean. Its brackets may be literal, or a set of characters."""
        if not set(part) & set("*?["):
            names = {part, unicodedata.normalize("NFC", part), unicodedata.normalize("NFD", part)}
            return [os.path.normpath(os.path.join(folder, name)) for name in names]
        names = set(self._names.get(comparable(folder), ()))
        with suppress(OSError):
            names.update(os.listdir(folder))
        patterns = {comparable(part), comparable(part.replace("[", "[[]"))}
        shown = (name for name in names if name == part or not name.startswith((".", "~$")))
        matched = (name for name in shown if any(fnmatchcase(comparable(name), each) for each in patterns))
        paths = (os.path.join(folder, name) for name in matched)
        return [path for path in paths if not (folders and os.path.isfile(path))]


def _split(folder: str, name: str) -> tuple[str, tuple[str, ...]]:
    """The folder that a name starts from, and its parts."""
    path = Path(name)
    return os.path.join(folder, path.anchor) if path.anchor else folder, path.parts[bool(path.anchor) :]


def _read_link(path: str) -> str | None:
    """Windows's junctions are links too, and their targets come with a prefix."""
    try:
        return os.readlink(path).removeprefix("\\\\?\\")
    except (OSError, ValueError):
        return None
