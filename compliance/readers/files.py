"""Opens the files that a declaration names.

A declaration may come from a third party, so reads are capped in size and may be confined to a root folder. Each file
is hashed for the report. `FileCache` parses a file once in a run; `Files` is one declaration's view of that cache.
"""

import errno
import hashlib
import os
import re
import stat
import threading
import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

from compliance import caps
from compliance.errors import InputError
from compliance.readers.confinement import LINK_OUT, OUTSIDE, is_link, leaves, link_leaves
from compliance.stopping import checkpoint
from compliance.text import Text, quoted

T = TypeVar("T")

_CACHE_BYTES = 128 * caps.MEGABYTE
_FOLDERS_SEARCHED = 10_000
_INVALID_NAME = 123  # Windows's answer to a name with a wildcard


def read_bytes(path: str | Path, cap: int) -> bytes:
    """The content of a regular file of at most `cap` bytes. A pipe or device is never opened."""
    try:
        status = os.stat(path)
        if stat.S_ISDIR(status.st_mode):
            raise InputError(Text("this is a folder, not a file", "ファイルではなくフォルダーです"))
        if not stat.S_ISREG(status.st_mode):
            raise InputError(Text("this is a device or pipe, not a file", "デバイス又はパイプは読めません"))
        with open(path, "rb") as file:
            before = os.fstat(file.fileno())
            if before.st_size > cap:
                raise too_large(cap)
            data = file.read(before.st_size)
            after = os.fstat(file.fileno())
        # If it changed meanwhile, the data and its digest would match neither the old file nor the new one.
        if (before.st_size, before.st_mtime_ns) != (after.st_size, after.st_mtime_ns):
            raise _changed_error()
        return data
    except OSError as error:
        raise unreadable(error) from None
    except InputError:
        raise
    except ValueError:
        raise InputError(Text("this is not a possible file name", "ファイル名として使えません")) from None


def read_declaration(path: str | Path, confine: bool) -> bytes:
    if confine and link_leaves(path):
        raise InputError(LINK_OUT)
    return read_bytes(path, caps.DECLARATION_BYTES)


def too_large(cap: int) -> InputError:
    size = cap // caps.MEGABYTE
    return InputError(Text("the file is larger than {size} MB", "ファイルが {size} MB を超えています", size=size))


def _changed_error() -> InputError:
    return InputError(
        Text(
            "the file changed while it was being read; check it again",
            "読み込み中にファイルが変更されました。再度検査してください",
        )
    )


def is_absent(error: OSError) -> bool:
    """Whether nothing is there, rather than something that we may not see."""
    return error.errno in (errno.ENOENT, errno.ENOTDIR, errno.ELOOP) or getattr(error, "winerror", 0) == _INVALID_NAME


def unreadable(error: OSError) -> InputError:
    if error.errno == errno.ELOOP:
        return InputError(Text("its links form a loop", "リンクが循環しています"))
    if is_absent(error):
        return InputError(Text("no such file", "ファイルがありません"))
    return InputError(Text("cannot be read: {why}", "読み込めません: {why}", why=error.strerror))


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def printable_path(path: str) -> str:
    """A path as text, whatever bytes the file system or the locale gave it."""
    return path if path.isascii() else path.encode("utf-8", "surrogateescape").decode("utf-8", "replace")


class _Parsed(NamedTuple):
    value: Any
    sha256: str
    size: int


class FileCache:
    """Parsed evidence, which threads may share. A file that changes on disk is read again.

    Within a run, its size and times tell. A cache that lives for hours goes `by_content`: on Windows, a file that is
    copied over another can have the same size and times.
    """

    _lock = threading.Lock()  # of the class, so that a cache can be sent to a worker process

    def __init__(self, by_content: bool = False) -> None:
        self._by_content = by_content
        self._parsed: dict[tuple[object, ...], _Parsed] = {}
        self._bytes = 0

    @property
    def full(self) -> bool:
        return self._bytes > _CACHE_BYTES

    def get(self, path: Path, parse: Callable[[bytes], T]) -> tuple[T, str]:
        """The parsed content and the SHA-256 of the very bytes that were parsed."""
        checkpoint()
        data = read_bytes(path, caps.EVIDENCE_BYTES) if self._by_content else None
        key = (parse, *_stamp(path)) if data is None else (parse, digest(data))
        parsed = self._parsed.get(key)
        if parsed is None:
            data = read_bytes(path, caps.EVIDENCE_BYTES) if data is None else data
            parsed = _Parsed(parse(data), digest(data), len(data))
        self._keep(key, parsed)
        return parsed.value, parsed.sha256

    def _keep(self, key: tuple[object, ...], parsed: _Parsed) -> None:
        with self._lock:
            if self._parsed.pop(key, None) is None:
                while self.full:
                    self._bytes -= self._parsed.pop(next(iter(self._parsed))).size
                self._bytes += parsed.size
            self._parsed[key] = parsed  # last, so that the least recently used goes first


def _stamp(path: Path) -> tuple[object, ...]:
    try:
        status = path.stat()
    except OSError as error:
        raise unreadable(error) from None
    return os.path.realpath(path), status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


