"""Finds the declarations to check, from the paths on a command line.

A named file is always checked. In a folder, a JSON file is checked if it may be a declaration, and otherwise listed as
skipped. With `--changed sweep.csv`, every declaration that names `sweep.csv` is checked, even if it was deleted.
"""

import glob
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fnmatch import fnmatch
from pathlib import Path
from typing import NamedTuple

from compliance import caps
from compliance.errors import InputError, SetupError
from compliance.readers.confinement import LINK_OUT, is_link, link_leaves
from compliance.readers.decoding import decode
from compliance.readers.files import FileCache, Files, is_absent, printable_path, read_declaration, unreadable
from compliance.readers.sniffing import looks_like_declaration, named_files, named_tables
from compliance.run import git
from compliance.run.arguments import escape_existing
from compliance.run.routes import Places, locate
from compliance.text import Text

_NOT_SEARCHED = {".git", ".hg", ".svn", ".tox", ".mypy_cache", "__pycache__", "node_modules"}
# A search keeps this many bytes of declarations in memory; the rest are read again when they are checked.
_MOST_HELD = 64 * caps.MEGABYTE


class Target(NamedTuple):
    """A file to check, with its `data` once that is read; or the `error` that stands in its place."""

    path: str
    data: bytes | None = None
    error: InputError | None = None
    confine: bool = False

    def files(self, file_cache: FileCache | None = None, root: Path | None = None) -> Files:
        folder = os.path.dirname(self.path)
        return Files(folder, file_cache or FileCache(), root, folder if self.confine else None)

    def load(self) -> "Target":
        """The target with its data or error filled in, so that the file is read only once."""
        if self.data is not None or self.error:
            return self
        try:
            return self._replace(data=read_declaration(self.path, self.confine))
        except InputError as error:
            return self._replace(error=error)


@dataclass
class Found:
    targets: list[Target] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    exclude: Sequence[Path] = ()
    confine: bool = False
    _held: int = 0

    def add_declarations(self, paths: Iterable[str | Target]) -> None:
        """Keep the JSON files that are, or may be, declarations."""
        for path in paths:
            if isinstance(path, Target):
                self.targets += [] if self._is_excluded(path.path) else [path]
            elif not self._is_excluded(path) and (target := _load_if_declaration(path, self.confine)):
                self._held += len(target.data or b"")
                self.targets.append(target if self._held <= _MOST_HELD else target._replace(data=None))
            else:
                self.skipped.append(printable_path(path))

    def _is_excluded(self, path: str) -> bool:
        if not self.exclude:
            return False
        globs = (os.path.abspath(os.path.join(glob.escape(os.getcwd()), each)) for each in self.exclude)
        patterns = map(escape_existing, globs)
        return any(fnmatch(os.path.abspath(path), each + tail) for each in patterns for tail in ("", os.sep + "*"))


def _load_if_declaration(path: str, confine: bool) -> Target | None:
    """None for other JSON. A file that cannot be opened is kept, and one too large is judged by its start."""
    target = Target(path, confine=confine).load()
    if confine and link_leaves(path):
        return target if is_json(path) else None
    data = target.data if target.data is not None else _read_start(path)
    if data is None:
        return target
    try:
        text = decode(data)
    except InputError:
        text = data.replace(b"\0", b"").decode("utf-8-sig", "replace")
    return target if looks_like_declaration(text) else None


def _read_start(path: str) -> bytes | None:
    with suppress(OSError, ValueError):
        if os.path.isfile(path):
            with open(path, "rb") as file:
                return file.read(caps.DECLARATION_BYTES)
    return None


def is_json(name: str) -> bool:
    return name.lower().endswith(".json")


