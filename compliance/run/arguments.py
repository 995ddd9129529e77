"""Prepares command lines that no Unix shell has expanded: those of Windows, and those of pre-commit."""

import glob
import os
from collections.abc import Collection, Iterable, Sequence

from compliance.errors import SetupError


def expand_home(arguments: Iterable[str]) -> list[str]:
    return [os.path.expanduser(each) if each == "~" or each.startswith(("~/", "~\\")) else each for each in arguments]


def expand_wildcards(paths: Iterable[str]) -> list[str]:
    """Expand `*` and `?`, which no name on Windows can hold. Brackets are part of a name."""
    return [match for path in paths for match in _glob(path) or [path]]


def _glob(path: str) -> list[str]:
    return sorted(glob.glob(path.replace("[", "[[]"), recursive=True)) if "*" in path or "?" in path else []


def escape_existing(pattern: str) -> str:
    """An absolute glob in which each name that exists, such as `run [2]`, stands for itself."""
    parts = pattern.split(os.sep)
    for index, part in enumerate(parts):
        literal = part.replace("[", "[[]")
        if literal != part and glob.glob(os.sep.join([*parts[:index], literal])):
            parts[index] = literal
    return os.sep.join(parts)


def mark_files(arguments: Sequence[str], options: Collection[str]) -> list[str]:
    """Put `./` before the changed files that look like options.

    pre-commit appends the files to the user's `args` with nothing between, and each file once.
    """
    marked = list(arguments)
    if "--changed" not in marked:
        return marked
    start = marked.index("--changed") + 1
    end = marked.index("--") if "--" in marked and not os.path.lexists("--") else len(marked)
    last = {marked[at]: at for at in range(start, end) if marked[at].startswith("-") and os.path.lexists(marked[at])}
    for name, at in last.items():
        if name.partition("=")[0] in options and arguments.count(name) == 1:
            from compliance.run.git import changed_files

            if name not in changed_files():
                raise SetupError(f"{name}: this is both an option and the name of a file; rename the file")
        marked[at] = os.path.join(os.curdir, name)
    return marked
