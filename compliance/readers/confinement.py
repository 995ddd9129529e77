"""Whether a path leaves a folder, decided without looking at anything outside that folder.

`realpath` alone would not do: `../other/../own/a.csv` ends inside, but opens only if `other` exists.
"""

import errno
import os
import stat
from pathlib import Path

from compliance.text import Text

OUTSIDE = Text("lies outside the declaration's folder", "申告書のフォルダーの外にあります")
LINK_OUT = Text("this link leads out of the folder", "フォルダーの外へのリンクです")

_MOST_LINKS = 64  # more than any system follows
_JUNCTION = 0xA0000003  # Windows's reparse tag


def is_link(path: str | Path) -> bool:
    """A symbolic link, or a junction of Windows."""
    try:
        status = os.lstat(path)
    except OSError as error:
        # A path too deep to look at may be one, and another link may give it a shorter name.
        return error.errno == errno.ENAMETOOLONG and len(os.fsencode(Path(path).name)) < 256
    except ValueError:
        return False
    return stat.S_ISLNK(status.st_mode) or getattr(status, "st_reparse_tag", 0) == _JUNCTION


def link_leaves(path: str | Path, folder: str | Path | None = None) -> bool:
    """Whether this is a link that leads out of `folder`, by default the one that holds it."""
    parent, name = os.path.split(path)
    return is_link(path) and leaves(parent if folder is None else folder, name, parent)


def leaves(folder: str | Path, name: str | Path, start: str | Path) -> bool:
    """Follow `name` from `start` step by step. Outside `folder`, it may only pass through the folders above."""
    root, first = Path(os.path.realpath(folder)), Path(os.path.realpath(start))
    above, spelled = {*root.parents, first, *first.parents}, Path(os.path.abspath(folder))

    def steps(path: Path) -> list[str]:
        # The folder itself may be reached through links, which are the user's own.
        is_alias = path.is_relative_to(spelled) and Path(os.path.realpath(spelled)) == root
        return list(reversed((root / path.relative_to(spelled) if is_alias else path).parts))

    place, pending, links = first, steps(Path(name)), 0
    while pending:
        step = pending.pop()
        place = place.parent if step == ".." else place / step
        if not place.is_relative_to(root):
            if place not in above:
                return True
        elif is_link(place):
            if (links := links + 1) > _MOST_LINKS:
                return False  # a loop, which opening it will report
            try:
                pending += steps(Path(os.readlink(place).removeprefix("\\\\?\\")))
            except OSError:
                return True
            place = place.parent
    # Windows drops `link/..` before it follows the link, so the system's own answer must agree.
    return not (place.is_relative_to(root) and Path(os.path.realpath(Path(start, name))).is_relative_to(root))
