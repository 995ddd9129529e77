"""The S21 of a two-port Touchstone file, version 1 or 2."""

import re
from collections.abc import Iterator
from itertools import islice, takewhile
from typing import NamedTuple

import numpy as np

from compliance.errors import InputError
from compliance.quantities.parsing import normalised
from compliance.readers.corrections.stated import (
    Meaning,
    RawTable,
    absurd_row_error,
    find_absurd_row,
    point_count_error,
)
from compliance.readers.decoding import decode
from compliance.readers.sheet import Sheet, is_numeral, simplify
from compliance.readers.trace import HERTZ
from compliance.text import Text

_OPTION = re.compile(r"(?P<unit>[kmg]?hz)|(?P<parameter>[syzhg])|(?P<form>db|ma|ri)|(?P<reference>r(?: [0-9.,e+]+)+)")
_WORD = re.compile(r"r(?: [0-9][^ ]*)+|[^ ]+")
_DEFAULTS = {"unit": "ghz", "parameter": "s", "form": "ma"}
_FULL_ROW, _HALF_ROW, _NOISE_ROW = 9, 7, 5  # numbers, with the frequency
_LONGEST_LINE = 2_000


class _Line(NamedTuple):
    row: int
    text: str

    def error_here(self, cause: Text) -> InputError:
        return InputError(cause, line=self.row + 1)


_Row = tuple[int, list[str]]


def read_touchstone(data: bytes) -> list[RawTable] | None:
    if b"#" not in data or data.startswith(b"PK"):
        return None
    text = decode(data, latin_1=True)
    if not _is_touchstone([line.text for line in islice(_split_lines(text), 2)]):
        return None
    lines = list(_split_lines(text))
    option_line = next((line for line in lines if line.text.startswith("#")), lines[0])
    options = _parse_option_line(option_line.text)
    if options is None or options["parameter"] != "s":
        raise option_line.error_here(
            Text(
                'save S-parameters, under an option line such as "# GHz S DB R 50"',
                '"# GHz S DB R 50" のようなオプション行を付け、S パラメーターで保存してください',
            )
        )
    body = [line for line in lines if not line.text.startswith("#")]
    rows = _read_version_2(body) if lines[0].text.startswith("[") else _read_version_1(body)
    frequencies, first, second = Sheet([], " ").convert(rows).T
    with np.errstate(divide="ignore", over="ignore"):
        magnitude = np.hypot(first, second) if options["form"] == "ri" else first
        if options["form"] == "ma" and (negative := magnitude < 0).any():
            cause = Text(
                'a magnitude is negative; if the values are in dB, put "DB" in the option line',
                '振幅が負です。dB 値であればオプション行に "DB" を指定してください',
            )
            raise InputError(cause, line=rows[int(negative.argmax())][0] + 1)
        values = np.column_stack([frequencies, first if options["form"] == "db" else 20 * np.log10(magnitude)])
    skipped = int(frequencies[0] == 0 and find_absurd_row(values[:1]) is not None)  # a DC block passes nothing at 0 Hz
    if (row := find_absurd_row(values[skipped:])) is not None:
        raise absurd_row_error(rows[skipped + row][0] + 1)
    return [RawTable("Touchstone", "S21", Meaning.S21, values[skipped:], HERTZ[options["unit"]], "dB", has_steps=True)]


def _split_lines(text: str) -> Iterator[_Line]:
    """The lines that hold more than a comment, in lower case."""
    for index, match in enumerate(re.finditer(r"(?m)^.*", text)):
        if words := " ".join(match[0].partition("!")[0].strip("\0\x1a").split()):
            cut = words if len(words) <= _LONGEST_LINE else words[:_LONGEST_LINE] + " [cut]"
            yield _Line(index, (cut if cut.isascii() else normalised(cut)).lower())


def _is_touchstone(head: list[str]) -> bool:
    if len(head) < 2 or not head[0].startswith("#"):
        return bool(head and re.match(r"\[version\] ?2", head[0]))
    words = _WORD.findall(head[0][1:])
    kinds = {match.lastgroup if (match := _OPTION.fullmatch(word)) else None for word in words}
    names_a_network = {"parameter", "reference"} <= kinds
    if names_a_network and None not in kinds:
        return True
    # A plain table may stand under "# MHz dB" too, but has only two columns.
    numbers = head[1].split()
    return (names_a_network or None not in kinds) and len(numbers) > 2 and all(map(is_numeral, numbers))


