"""Stores dropped files without replacing any, and takes them back if the person cancels."""

import posixpath
import secrets
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count, takewhile
from os.path import lexists
from pathlib import Path, PurePosixPath

from pydantic import BaseModel

from compliance import caps
from compliance.errors import InputError
from compliance.page.folder import Folder, is_windows_part
from compliance.page.refusal import RefusalError
from compliance.readers.files import digest, read_bytes, too_large
from compliance.text import Text, quoted

_LONGEST_NAME = 240  # bytes, which leaves room for a number
_GONE = Text("These files are no longer on offer. Drop them again.", "もう一度ファイルをドロップしてください。")


class Offered(BaseModel):
    """A file in the browser. One that is too large to read there has no digest."""

    name: str
    size: int
    sha256: str = ""


@dataclass
class Drop:
    """Names are relative to the served folder."""

    names: dict[int, str]  # by the file's index in the offer
    skipped: list[str]
    awaited: dict[int, str]  # the digests of those that are not on disk yet
    made: dict[Path, str] = field(default_factory=dict)  # each new file with its digest, and each new folder with ""


class Drops:
    """Those that are neither accepted nor cancelled yet."""

    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._open: dict[str, Drop] = {}

    def __getitem__(self, key: str) -> Drop:
        if key not in self._open:
            raise RefusalError(_GONE, 404)
        return self._open[key]

    def begin(self, base: str, offered: Sequence[Offered]) -> str:
        """Choose where each file goes below the folder `base`. Nothing is written if one of them is refused."""
        wanted = {index: each for index, each in enumerate(offered) if not _is_skipped(each.name)}
        _refuse_bad_offer(list(wanted.values()))
        names: dict[int, str] = {}
        for top in {_top_folder(each.name) for each in wanted.values()}:
            group = {index: each for index, each in wanted.items() if _top_folder(each.name) == top}
            names |= dict(zip(group, self._find_free_names(base, list(group.values())), strict=True))
        awaited = {index: wanted[index].sha256 for index, name in names.items() if not lexists(self._folder.path(name))}
        for other in list(self._open.values()):  # it must not take back what this drop reuses
            for name in names.values():
                other.made.pop(self._folder.path(name), None)
        key = secrets.token_hex(8)
        self._open[key] = Drop(names, [each.name for i, each in enumerate(offered) if i not in wanted], awaited)
        return key

    def store(self, key: str, index: int, data: bytes) -> None:
        drop = self[key]
        if drop.awaited.get(index) != digest(data):
            raise RefusalError(_GONE)
        parents = self._folder.path(drop.names[index]).parents
        drop.made |= dict.fromkeys(reversed(list(takewhile(lambda each: not lexists(each), parents))), "")
        drop.names[index] = self._folder.create(drop.names[index], data)
        drop.made[self._folder.path(drop.names[index])] = drop.awaited.pop(index)
        if key not in self._open:  # cancelled meanwhile
            _take_back(drop)

    def end(self, key: str, keeps_files: bool) -> None:
        if (drop := self._open.pop(key, None)) and not keeps_files:
            _take_back(drop)

    def _find_free_names(self, base: str, group: Sequence[Offered]) -> list[str]:
        """Files move together, lest a table name an older trace that lies beside it."""
        spellings = ([posixpath.join(base, name) for name in names] for names in _spell([each.name for each in group]))
        return next(names for names in spellings if all(map(self._is_free, names, group)))

    def _is_free(self, name: str, offered: Offered) -> bool:
        path = self._folder.path(name)
        if lexists(path):
            return _holds(path, offered.sha256)
        return next(each for each in path.parents if lexists(each)).is_dir()


def _spell(names: Sequence[str]) -> Iterator[list[str]]:
    """The names as they are, and then with a number on the file or its folder."""
    yield list(names)
    top, first = _top_folder(names[0]), PurePosixPath(names[0])
    for number in count(2):
        if top:
            yield [f"{top} ({number}){name.removeprefix(top)}" for name in names]
        elif len(names) == 1:
            yield [f"{first.stem} ({number}){first.suffix}"]
        else:
            yield [f"files ({number})/{name}" for name in names]


def _top_folder(name: str) -> str:
    return name.partition("/")[0] if "/" in name else ""


def _is_skipped(name: str) -> bool:
    """Hidden files are no evidence, and settings from elsewhere would change verdicts unseen."""
    parts = name.split("/")
    is_hidden = any(part.startswith((".", "~$")) and part.strip(".") for part in parts)
    return is_hidden or name.lower().endswith(".toml") or parts[-1].lower() in ("thumbs.db", "desktop.ini")


def _refuse_bad_offer(offered: Sequence[Offered]) -> None:
    if not offered:
        raise RefusalError(
            Text(
                "There is no file to store. Hidden files and settings are not taken.",
                "保存するファイルがありません。隠しファイルと設定ファイルは取り込みません。",
            )
        )
    refuse_too_many(len(offered))
    for each in offered:
        if not all(is_windows_part(part) and len(part.encode()) <= _LONGEST_NAME for part in each.name.split("/")):
            cause = Text(
                "Windows does not allow the name {name}. Rename it, and drop the files again.",
                "{name} は Windows で使えない名前です。名前を変更して、もう一度ドロップしてください。",
                name=quoted(each.name),
            )
            raise RefusalError(cause)
        if each.size > caps.EVIDENCE_BYTES:
            raise RefusalError(too_large(caps.EVIDENCE_BYTES).within(each.name).text, 413)


def refuse_too_many(files: int) -> None:
    if files > caps.EVIDENCE_FILES:
        cause = Text(
            "A declaration takes at most {most} files. Choose a smaller folder.",
            "1 つの申告書で扱えるファイルは {most} 個までです。フォルダーを絞ってください。",
            most=caps.EVIDENCE_FILES,
        )
        raise RefusalError(cause, 413)


def _holds(path: Path, sha256: str) -> bool:
    try:
        return digest(read_bytes(path, caps.EVIDENCE_BYTES)) == sha256
    except InputError:
        return False


def _take_back(drop: Drop) -> None:
    """A file that has changed since stays, and so does a folder that is not empty."""
    for path, sha256 in reversed(list(drop.made.items())):
        with suppress(OSError):
            if not sha256:
                path.rmdir()
            elif _holds(path, sha256):
                path.unlink()
