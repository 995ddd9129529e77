"""Lists the tracked and the changed files. Outside a git repository both lists are empty."""

import os
from collections.abc import Sequence

from compliance.errors import SetupError

# A project may have told git to hide its submodules from a diff.
_DIFF = ("diff", "-z", "--no-renames", "--name-only", "--relative", "--ignore-submodules=untracked")


def tracked_files() -> list[str]:
    return _run_git("ls-files", "-z") or []


def changed_files() -> list[str]:
    """What is staged, and what differs between pre-commit's `--from-ref` and `--to-ref`, deleted files included."""
    staged = _run_git(*_DIFF, "--cached") or []
    old, new = os.environ.get("PRE_COMMIT_FROM_REF"), os.environ.get("PRE_COMMIT_TO_REF")
    if not (old and new):
        return staged
    for dots in ("...", ".."):  # as pre-commit does: a shallow clone may hold no common ancestor
        if (between := _run_git(*_DIFF, "--end-of-options", old + dots + new, "--")) is not None:
            return staged + between
    raise SetupError(f"git cannot compare {old} with {new}, so what changed is not known")


def unstaged(paths: Sequence[str]) -> list[str]:
    """Those of `paths` that differ on disk from what is staged."""
    return (_run_git("--literal-pathspecs", *_DIFF, "--", *paths) or []) if paths else []


def left_on_disk() -> list[str]:
    """What the commit deletes but is still here, as after `git rm --cached`. An ignored file is meant to stay."""
    deleted = [path for path in _run_git(*_DIFF, "--cached", "--diff-filter=D") or () if os.path.lexists(path)]
    untracked = set(_run_git("ls-files", "-z", "--others", "--exclude-standard") or ()) if deleted else set()
    return [path for path in deleted if path in untracked or f"{path}/" in untracked]


def _run_git(*arguments: str) -> list[str] | None:
    import subprocess  # most runs never ask git

    try:
        listed = subprocess.run(["git", *arguments], capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return None
    return [os.fsdecode(name) for name in listed.split(b"\0") if name]