def _parse_option_line(line: str) -> dict[str, str] | None:
    """The options of a line such as `# GHz S DB R 50`, in any order. None if one is unknown or repeated."""
    found: dict[str, str] = {}
    for words in _WORD.findall(line[1:]):
        match = _OPTION.fullmatch(words)
        if not match or str(match.lastgroup) in found:
            return None
        found[str(match.lastgroup)] = words
    return _DEFAULTS | found if line.startswith("#") else None


def _read_version_1(lines: list[_Line]) -> list[_Row]:
    """One row a frequency. Noise parameters may follow, starting again at a frequency no higher than the last."""
    rows = _join_wrapped(lines)
    network = list(takewhile(lambda row: len(row[1]) == _FULL_ROW, rows))
    if rest := rows[len(network) :]:
        odd = next((index for index, cells in rest if len(cells) != _NOISE_ROW), None)
        if odd is None and network:
            last, next_ = Sheet([], " ").convert([(index, cells[:1]) for index, cells in (network[-1], rest[0])])[:, 0]
            odd = rest[0][0] if next_ > last else None
        if odd is not None or not network:
            raise _two_port_error(rest[0][0] if odd is None else odd)
    return [(index, [cells[0], *cells[3:5]]) for index, cells in network]


def _join_wrapped(lines: list[_Line]) -> list[_Row]:
    """A row has an odd count of numbers, a frequency and pairs. So two odd lines, as of a one-port, are two rows."""
    rows: list[_Row] = []
    for line in lines:
        cells = line.text.split()
        before = len(rows[-1][1]) if rows else _FULL_ROW
        if before + len(cells) <= _FULL_ROW and not (before % 2 and len(cells) % 2):
            rows[-1][1].extend(cells)
        else:
            rows.append((line.row, cells))
    return rows


def _split_sections(lines: list[_Line]) -> tuple[dict[str, _Line], list[tuple[int, str]]]:
    """The keywords of a version 2 file, and the cells of its network data with their lines."""
    keywords: dict[str, _Line] = {}
    cells: list[tuple[int, str]] = []
    section = ""
    for line in lines:
        text = line.text
        if keyword := re.fullmatch(r"\[([^\]]*)\] ?(.*)", text):
            section, text = simplify(keyword[1]), keyword[2]
            keywords[section] = _Line(line.row, text)
        if section == "networkdata":
            cells += [(line.row, cell) for cell in text.split()]
    return keywords, cells


def _read_version_2(lines: list[_Line]) -> list[_Row]:
    """Keywords set the order of the matrix, and a row may run over several lines."""
    keywords, cells = _split_sections(lines)
    ports = keywords.get("numberofports", lines[0])
    if ports.text != "2" or "mixedmodeorder" in keywords:
        raise _two_port_error(ports.row)
    matrix = keywords.get("matrixformat", _Line(0, "full")).text
    order = keywords.get("twoportdataorder", ports)
    if matrix not in ("lower", "upper") and (matrix != "full" or order.text not in ("12_21", "21_12")):
        raise order.error_here(
            Text(
                "cannot tell S21 from S12; state [Two-Port Data Order] as 12_21 or 21_12",
                "S21 と S12 を判別できません。[Two-Port Data Order] に 12_21 又は 21_12 を指定してください",
            )
        )
    width = _FULL_ROW if matrix == "full" else _HALF_ROW
    s21 = 5 if matrix == "full" and order.text == "12_21" else 3
    starts = range(0, len(cells), width)
    for start in starts:
        if start + width > len(cells) or (start and cells[start][0] == cells[start - 1][0]):
            raise _two_port_error(cells[start][0])
    if (count := keywords.get("numberoffrequencies")) and count.text.lstrip("0") != str(len(starts)):
        raise point_count_error(len(starts), count.row + 1)
    return [(cells[start][0], [cells[start + c][1] for c in (0, s21, s21 + 1)]) for start in starts]


def _two_port_error(index: int) -> InputError:
    cause = Text(
        "this is not a whole row of a two-port; save the path's transmission as an .s2p file",
        "2 ポートのデータとして読めません。経路の伝送特性を .s2p ファイルで保存してください",
    )
    return InputError(cause, line=index + 1)