def _walk(folder: str, seen: set[str], confine: bool = False, enters_links: bool = True) -> Iterator[str | Target]:
    pending, top = [folder], folder
    while pending:
        folder = pending.pop()
        if (real := os.path.realpath(folder)) in seen:  # a link back to where we have been
            continue
        seen.add(real)
        try:
            with os.scandir(folder) as listing:
                entries = {entry.name: entry for entry in listing}
        except OSError as error:
            yield Target(folder, error=unreadable(error))
            continue
        below = []
        # A virtual environment is left out, but a stranger's folder must not hide as one.
        for name in sorted(entries) if confine or "pyvenv.cfg" not in entries else ():
            path = name if folder == "." else os.path.join(folder, name)
            if (confine or not enters_links) and is_link(path):
                yield from _link_found(path, top)
                continue
            try:
                is_folder = entries[name].is_dir()
            except OSError as error:
                if not is_absent(error):  # it may be a folder of declarations
                    yield Target(path, error=unreadable(error))
                    continue
                is_folder = False
            if is_folder:
                below += [path] * (name not in _NOT_SEARCHED)
            elif is_json(name):
                yield path
        pending += reversed(below)


def _link_found(path: str, top: str) -> Iterator[str | Target]:
    """A confined search enters no link. One that leads out and is named like a folder may hide declarations."""
    if is_json(path):
        yield path
    elif link_leaves(path, top):
        yield path if Path(path).suffix else Target(path, error=InputError(LINK_OUT))


def discover(
    paths: Sequence[str], stdin: bytes | None = None, exclude: Sequence[Path] = (), confine: bool = False
) -> Found:
    """A file that is named is always checked. A folder is searched, and must hold a declaration."""
    found = Found(exclude=exclude, confine=confine)
    for path in paths:
        if path == "-" and stdin is not None:
            found.targets.append(Target(path, stdin, confine=confine))
        elif not (confine and link_leaves(path)) and os.path.isdir(path):
            before = len(found.targets)
            found.add_declarations(_walk(path, set(), confine))
            if len(found.targets) == before:
                cause = Text("there is no declaration in this folder", "このフォルダーには申告書がありません")
                found.targets.append(Target(path, error=InputError(cause)))
        else:
            found.targets.append(Target(path, confine=confine))
    unique: dict[str, Target] = {}
    for target in found.targets:
        unique.setdefault(target.path, target)
    return Found(list(unique.values()), found.skipped)


def search_within(folder: str, exclude: Sequence[Path], confine: bool) -> Iterator[Target]:
    """The declarations of a folder, each as soon as it is found. Nothing outside it is read, through a link either."""
    is_excluded = Found(exclude=exclude)._is_excluded
    for each in _walk(folder, set(), confine, enters_links=False):
        if isinstance(each, Target):
            yield from [] if is_excluded(each.path) else [each]
        elif is_excluded(each) or not is_json(each):
            continue
        elif link_leaves(each, folder):
            yield Target(each, error=InputError(LINK_OUT))
        elif target := _load_if_declaration(each, confine):
            yield target


def match_names(
    target: Target, names: Iterable[tuple[str, str]], root: Path | None = None
) -> Iterator[tuple[str, Path]]:
    """The key and the path of each file that the names and globs of a declaration stand for."""
    files = target.files(root=root)
    for key, pattern in names:
        with suppress(InputError):
            yield from ((key, files.path(name)) for name in files.matching(pattern, ""))


def list_named_files(target: Target) -> list[tuple[str, str]]:
    try:
        return list(named_files(decode(target.load().data or b"")))
    except InputError:
        return []


def list_all_names(
    target: Target, file_cache: FileCache | None = None, root: Path | None = None
) -> list[tuple[str, str]]:
    """With the traces that its tables name, which takes reading them."""
    names = list_named_files(target)
    if any(key == "results" for key, _ in names):
        from compliance.evidence.results.rows import traces_named_in

        files = target.files(file_cache, root)
        tables = named_tables(decode(target.load().data or b""))
        names += dict.fromkeys(("file", name) for table in tables for name in traces_named_in(table, files))
    return names


