"""`compliance markets`."""

import json
import re

import pytest
from pytest import approx

from compliance import resources
from compliance.kinds.markets.equipment import Equipment
from compliance.kinds.markets.regions import read_region
from compliance.kinds.markets.screening import screen
from compliance.kinds.transmitter.extents import Extent
from compliance.text import verbatim
from tests.support import FIXTURES, changed, cli, template
from tests.support.mutants import mutants

# Each row's limit, for antennas of 20, 45 and 52 dBi and a channel of 10 MHz.
LIMITS = {
    "canada": [57e9, 64e9, 40, 40, 40],
    "china": [59e9, 64e9, 44, 44, 44, 34, 34, 34, 10],
    "europe": [57e9, 71e9, 40, 40, 40, 23, 23, 23, 27, 55, 55, 55, 38, 38, 38, 30, 30, 30],
    "korea": [57e9, 64e9, 43, 43, 43, 57, 57, 57, 27, 20],
    "united-states": [57e9, 71e9, 40, 40, 40, 43, 43, 43, 16.9897, 40, 70, 82],
}
DOCK = template(
    "60ghz-data",
    channels=[
        {"frequency": f"{ghz} GHz", "occupied_bandwidth": width} for ghz, width in ((64.8, "2 GHz"), (58.32, "1 GHz"))
    ],
    power={"rated": "20 dBm"},
    antennas=[{"gain": "22 dBi"}],
)


@pytest.fixture
def markets(here):
    def run(declaration, *options):
        (here / "a.json").write_text(json.dumps(declaration), "utf-8")
        return cli("markets", "a.json", *options)

    return run


def margins(ran, region):
    """Each row's margin, or why it has none."""
    assert ran.returncode == 0
    (rows,) = (each["comparisons"] for each in json.loads(ran.stdout)["regions"] if each["region"] == region)
    assert all(row["source"] and row["as_of"] and bool(row["margin"]) != bool(row["not_compared"]) for row in rows)
    return [row["not_compared"] or round(row["margin"]["value"], 2) for row in rows]


@pytest.mark.parametrize("path", sorted(resources.RULES.glob("markets/*.toml")), ids=lambda path: path.stem)
def test_every_figure_and_no_change_to_one_goes_unnoticed(path):
    name = verbatim("x")
    equipment = Equipment([(name, Extent(60e9, 60.01e9, 10e6))], [(name, g) for g in (20, 45, 52)], 0, False, [])

    def is_right(text):
        limits = [row.limit.value for row in screen(equipment, read_region(text)).rows]
        return limits == approx(LIMITS[path.stem], abs=1e-4)

    original = path.read_text("utf-8")
    changes = list(mutants(original))
    assert is_right(original)
    assert changes
    assert [line for _, line, text in changes if is_right(text)] == []


NO_PEAK = "the declaration gives the mean power, not the peak"
NO_MEAN = "the declaration gives the peak power, not the mean"


@pytest.mark.parametrize(
    ("region", "expected"),
    [
        ("canada", [820, -1800, -2]),
        ("china", [-1180, -1800, 2, 12, -10]),
        ("europe", [820, 5200, -2, 11, 7, 13, 26, -8]),
        ("korea", [820, -1800, 1, 15, 7, 0]),
        ("united-states", [820, 5200, -2, NO_PEAK, NO_PEAK, -2]),
    ],
)
def test_the_margins(markets, region, expected):
    assert margins(markets(DOCK, "--format", "json"), region) == expected


def test_a_sensor_is_rated_by_its_peak(markets):
    ran = markets(template("60ghz-sensor-pulse"), "--format", "json")
    assert margins(ran, "united-states") == [750, 7750, NO_MEAN, 27.5, 16.99, NO_MEAN]
    assert "lower ones for radars" in json.loads(ran.stdout)["notes"][0]


@pytest.mark.parametrize(("measured", "margin"), [("21 dBm", -3), ("19 dBm", -2)])
def test_the_higher_of_rated_and_measured_counts(markets, measured, margin):
    assert margins(markets(changed(DOCK, power__measured=[measured]), "--format", "json"), "canada")[2] == margin


@pytest.mark.parametrize(
    ("changes", "words", "rows"),
    [
        ({"power": None}, "`power`", [2, 3, 4, 5, 6]),
        ({"antennas": None}, "`antennas`", [2, 3, 5, 6, 7]),
        ({"channels": None}, "channel", [0, 1, 3, 6]),
        ({"channels__0__occupied_bandwidth": None}, "`occupied_bandwidth`", [1, 3, 5, 8]),
    ],
)
def test_what_is_missing_is_not_compared(markets, changes, words, rows):
    found = margins(markets(changed(DOCK, **changes), "--format", "json"), "europe")
    assert [index for index, each in enumerate(found) if words in str(each)] == rows


@pytest.mark.parametrize(("lang", "format"), [("en", "text"), ("ja", "text"), ("ja", "json")])
def test_it_gives_no_verdict(markets, lang, format):
    for declaration in (DOCK, template("60ghz-sensor-fmcw", channels=None)):
        words = markets(declaration, "--lang", lang, "--format", format).stdout
        assert not re.search("compl[iy]|pass|fail|status|適合|合格", words, re.IGNORECASE)
        assert ("判定ではありません" if lang == "ja" else "no verdict") in words


@pytest.mark.parametrize("format", ["text", "json"])
def test_names_stay_text(markets, format):
    name = "{x}\x1b[2J ##[error]"
    out = markets(changed(DOCK, name=name, antennas__0__name=name), "--format", format).stdout
    assert ("{x}" in out, "\x1b" in out, "##[" in out) == (True, False, False)


@pytest.mark.parametrize(
    ("declaration", "words"),
    [
        (template("uwb-indoor"), 'are screened, and this is "uwb-indoor"'),
        (template("tower"), 'are screened, and this is "station"'),
        (changed(DOCK, power__rated="20"), "unit"),
        (changed(DOCK, power__rated="0 dBm/MHz"), "200 mW"),
        (changed(DOCK, category=None), "category"),
        ([], "object"),
    ],
)
def test_what_is_refused(markets, declaration, words):
    ran = markets(declaration)
    assert (ran.returncode, ran.stdout) == (2, "")
    assert ran.stderr.startswith("error: a.json")
    assert words in ran.stderr


def test_a_trace_gives_the_band():
    lab = FIXTURES / "pass" / "60ghz-lab-evidence.json"
    assert all(isinstance(each, float) for each in margins(cli("markets", lab, "--format", "json"), "europe"))


def test_a_file_that_is_not_there(here):
    ran = cli("markets", "absent.json")
    assert (ran.returncode, ran.stderr[:19]) == (2, "error: absent.json:")
