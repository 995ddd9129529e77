"""Reading in bulk gives what reading line by line gives: the same bits, or the same error on the same line."""

import random
import tracemalloc

import pytest

from benchmarks.inputs import FORMS, written
from compliance import caps
from compliance.errors import InputError
from compliance.readers import decoding
from compliance.readers.instruments import read_traces
from compliance.readers.sheet import HEAD, Sheet, grid, lines, read_sheets
from tests.support.slow import slow

ROUNDS = 400
POINTS = [(2_224_000_000 + 1000 * n, round(-120 + n * 37 % 4001 / 100, 2)) for n in range(40_000)]
NUMBERS = [
    "{:.2f}",
    "{:.3f}",
    "{:.0f}",
    "{:g}",
    "{!r}",
    "{:+.6E}",
    "{:.18e}",
    "{:.12f}",
    "{:,.1f}",
    "{:,.0f}",
    "{:08.3f}",
]
DRESSES = ["{}", "{}", '"{}"', "  {} ", ' " {} " ', "'{}", "\t{}", "\u3000{}"]
REMARKS = ["", "ok", "ピーク ①", '"a,b;c d"', '"5"" horn"', '5" horn', "Ａ，Ｂ；", "x" * 400]
ODDITIES = [
    *'"""\'\'#,,;;|..  \t\t-+eE00159x\r\x0c\x1f\0，；＂＃１．−ー\u3000\u00a0\u2028\u0301\u00b4あ…\ud800',
    *("# ", '""', "NaN", "#N/A", "e999", "e-999", "  000", ",000", ".000", " " * 50, "1" * 50),
]


def one_by_one(sheet, start, stop, columns, width):
    rows = [(i, cells) for i in range(start, stop) if (cells := sheet.cells(i)) and cells[0].split(" ")[0] != "#"]
    for index, cells in rows:
        if len(cells) <= max(columns):
            return f"the row has {len(cells)} of {max(columns) + 1} values", index + 1
        if width and len(cells) > width:
            advice = "name every column in a header, and use decimal points"
            return f"the row has {len(cells)} values, not {width}; {advice}", index + 1
    if rows:
        assert sheet.line_of(start, len(rows) - 1) == rows[-1][0] + 1
    return outcome(sheet.convert, [(index, [cells[c] for c in columns]) for index, cells in rows])


def outcome(read, *arguments):
    try:
        return [[value.hex() for value in row] for row in read(*arguments).tolist()]
    except InputError as error:
        return str(error), error.line


def untidy_lines(chance, delimiter):
    forms = [(chance.choice(NUMBERS), chance.choice(DRESSES), chance.choice([0, 2, 3, 10, -9, 30])) for _ in range(2)]
    marks = str.maketrans(".,", chance.choice([".,", ".,", ",.", ", ", ".'"]))
    remarks, tail = chance.sample(REMARKS, 2), delimiter * chance.randrange(3)
    spoilt = chance.choice([0, 0, 0.1, 0.5])
    for _ in range(chance.randrange(1, 10)):
        cells = [dress.format(f.format(chance.uniform(-2, 2) * 10**size).translate(marks)) for f, dress, size in forms]
        line = delimiter.join([*cells, chance.choice(remarks)]) + tail
        if chance.random() < 0.15:
            line = chance.choice(["", " ", tail, "# note", f'""{tail}', "'", "\u3000"])
        while chance.random() < spoilt:
            place = chance.randint(0, len(line))
            line = line[:place] + chance.choice(ODDITIES) + line[place + chance.randrange(2) :]
        yield line


@pytest.mark.parametrize("delimiter", [",", *map(slow, ";\t |")])
def test_bulk_reading_agrees_with_reading_one_by_one(delimiter, monkeypatch):
    chance = random.Random(delimiter)
    read = 0
    for _ in range(ROUNDS):
        monkeypatch.setattr(lines, "BATCH_BYTES", chance.choice([60, 4096, 4096]))
        text = [line.replace("\r", "") if '"' in line else line for line in untidy_lines(chance, delimiter)]
        sheet = Sheet(text, delimiter)
        block = (chance.randrange(2), len(text), chance.choice([(0, 1), (1, 0), (1,)]), chance.choice([None, 3, 3, 2]))
        expected = one_by_one(sheet, *block)
        assert outcome(sheet.numbers, *block) == expected, (text, block)
        read += isinstance(expected, list)

        assert list(sheet.lines) == sheet.lines[:] == text
        firsts = [line.lstrip(" \t\"'+-.,;")[:1] for line in text]
        assert list(sheet.text_lines()) == [i for i, first in enumerate(firsts) if first and not first.isdigit()]
    assert ROUNDS / 5 < read < ROUNDS * 4 / 5


