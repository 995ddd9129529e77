"""The folder that is served: the only place that the page reads and writes."""

import os
import threading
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
        """`version` is the one that was edited; None replaces whatever is there. An untouched file is not written."""
        path = self.declaration(name)
        with self._writing:
            stored = self.read(name) if path.exists() else Stored("", "")
            if stored.version and is_same(stored.text, text):
                return stored
            if version is not None and version != stored.version:
                cause = Text(
                    "{name} was changed by someone else after you opened it.",
                    "{name} は、開いた後に別の場所で変更されています。",
                    name=name,
                )
                raise RefusalError(cause, 409)
            to_file([encode(text, "\r\n" if "\r\n" in stored.text else "\n")], path)
            return self.read(name)

    def create(self, name: str, data: bytes) -> str:
        """Write a new file, and give its name: `a (2).csv` if `a.csv` is taken."""
        wanted = self.path(name)
        wanted.parent.mkdir(parents=True, exist_ok=True)
        with self._writing:
            path, number = wanted, 1
            while os.path.lexists(path):
                number += 1
                path = wanted.with_stem(f"{wanted.stem} ({number})")
            to_file([data], path)
        return path.relative_to(self.root).as_posix()


def encode(text: str, newline: str = "\n") -> bytes:
    """Half of a surrogate pair can stand only in a JSON string, where its escape means the same."""
    data = text.replace("\r\n", "\n").replace("\n", newline).encode(errors="backslashreplace")
    if len(data) > caps.DECLARATION_BYTES:
        raise RefusalError(too_large(caps.DECLARATION_BYTES).text, 413)
    return data