def find_affected(
    changed: Sequence[str], setup: Iterable[Path], exclude: Sequence[Path], confine: bool = False
) -> Found:
    """The declarations among the changed files, and those whose evidence or `setup` changed or was deleted.

    Git lists a submodule or a link by its own name alone, so a change there counts for everything behind it.
    """
    found = Found(exclude=exclude, confine=confine)
    if odd := [path for path in changed if path == "-" or _is_plain_folder(path)]:
        raise SetupError(f"{odd[0]}: --changed takes the names of files")
    found.add_declarations(path for path in changed if is_json(path) and not os.path.isdir(path))
    listed = dict.fromkeys((*changed, *git.changed_files()))
    folders = [path for path in listed if os.path.isdir(path)]
    touched = {*map(locate, listed), *(os.path.realpath(path) for path in listed if os.path.isfile(path))}
    touched -= {where(target.path) for target in found.targets for where in (locate, os.path.realpath)}
    if not touched:
        return found
    places = Places(touched)
    everything = any(_is_touched(part, touched, places) for part in setup)
    others = _find_unchanged_declarations(changed, exclude, confine)
    found.targets += [target for target in others if everything or _may_refer_to(target, places)]
    _add_folders(found, folders)
    _refuse_unstaged(found, folders)
    return found


def _is_plain_folder(path: str) -> bool:
    """Neither a link nor a submodule."""
    return os.path.isdir(path) and not os.path.islink(path) and Path(path).as_posix() not in git.tracked_files()


def _is_touched(setup: Path, touched: set[str], places: Places) -> bool:
    """`setup` is a file, or a folder of packs."""
    if any(Path(path).is_relative_to(os.path.realpath(setup)) for path in touched):
        return True
    return places.on_route(".", str(setup / "**" / "*.toml" if setup.is_dir() else setup))


def _add_folders(found: Found, folders: Sequence[str]) -> None:
    """The declarations in a submodule that moved, or behind a link that was repointed."""
    known = {os.path.realpath(target.path) for target in found.targets} if folders else set()
    entered = (folder for folder in folders if not (found.confine and link_leaves(folder)))
    inside = (each for folder in entered for each in _walk(folder, set(), found.confine))
    found.add_declarations(each for each in inside if isinstance(each, Target) or os.path.realpath(each) not in known)


def _refuse_unstaged(found: Found, folders: Sequence[str]) -> None:
    """pre-commit puts unstaged changes aside, but neither those of a submodule nor files that git no longer tracks."""
    for folder in git.unstaged(folders):
        cause = Text(
            "{folder} on disk differs from what is staged; stage it, or run `git submodule update`",
            "{folder} がステージした内容と異なります。ステージするか、`git submodule update` を実行してください",
            folder=printable_path(folder),
        )
        _refuse_readers(found, folder, cause)
    for file in git.left_on_disk():
        cause = Text(
            "the commit deletes {file}, which is still on disk; stage it again, or list it in .gitignore",
            "{file} はディスクに残っていますが、コミットで削除されます。ステージし直すか、.gitignore に加えてください",
            file=printable_path(file),
        )
        _refuse_readers(found, file, cause)


def _refuse_readers(found: Found, path: str, cause: Text) -> None:
    place, error = Places([path]), InputError(cause)
    found.targets = [
        each._replace(error=error) if not each.error and _may_refer_to(each, place) else each for each in found.targets
    ]


def _find_unchanged_declarations(
    changed: Sequence[str], exclude: Sequence[Path], confine: bool = False
) -> list[Target]:
    """Among the files that git tracks or, outside a repository, those below the working folder."""
    known = {os.path.normpath(path) for path in changed}
    tracked = [path for path in git.tracked_files() if is_json(path) and not _is_gone(path, confine)]
    found = Found(exclude=exclude, confine=confine)
    found.add_declarations(path for path in tracked or _walk(".", set(), confine) if path not in known)
    return found.targets


def _is_gone(path: str, confine: bool) -> bool:
    try:
        os.stat(path, follow_symlinks=not confine)
    except OSError as error:
        return is_absent(error)
    return False


def _may_refer_to(target: Target, places: Places) -> bool:
    if target.error or (target.data is None and _read_start(target.path) is None):
        return not _is_gone(target.path, target.confine)  # it is unreadable, so it may name anything
    if places.on_route(".", target.path):
        return True
    return any(places.on_route(os.path.dirname(target.path), name) for _, name in list_all_names(target))
