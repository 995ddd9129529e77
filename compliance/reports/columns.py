"""Text in the columns of a terminal: the cells of tables, their alignment, and wrapping."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence

from compliance.engine.report import Table
from compliance.reports.escaping import plain
from compliance.reports.working import with_enough_digits

# Patterns are compiled when first used, which a piped report never does.
_COLOUR = "\x1b\\[[0-9;]*m"
_WIDE = "\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60"
_OPENING, _CLOSING = "(\\[（「『【", ")\\],.:;、。・）」』】：ー～ァィゥェォッャュョっゃゅょ\u3099\u309a"
_UNIT = r"(?:dB|[kMG]?Hz|[pnµumk]?W|[kcmµu]?[msV]\b|%|ppm|deg|bit|points|ポイント)"
# A line may end after spaces, but not between a number and its unit, or beside a Japanese character.
_BREAK = (
    rf"(?<= )(?! )(?!(?<=\d ){_UNIT})"
    rf"|(?:(?<=[{_WIDE}])|(?=[{_WIDE}]))(?<![ {_OPENING}])(?![ {_CLOSING}])(?!(?<=[ァ-ー])[ァ-ー])"
)
_GAP = "  "
_LEAST_CELL, _LEAST_PROSE = (
    12,
    28,
)  # a column is not squeezed below the first, nor one of long sentences below the second


def cells(table: Table) -> list[list[str]]:
    if table.working:
        return [list(row) for row in zip(*map(with_enough_digits, zip(*table.rows, strict=True)), strict=True)]

    def text(cell: str | float | None) -> str:
        if isinstance(cell, str) or cell is None:
            return cell or ""
        return f"{cell:.2f}" if cell == 0 or 0.1 <= abs(cell) < 1e9 else f"{cell:.3g}"

    return [[text(cell) for cell in row] for row in table.rows]


def numeric_columns(table: Table) -> set[int]:
    return {index for row in table.rows[:1] for index, cell in enumerate(row) if not isinstance(cell, str)}


def width(text: str) -> int:
    """The columns that text takes on a terminal."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def _visible(text: str) -> str:
    return re.sub(_COLOUR, "", text) if "\x1b" in text else text


def clipped(text: str, room: int) -> str:
    """As much of the start of `text` as fits."""
    text = text[:room]
    while width(text) > room:
        text = text[:-1]
    return text


def _words(text: str, room: int) -> Iterator[str]:
    """Each with the spaces after it. One that no line could hold is cut anywhere."""
    for word in filter(None, re.split(_BREAK, text)):
        if width(_visible(word).rstrip(" ")) > room:
            yield from re.findall(f"{_COLOUR}|. *", word)
        else:
            yield word


def wrapped(text: str, room: int | None, hang: int = 0, start: str = "") -> list[str]:
    """Lines of at most `room` columns, indented by `hang` after the first. `start` leads them and is never broken."""
    if room is None or width(_visible(start + text)) <= room:
        return [start + text]
    lines, used = [start], width(_visible(start))
    for word in _words(text, room - hang - 1):
        seen = _visible(word)
        if seen.strip(" ") and used + width(seen.rstrip(" ")) > room:
            # A CI runner obeys `::` at the start of a line, however far it is indented.
            lines.append(" " * hang + "\\" * (seen.lstrip().startswith("::") or seen.strip() in (":", "")))
            used = len(lines[-1])
        lines[-1] += word
        used += width(seen)
    return [line.rstrip(" ") for line in lines]


def fitted(text: str, room: int | None) -> str:
    """Wraps each line that is too long, under its own indent or bullet."""
    if room is None:
        return text
    lines = []
    for line in text.split("\n"):
        body = line.lstrip(" ")
        indent = line[: len(line) - len(body)]
        lines += wrapped(body, room, min(len(indent) + 2, room // 2), indent)
    return "\n".join(lines)


def aligned(
    rows: Sequence[Sequence[str]], right: Collection[int] = (), room: int | None = None, headed: bool = True
) -> list[str]:
    return [line for lines in aligned_rows(rows, right, room, headed) for line in lines]


def aligned_rows(
    rows: Sequence[Sequence[str]],
    right: Collection[int] = (),
    room: int | None = None,
    headed: bool = True,
    spare: Sequence[int] = (),
) -> list[list[str]]:
    """The lines of each row. To fit `room`, cells wrap; if that is not enough, columns move to lines under their row.

    Those in `spare` move first, then the widest. A table that is `headed` labels them from its first row.
    """
    safe = [[plain(cell) for cell in row] for row in rows]
    columns = list(zip(*safe, strict=True))
    sizes = {index: max(map(width, column)) for index, column in enumerate(columns)}
    if room is None or _span(sizes) <= room:
        return [[_line(row, sizes, right)] for row in safe]
    sizes = _narrowed(columns, sizes, room, spare)
    hang = min(sizes[0] + len(_GAP), room // 4)
    found = []
    for number, row in enumerate(safe):
        parts = {index: wrapped(row[index], size) for index, size in sizes.items()}
        lines = [
            _line(["".join(parts.get(index, [])[depth : depth + 1]) for index in range(len(row))], sizes, right)
            for depth in range(max(map(len, parts.values())))
        ]
        for index, cell in enumerate(row if number or not headed else ()):
            if cell and index not in sizes:
                label = f"{safe[0][index]}: " if headed and safe[0][index] else ""
                lines += wrapped(label + cell, room, hang + 2, " " * hang)
        found.append([_without_command(line) for line in lines])
    return found


def _without_command(line: str) -> str:
    """A cell that stood beside others may now start its line."""
    return line.replace("::", "\\::", 1).removeprefix(" ") if line.lstrip().startswith("::") else line


def _span(sizes: dict[int, int]) -> int:
    return sum(sizes.values()) + len(_GAP) * (len(sizes) - 1)


def _line(row: Sequence[str], sizes: dict[int, int], right: Collection[int]) -> str:
    gaps = {index: " " * (size - width(row[index])) for index, size in sizes.items()}
    return _GAP.join(gap + row[i] if i in right else row[i] + gap for i, gap in gaps.items()).rstrip()


def _narrowed(
    columns: Sequence[Sequence[str]], whole: dict[int, int], room: int, spare: Sequence[int]
) -> dict[int, int]:
    """The widths of the columns that stay in the table."""
    sizes = {}
    for index, column in enumerate(columns):
        longest = max((width(word.rstrip(" ")) for cell in column for word in re.split(_BREAK, cell)), default=0)
        least = max(longest + 1, _LEAST_CELL, min(whole[index] // 2, _LEAST_PROSE))
        sizes[index] = min(least, whole[index], room if index else room // 2)  # the first column never moves
    moving = list(dict.fromkeys([*spare, *sorted(list(sizes)[1:], key=lambda index: (-sizes[index], -index))]))
    while _span(sizes) > room:
        del sizes[moving.pop(0)]
    for index in sorted(sizes, key=lambda index: whole[index] - sizes[index]):
        sizes[index] = min(whole[index], sizes[index] + room - _span(sizes))
    return sizes


def indented(
    rows: Sequence[Sequence[str]], room: int | None, right: Collection[int] = (), headed: bool = True, by: str = "  "
) -> list[str]:
    """A table under a heading."""
    return [by + line for line in aligned(rows, right, room and room - len(by), headed)]
