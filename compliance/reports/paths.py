"""A declaration's path, as other programs need it."""

import os
import posixpath
from functools import lru_cache
from pathlib import Path


def portable(file: str) -> str:
    """One spelling for `./a`, `a` and `.\\a`, whichever system wrote it."""
    return posixpath.normpath(file.replace("\\", "/"))


def in_repository(file: str) -> str:
    """From the root of the repository that holds the file, as GitHub wants it; outside any, as it was given."""
    path = Path(os.path.abspath(file))
    root = _root(path.parent) if os.path.lexists(file) else None
    return (path.relative_to(root) if root else Path(file)).as_posix()


@lru_cache(maxsize=1024)
def _root(folder: Path) -> Path | None:
    """A submodule or worktree has a file for `.git`; a submodule's paths start at the repository around it."""
    roots = [each for each in (folder, *folder.parents) if os.path.lexists(each / ".git")]
    return next((root for root in roots if os.path.isdir(root / ".git")), roots[0] if roots else None)