class Files:
    """The files of one declaration, by names relative to its folder.

    A name must end below `root` (`--evidence-root`), and must never leave `within` (`--confine`).
    Every rule sees a file, or the matches of a glob, as the first rule did, so each name has one digest.
    """

    def __init__(self, folder: str, file_cache: FileCache, root: Path | None = None, within: str | None = None) -> None:
        self.folder = folder
        self.digests: dict[str, str] = {}
        self._file_cache = file_cache
        self.outside: set[str] = set()  # those of `digests` that lie outside the folder
        self._root, self._within = root, within
        self._read: dict[tuple[str, object], Any] = {}
        self._matched: dict[str, list[str]] = {}

    def read(self, name: str, parse: Callable[[bytes], T], pointer: str) -> T:
        name = name.replace("\\", "/")
        shown = printable_path(name)
        try:
            if (name, parse) not in self._read:
                parsed, sha256 = self._file_cache.get(path := self.path(name), parse)
                if not _ends_below(path, self.folder):
                    self.outside.add(shown)
                if self.digests.setdefault(shown, sha256) != sha256:  # since another parser read it
                    raise _changed_error()
                self._read[name, parse] = parsed
        except InputError as error:
            raise error.within(quoted(shown) if shown != shown.strip() else shown, pointer) from None
        return cast(T, self._read[name, parse])

    def matching(self, pattern: str, pointer: str) -> list[str]:
        """The names that a name or a glob stands for, sorted."""
        pattern = pattern.replace("\\", "/")
        try:
            if not re.search(r"[*?\[]", pattern) or os.path.lexists(self.path(pattern)):
                return [pattern]
            names = self._matched[pattern] = self._matched.get(pattern) or self._glob(pattern)
            if not names:
                raise InputError(Text("no file matches", "一致するファイルがありません"))
        except InputError as error:
            raise error.within(pattern, pointer) from None
        except OSError as error:
            raise unreadable(error).within(pattern, pointer) from None
        return names

    def path(self, name: str) -> Path:
        if "\0" in name or name.startswith("//"):
            raise InputError(Text("this is not a local file name", "ローカルのファイル名ではありません"))
        path = Path(self.folder, name)
        if not name.isascii():
            # macOS stores ガ as two characters; the name in the declaration usually has one.
            spellings = (name, unicodedata.normalize("NFC", name), unicodedata.normalize("NFD", name))
            paths = (Path(self.folder, os.fsdecode(s.encode("utf-8", "surrogateescape"))) for s in spellings)
            path = next((each for each in paths if not self._leaves(each) and os.path.lexists(each)), path)
        if self._leaves(path):
            raise InputError(OUTSIDE)
        if self._root and not _ends_below(path, self._root):
            raise InputError(Text("lies outside the evidence root", "測定データのルートの外にあります"))
        return path

    def _leaves(self, path: Path) -> bool:
        if self._within is None:
            return False
        return leaves(
            self._within, path.relative_to(self.folder) if path.is_relative_to(self.folder) else path, self.folder
        )

    def _may_be_file(self, entry: os.DirEntry[str]) -> bool:
        """A link that leads out counts as one, so that it is refused whatever is at its end."""
        return (is_link(entry.path) and self._leaves(Path(entry.path))) or not os.path.isdir(entry.path)

    def _glob(self, pattern: str) -> list[str]:
        """Like `glob.glob`, but the search is bounded, and neither follows a link loop nor leaves the root."""
        found: set[str] = set()
        pending = [("/" if pattern.startswith("/") else "", [part for part in pattern.split("/") if part])]
        for _ in range(_FOLDERS_SEARCHED):
            if not pending:
                return sorted(found)
            prefix, (part, *rest) = pending.pop()
            if rest and (not re.search(r"[*?\[]", part) or os.path.lexists(self.path(prefix + part))):
                pending.append((f"{prefix}{part}/", rest))
                continue
            if part == "**":
                pending.append((prefix, rest or ["*"]))
            for entry in _select(self._list_folder(prefix), part, _may_be_folder if rest else self._may_be_file):
                if rest or part == "**":
                    pending.append((f"{prefix}{entry.name}/", [part, *rest] if part == "**" else rest))
                else:
                    found.add(prefix + entry.name)
            if len(found) > caps.EVIDENCE_FILES:
                break
        raise InputError(
            Text(
                "matches more than {files} files or {folders} folders",
                "一致するファイルが {files} 個、又はフォルダーが {folders} 個を超えています",
                files=caps.EVIDENCE_FILES,
                folders=_FOLDERS_SEARCHED,
            )
        )

    def _list_folder(self, prefix: str) -> list[os.DirEntry[str]]:
        try:
            with os.scandir(self.path(prefix)) as entries:
                # Hidden files, and Excel's lock files, are never evidence.
                return [entry for entry in entries if not entry.name.startswith((".", "~$"))]
        except (FileNotFoundError, NotADirectoryError):
            return []


def _ends_below(path: Path, folder: str | Path) -> bool:
    return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))


def _select(
    entries: list[os.DirEntry[str]], part: str, fits: Callable[[os.DirEntry[str]], bool]
) -> list[os.DirEntry[str]]:
    """The entries that one part of a glob means. Its brackets are a set of characters only if no name has them."""
    from fnmatch import fnmatchcase

    if part == "**":
        return [entry for entry in entries if entry.is_dir(follow_symlinks=False)]
    # Case is ignored, so that SWEEP.CSV cannot hide from *.csv on one system only.
    for pattern in dict.fromkeys(map(comparable, (part.replace("[", "[[]"), part))):
        named = (entry for entry in entries if fnmatchcase(comparable(entry.name), pattern))
        if found := list(filter(fits, named)):
            return found
    return []


def _may_be_folder(entry: os.DirEntry[str]) -> bool:
    """Without opening it, so that a folder that we may not read is reported and not skipped."""
    return entry.is_symlink() or entry.is_dir()


def comparable(name: str) -> str:
    return unicodedata.normalize("NFC", printable_path(name)).lower()