def test_numbers_are_rounded_as_python_rounds_them():
    chance = random.Random(0)
    cells = ["9007199254740991", "9007199254740993", "0.9007199254740993", "1e22", "1e23", "1e-22", "1e-23", "-0.0"]
    cells += ["4.9e-324", "1.7976931348623157e308", "0" * 30, "1" + "0" * 30, ".5", "5.", "5.e1"]
    for form in NUMBERS[:8]:
        cells += [form.format(chance.uniform(-1, 1) * 10 ** chance.randint(-25, 25)) for _ in range(500)]
    for start in range(0, len(cells), 100):
        part = cells[start : start + 100]
        assert outcome(Sheet(part, ",").numbers, 0, len(part), [0]) == [[float(cell).hex()] for cell in part]


@pytest.mark.parametrize("form", FORMS)
def test_an_untidy_file_is_read_in_bulk(form, monkeypatch):
    monkeypatch.setattr(grid, "split", lambda line, _: pytest.fail(f"read one by one: {line}"))
    (trace,) = read_traces(b"".join(written(POINTS, FORMS[form])))
    assert list(zip(trace.frequencies.tolist(), trace.levels.tolist(), strict=True)) == POINTS


@pytest.mark.parametrize(("level", "cause"), [(float("nan"), "is not a number"), (999, "no measured level")])
@pytest.mark.parametrize("form", FORMS)
def test_a_fault_far_down_is_named_with_its_line(form, level, cause):
    data = b"".join(written([*POINTS[:35_000], (POINTS[35_000][0], level), *POINTS[35_001:]], FORMS[form]))
    with pytest.raises(InputError, match=cause) as caught:
        read_traces(data)
    assert caught.value.line == (70_003 if form == "blank lines" else 35_002)


@pytest.mark.parametrize(("last", "first"), [("1,5", 1.234), ("1.5", 1234)])
def test_the_last_row_can_settle_the_decimal_mark(last, first):
    sheet = Sheet(["1\t1,234"] * 100_000 + [f"1\t{last}"], "\t")
    assert sheet.numbers(0, len(sheet), [1])[[0, -2, -1], 0].tolist() == [first, first, 1.5]


@pytest.mark.parametrize("length", [20_000, 600_000])
def test_an_endless_line_is_cut(length):
    sheet = Sheet(["1,2", "3,4" + " " * length + ",5", "6,7"], ",")
    assert sheet.numbers(0, 3, [0, 1], 2).tolist() == [[1, 2], [3, 4], [6, 7]]


def test_a_large_file_is_never_held_as_strings():
    data = b"2224000000;-105,25;\r\n" * 1_000_000
    tracemalloc.start()
    try:
        (sheet,) = read_sheets(data)
        sheet.numbers(0, len(sheet), [0, 1])
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 3 * len(data)  # its lines alone would take 3.7 times as much


def test_the_cap_on_rows(monkeypatch):
    monkeypatch.setattr(caps, "TRACE_POINTS", 10)
    assert len(read_sheets(b"\n" * (HEAD + 9))[0]) == HEAD + 10
    with pytest.raises(InputError, match="more than 10 rows"):
        read_sheets(b"\n" * (HEAD + 10))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp932"])
@pytest.mark.parametrize("piece", [1, 3, 4096])
def test_characters_and_line_ends_survive_being_decoded_in_pieces(encoding, piece, monkeypatch):
    monkeypatch.setattr(decoding, "_PIECE", piece)
    (sheet,) = read_sheets("Frequency,周波数表\r\n1,2\0\r3,4\n\r\n5,6\r\x1a".encode(encoding))
    assert list(sheet.lines) == ["Frequency,周波数表", "1,2", "3,4", "", "5,6", ""]


def test_broken_text_is_refused_with_its_line():
    with pytest.raises(InputError, match="not UTF-8") as caught:
        read_sheets(b"\xef\xbb\xbf1,2\n3,4\n\xff")
    assert caught.value.line == 3


def test_an_empty_sheet_has_no_lines():
    sheet = Sheet([], "\t")
    assert (len(sheet), sheet.cells(0), sheet.find(".*"), sheet.end_of_numbers(0)) == (0, [], None, 0)
    assert outcome(sheet.numbers, 1, 5, [0]) == ("the file holds no rows of numbers", None)


@pytest.mark.parametrize(
    ("text", "found"),
    [("1,2\n3,4", []), ("dBm\n1,2", []), ("dBm\n1,2\nMIN", [2]), ("Min\n1,2\n最小\n3,4", [0, 2]), ("mi\nn", [])],
)
def test_words_are_found_in_any_line_and_case(text, found):
    (sheet,) = read_sheets(text.encode())
    assert list(sheet.lines.find_containing(("min", "最小"))) == found
