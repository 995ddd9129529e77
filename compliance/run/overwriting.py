"""The one guard on `--output`: without `--force`, a command neither destroys an input nor becomes one."""

import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain
from pathlib import Path
from zipfile import is_zipfile

from compliance import resources
from compliance.engine.checker import Checker
from compliance.errors import InputError, SetupError
from compliance.readers.decoding import decode
from compliance.readers.json_document import Document
from compliance.run.discovery import Found, Target, is_json, list_all_names, list_named_files, match_names
from compliance.run.routes import Places
from compliance.text import Text

_INPUT = Text("it is an input of the run", "この実行の入力ファイルです")
_EXISTS = Text("it exists, and a draft goes to a new file", "既に存在します。下書きは新しいファイルに書き込みます")


def guard_output(
    output: Path, checker: Checker, found: Found, config: Path | None = None, *, must_be_new: bool = False
) -> None:
    """Raises `SetupError` if writing to `output` would do harm."""
    if output.exists() and not output.is_file():  # a device or a pipe loses nothing
        return
    why = _find_input(output, checker, found.targets, config) or _find_reader(output, checker, found)
    if not why and output.exists() and output.stat().st_size:
        from compliance.run.recognition import recognise

        why = recognise(output) or (_EXISTS if must_be_new else _find_entries(output))
    if why:
        words = Text(
            "{name}: not written, because {why}; choose another name, or add --force",
            "{name}: 書き込みません({why})。別の名前を指定するか、--force を付けてください",
            name=output,
            why=why,
        )
        raise SetupError(words.render(checker.options.language))


def _find_entries(output: Path) -> Text | None:
    if not is_zipfile(output):
        return None
    from compliance.run.filled_plan import has_entries

    return Text("it is a plan that is partly filled in", "記入途中の試験計画です") if has_entries(output) else None


def _find_input(output: Path, checker: Checker, targets: Sequence[Target], config: Path | None) -> Text | None:
    schemas = checker.house_schema.digests if checker.house_schema else ()
    setup = (config or "compliance.toml", *schemas, *checker.rulebook.paths, *resources.RULES.rglob("*.toml"))
    inputs: list[str | Path | int] = [*setup, *(target.path for target in targets)]
    if "-" in inputs:
        with suppress(OSError, ValueError):
            inputs.append(sys.stdin.fileno())
    return _INPUT if _is_among(output, inputs) else None


def _is_among(output: Path, files: Iterable[str | Path | int]) -> bool:
    real, exists = os.path.realpath(output), output.exists()
    for file in files:
        with suppress(OSError, ValueError):
            if os.path.samestat(os.stat(file), output.stat()) if exists else os.path.realpath(str(file)) == real:
                return True
    return False


def _find_reader(output: Path, checker: Checker, found: Found) -> Text | None:
    """A declaration that names the output, or whose glob would match it."""
    real, root = Path(os.path.realpath(output)), checker.options.evidence_root
    place = Places([real])
    checked = ((target, list_all_names(target, checker.file_cache, root)) for target in found.targets)
    nearby = ((target, list_named_files(target)) for target in _list_unchecked(output, found, checker.options.confine))
    for target, names in chain(checked, nearby):
        folder = os.path.dirname(target.path)
        if target.confine and not real.is_relative_to(os.path.realpath(folder)):
            continue
        names = names or _guess_names(target)
        if output.exists() and _is_among(output, (path for _, path in match_names(target, names, root))):
            other = Text("it is an input of {file}", "{file} の入力ファイルです", file=target.path)
            return _INPUT if target in found.targets else other
        if not output.exists() and any(place.at_end(folder, name) for _, name in names):
            return Text("{file} would read it as evidence", "{file} が測定データとして読み込みます", file=target.path)
    return None


def _list_unchecked(output: Path, found: Found, confine: bool) -> list[Target]:
    """The declarations that were excluded, and those beside the output or above it in the working folder."""
    folder, working = Path(os.path.realpath(output)).parent, os.path.realpath(".")
    folders = (folder, *(each for each in folder.parents if each.is_relative_to(working)))
    paths = {*map(os.path.abspath, found.skipped), *(path for each in folders for path in _list_json(each))}
    others = Found(confine=confine)
    others.add_declarations(sorted(paths - {os.path.abspath(target.path) for target in found.targets}))
    return others.targets


def _list_json(folder: Path) -> Iterator[str]:
    with suppress(OSError):
        yield from (os.path.join(folder, name) for name in os.listdir(folder) if is_json(name))


def _guess_names(target: Target) -> list[tuple[str, str]]:
    """In a declaration that no longer parses, any string with a dot may name a file."""
    data = target.load().data or b""
    if not re.search(rb"file|pattern|correction|results", data):
        return []
    text = data.decode(errors="replace")
    try:
        Document(text := decode(data))
    except InputError:
        return [("file", re.sub(r"\\+", "/", name)) for name in re.findall(r'(?<=")[^"\n]*\.\w+(?=")', text)]
    return []
