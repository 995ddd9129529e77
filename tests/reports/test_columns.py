import re
import unicodedata
from collections import Counter
from pathlib import Path

import pytest

from compliance.reports.columns import aligned, wrapped
from tests.support import FIXTURES, cli
from tests.support.reports import EIRP

TEMPLATES = FIXTURES / "templates"
TRACE = sorted((FIXTURES / "evidence").rglob("*.csv"))[0]
COMMANDS = {
    "one": ("check", EIRP),
    "study": ("check", TEMPLATES / "coexistence.json"),
    "product": ("check", TEMPLATES / "product.json"),
    "many": ("check", EIRP, FIXTURES / "incomplete"),
    "plan": ("plan", sorted((FIXTURES / "incomplete").glob("60ghz*.json"))[0]),
    "rules": ("rules",),
    "rule": ("rules", "60ghz.unwanted-emissions"),
    "doubt": ("rules", "noisy-bandwidth"),
    "presets": ("presets",),
    "trace": ("trace", TRACE),
    "markets": ("markets", TEMPLATES / "60ghz-data.json"),
}


def columns(line):
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in line)


def too_wide(text, room):
    """A finding's place is never broken, however long its path."""
    return [line for line in text.splitlines() if columns(line) > room and not re.search(r"\.json(:\d+)*:$", line)]


@pytest.mark.parametrize("language", ["en", "ja"])
@pytest.mark.parametrize("command", COMMANDS.values(), ids=COMMANDS)
def test_text_fits_and_loses_nothing(command, language, monkeypatch):
    def letters(text):
        return Counter(re.findall(r"\w", re.sub(r"(?m)^ \d+ \| .*", "", text)))  # an excerpt is cut to fit

    whole = cli(*command, "--lang", language).stdout
    assert whole
    for room in (80, 120):
        monkeypatch.setenv("COLUMNS", str(room))
        narrow = cli(*command, "--lang", language).stdout
        assert too_wide(narrow, room) == []
        assert not letters(whole) - letters(narrow)


def test_a_diff_fits(here, monkeypatch):
    for name, file in (("old.json", TEMPLATES / "60ghz-data.json"), ("new.json", EIRP)):
        Path(f"{'long-name-' * 6}.json").write_bytes(file.read_bytes())
        cli("check", f"{'long-name-' * 6}.json", "--format", "json", "-o", name)
    assert too_wide(cli("diff", "old.json", "new.json").stdout, 80)
    monkeypatch.setenv("COLUMNS", "80")
    assert too_wide(cli("diff", "old.json", "new.json").stdout, 80) == []


def test_a_place_stays_whole_and_a_file_is_not_wrapped(here, monkeypatch):
    name = "試験 " * 20 + "a.json"
    Path(name).write_bytes(EIRP.read_bytes())
    piped = cli("check", name).stdout
    assert re.search(r"(?m)^試験.*:11:48: fail.*over the limit of 40 dBm$", piped)
    monkeypatch.setenv("COLUMNS", "80")
    assert f"\n{name}:11:48:\n      fail[60ghz.eirp] antenna 1" in cli("check", name).stdout
    cli("check", name, "-o", "report.txt")
    assert Path("report.txt").read_text("utf-8") == piped


@pytest.mark.parametrize("setting", ["", "wide", "0", "-3"])
def test_a_meaningless_width_is_ignored(setting, monkeypatch):
    piped = cli("check", EIRP).stdout
    monkeypatch.setenv("COLUMNS", setting)
    assert cli("check", EIRP).stdout == piped


def test_lines_end_between_words_and_keep_units_and_punctuation():
    assert wrapped("the power is 41.5 dBm here", 18, 2) == ["the power is", "  41.5 dBm here"]
    assert wrapped("許容値を超過。確認", 12) == ["許容値を超", "過。確認"]
    assert wrapped("\x1b[1mfail\x1b[0m at once more", 12) == ["\x1b[1mfail\x1b[0m at once", "more"]


@pytest.mark.parametrize(
    "words", ["a ::error::b " * 9, ":" * 90, "あ\u3000::error::b" * 9, "x" * 37 + "::error::b" * 5]
)
def test_no_wrapped_line_starts_a_ci_command(words):
    for room in range(20, 60):
        lines = wrapped(f"x {words}", room, 2) + aligned([["a", ""], ["pass", words]], room=room)
        assert [line for line in lines if line.lstrip().startswith("::")] == []


def test_a_column_that_does_not_fit_moves_under_its_row():
    rows = [["No.", "Goes in", "Margin"], ["1", "channels[0].occupied_bandwidth", "+1.00 dB"]]
    assert aligned(rows, {2}, 80)[1] == "1    channels[0].occupied_bandwidth  +1.00 dB"
    assert aligned(rows, {2}, 44) == ["No.    Margin", "1    +1.00 dB", "     Goes in: channels[0].occupied_bandwidth"]
