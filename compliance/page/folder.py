"""The folder that is served: the only place that the page reads and writes."""

import codecs
import os
import re
import sys
import threading
from contextlib import suppress
from itertools import count
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from compliance import caps
from compliance.errors import InputError
from compliance.page.edits import is_same
from compliance.page.refusal import RefusalError
from compliance.readers.confinement import leaves
from compliance.readers.decoding import decode
from compliance.readers.files import digest, read_bytes, too_large
from compliance.run.output import to_file
from compliance.text import Text, quoted

# Windows refuses these, takes them for a device or for a hidden stream of another file, or opens another name.
_NOT_ON_WINDOWS = re.compile(
    r'[<>:"|?*/\\\x00-\x1f\ud800-\udfff]|[. ]$|^$|^(con|prn|aux|nul|(com|lpt)[0-9¹²³]|conin\$|conout\$) *(\.|$)',
    re.IGNORECASE,
)


class Stored(NamedTuple):
    """A declaration as it is on disk. `version` is the digest of its bytes."""

    text: str
    version: str


class Folder:
    """Names are relative to the folder, with `/` between their parts."""

    def __init__(self, root: Path) -> None:
        self.root = Path(os.path.realpath(root))
        self._writing = threading.Lock()

    def path(self, name: str) -> Path:
        """Refuses a name that leads out of the folder, through a link too."""
        is_relative = name and "\0" not in name and not PureWindowsPath(name).anchor
        if not is_relative or leaves(self.root, name, self.root):
            cause = Text("{name} lies outside the folder", "{name} はフォルダーの外にあります", name=quoted(name))
            raise RefusalError(cause, 403)
        if sys.platform == "win32" and not is_windows_name(name):
            raise _not_a_name(name)
        return self.root / name

    def declaration(self, name: str) -> Path:
        if not name.lower().endswith(".json"):
            raise RefusalError(
                Text("{name} is not a JSON file", "{name} は JSON ファイルではありません", name=quoted(name))
            )
        return self.path(name)

    def read(self, name: str) -> Stored:
        try:
            data = read_bytes(self.declaration(name), caps.DECLARATION_BYTES)
            return Stored(decode(data), digest(data))
        except InputError as error:
            raise RefusalError(error.within(name).text, 404) from None

    def save(self, name: str, text: str, version: str | None) -> Stored:
        """`version` is the one that was edited; None replaces whatever is there. An untouched file is not written.

        The file keeps its line ends and UTF-8's mark. Shift_JIS and UTF-16 become UTF-8.
        """
        path, old, stored = self.declaration(name), b"", Stored("", "")
        with self._writing:
            with suppress(InputError):  # what is gone or cannot be read has changed, so the person is asked
                old = read_bytes(path, caps.DECLARATION_BYTES)
                stored = Stored(decode(old), digest(old))
            if stored.version and is_same(stored.text, text):
                return stored
            if version is not None and (version != stored.version or (not version and path.exists())):
                cause = Text(
                    "{name} was changed by someone else after you opened it.",
                    "{name} は、開いた後に別の場所で変更されています。",
                    name=name,
                )
                raise RefusalError(cause, 409)
            _require_writable(path, name)
            mark = "\ufeff" if old.startswith(codecs.BOM_UTF8) else ""
            data = encode(mark + text, "\r\n" if b"\r\n" in old.replace(b"\0", b"") else "\n")
            path.parent.mkdir(parents=True, exist_ok=True)
            to_file([data], path)
        return Stored(decode(data), digest(data))

    def create(self, name: str, data: bytes) -> str:
        """Write a new file, and give its name: `a (2).csv` if `a.csv` is taken."""
        wanted = self.path(name)
        # Any other name could be that of the folder itself, whose neighbours are outside.
        if not Path(name).parts or ".." in Path(name).parts:
            raise _not_a_name(name)
        wanted.parent.mkdir(parents=True, exist_ok=True)
        paths = (wanted if n == 1 else wanted.with_stem(f"{wanted.stem} ({n})") for n in count(1))
        path = next(filter(_reserve, paths))
        try:
            to_file([data], path)
        except BaseException:
            path.unlink()
            raise
        return path.relative_to(self.root).as_posix()


def is_windows_name(name: str) -> bool:
    return all(part == ".." or is_windows_part(part) for part in PureWindowsPath(name).parts)


def is_windows_part(part: str) -> bool:
    """Whether one file or folder can be called this on Windows."""
    return not _NOT_ON_WINDOWS.search(part)


def _not_a_name(name: str) -> RefusalError:
    return RefusalError(
        Text("{name} is not a possible file name", "{name} はファイル名として使えません", name=quoted(name))
    )


def _require_writable(path: Path, name: str) -> None:
    """Replacing a file asks only its folder's permission, and would wait for ever on a pipe."""
    if path.exists() and not (path.is_file() and path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
        raise RefusalError(Text("{name} is read-only.", "{name} は読み取り専用です。", name=name), 403)


def _reserve(path: Path) -> bool:
    """Make an empty file, unless the name is taken: by another program at this moment, too."""
    with suppress(FileExistsError):
        if not os.path.lexists(path):
            path.touch(exist_ok=False)
            return True
    return False


def encode(text: str, newline: str = "\n") -> bytes:
    """Half of a surrogate pair can stand only in a JSON string, where its escape means the same."""
    data = text.replace("\r\n", "\n").replace("\n", newline).encode(errors="backslashreplace")
    if len(data) > caps.DECLARATION_BYTES:
        raise RefusalError(too_large(caps.DECLARATION_BYTES).text, 413)
    return data
