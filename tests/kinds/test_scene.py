"""The scene kind: rates worked by hand, the published tables, and what must never pass."""

import math
import os
import re
import subprocess
import sys
from contextlib import suppress

import pytest
from pytest import approx

import compliance
from compliance.base import thresholds
from compliance.errors import InputError
from compliance.kinds.scene import study
from compliance.text import verbatim
from tests.manual import scenes
from tests.support import COMMAND, changed, check, cli, error, save, small_scene, template, verdict

RULE = "scene.location-rate"
PILLAR = {"from": ["1.5 m", "1.5 m", "0 m"], "to": ["2.5 m", "2.5 m", "2.7 m"], "material": "concrete"}


def rate(declaration, key="worst_position_rate"):
    return verdict(declaration, RULE).details[key].value


def peak(width):
    return 20 * math.log10(1.62 / math.sin(math.radians(width / 2)))


def loss(metres):
    return 20 * math.log10(4 * math.pi * metres * 60.48e9 / 299_792_458)


def in_line(power, **changes):
    """One receiver, which looks west at the wanted transmitter 2 m away and at the interferer 4 m away."""
    keys = {"receivers__from": ["5 m", "2 m"], "receivers__to": None, "receivers__step": None, "reflections": 0}
    keys |= {"wanted__position": ["3 m", "2 m", "1 m"], "interferer__positions": [["1 m", "2 m", "1 m"]]}
    keys |= {"interferer__azimuth_step": "360 deg", "interferer__power": f"{power} dBm"}
    return small_scene(**(keys | changes))


SIGNAL, NOISE = 10 + 2 * peak(30) - loss(2), -173.8 + 10 * math.log10(2160e6) + 10
TOLERATED = 10 * math.log10(10 ** ((SIGNAL - 8.5) / 10) - 10 ** (NOISE / 10)) - 2 * peak(30) + loss(4)


@pytest.mark.parametrize(
    ("changes", "more"),
    [
        ({}, 0),
        ({"sum": "fields"}, 0),
        ({"interferer__mask_offset": "adjacent"}, 21),
        ({"interferer__mask_offset": ["next", "-7 dB"]}, 7),
        ({"interferer__bandwidth": "21.6 GHz"}, 10),
        ({"interferer__bandwidth": "1 MHz"}, 0),
        ({"interferer__elevations": ["-15 deg"]}, 3.01),
    ],
)
def test_a_place_survives_up_to_its_cnr(changes, more):
    assert [rate(in_line(TOLERATED + more + excess, **changes)) for excess in (-0.002, 0.002)] == [100, 0]


def test_the_worst_position_is_taken_for_each_aim():
    # Each position points at the receiver in one aim of two; the second from behind it.
    positions = [["1 m", "2 m", "1 m"], ["5.02 m", "2 m", "1 m"]]
    both = in_line(TOLERATED + 1, interferer__positions=positions, interferer__azimuth_step="180 deg")
    assert (rate(both, "mean_rate"), rate(both)) == (50, 0)


@pytest.mark.parametrize(("heading", "off"), [(180, 0), (194, 0), (163.4, 3.01)])
def test_a_radar_takes_its_worst_scan_angle(heading, off):
    def radar(excess):
        # The report's radar tolerates -25.01 dBm in 2.16 GHz.
        keys = {"radar": template("crossroads")["radar"], "wanted": None, "interferer__bandwidth": "2160 MHz"}
        keys |= {"receivers__beamwidths": ["5.2 deg"], "receivers__bandwidth": "1 kHz", "receivers__cnr": "3 dB"}
        power = -25.01 - peak(5.2) - peak(30) + loss(4) + off + excess
        return in_line(power, receivers__heading=f"{heading} deg", **keys)

    assert rate(radar(0), "echo") == approx(-85.36, abs=0.01)
    assert (rate(radar(-0.02)), rate(radar(0.02))) == (100, 0)


def test_a_table_holds_what_each_cell_gives_alone():
    powers, offsets = ["30 dBm", "15 dBm"], ["adjacent", "same"]
    whole = verdict(small_scene(interferer__power=powers, interferer__mask_offset=offsets), RULE)
    alone = [[rate(small_scene(interferer__power=p, interferer__mask_offset=o)) for p in powers] for o in offsets]
    assert [row[1:] for row in whole.tables[0].rows] == alone
    assert whole.value.value == alone[1][0] < alone[1][1] < alone[0][0]


def test_a_fail_names_the_power_that_would_pass():
    loud = small_scene(interferer__power=["40 dBm", "0 dBm"], interferer__mask_offset="-3 dB", required_rate="95 %")
    result = verdict(loud, RULE)
    power = result.details["highest_power"].value
    assert f"{power:g} dBm or less" in result.help
    statuses = [verdict(changed(loud, interferer__power=f"{p} dBm"), RULE).status for p in (power, power + 0.1)]
    assert statuses == ["pass", "fail"]


@pytest.mark.parametrize(
    "changes",
    [
        {"wanted__power": "-60 dBm"},
        {"wanted__position": ["2 m", "2 m", "1 m"], "required_rate": "96 %"},
        {"blocks": [PILLAR | {"from": ["2.6 m", "0 m", "0 m"], "to": ["2.8 m", "5 m", "3 m"]}]},
    ],
)
def test_a_place_without_a_wanted_signal_is_lost_at_any_power(changes):
    result = verdict(small_scene(interferer__power="-200 dBm", **changes), RULE)
    assert (result.status, "no power would do" in result.help) == ("fail", True)


def test_the_rate_does_not_depend_on_how_the_work_is_divided(monkeypatch):
    scene = small_scene(interferer__power="30 dBm")
    whole = rate(scene)
    monkeypatch.setattr(study, "_TRACED_AT_ONCE", 7)
    monkeypatch.setattr(study, "_HELD_AT_ONCE", 2000)
    assert rate(scene) == whole < 90


def test_each_surface_has_its_own_material():
    def loud(**changes):
        return rate(small_scene(interferer__power="30 dBm", **changes))

    sides = dict.fromkeys(("west", "east", "south", "north", "floor", "ceiling"), "metal")
    assert loud(room__surfaces=sides) == loud(room__material="metal") < loud(room__surfaces={"east": "metal"}) < loud()


TABLE = {"from": ["0.5 m", "0.5 m", "0 m"], "to": ["2.5 m", "2.5 m", "1 m"], "material": "wood"}


@pytest.mark.parametrize(
    ("on", "off", "others"),
    [
        ({"wanted__position": ["4 m", "2 m", "2.7 m"]}, {"wanted__position": ["4 m", "2 m", "2.699 m"]}, {}),
        (
            {"interferer__positions": [["0 m", "5 m", "2.7 m"]]},
            {"interferer__positions": [["1 mm", "4.999 m", "2.699 m"]]},
            {},
        ),
        ({"receivers__height": "0 m"}, {"receivers__height": "1 mm"}, {}),
        (
            {"receivers__height": "1 m"},
            {"receivers__height": "1.001 m"},
            {"blocks": [TABLE], "receivers__to": ["2 m", "2 m"], "receivers__skip_blocks": True},
        ),
    ],
)
def test_an_antenna_on_a_surface_stands_just_off_it(on, off, others):
    loud = small_scene(interferer__power="35 dBm", **others)
    assert 0 < rate(changed(loud, **on)) == rate(changed(loud, **off)) < 100


def doubted(declaration):
    return {doubt.code for doubt in verdict(declaration, RULE).doubts}


@pytest.mark.parametrize(("spare", "warns"), [(3.6, True), (3.65, False)])
def test_a_radar_s_echo_crosses_the_air_twice(spare, warns):
    # 15.12 dB/km over 240 m is 3.63 dB. The echo is -85.36 dBm, and the noise -133.8 dBm.
    keys = {"receivers__cnr": f"{133.8 - 85.36 - spare} dB", "interferer__power": "-100 dBm", "reflections": 1}
    assert ("absorbing-air" in doubted(template("crossroads", **keys))) == warns


@pytest.mark.slow
def test_a_large_grid_is_doubted_from_a_sample_of_it():
    keys = {"room__material": "metal", "receivers__step": "0.2 m", "interferer__power": "25 dBm", "reflections": 2}
    metal = small_scene(**keys, required_rate="1 %")
    shallow, deep = rate(metal), rate(changed(metal, reflections=3, paths=63))
    assert deep < shallow - 3
    assert doubted(metal) == set()
    assert doubted(changed(metal, required_rate=f"{deep + 0.01} %")) == {"later-reflections"}


def test_places_in_blocks_or_listed_twice_are_not_counted():
    assert "receivers: 19;" in verdict(small_scene(blocks=[PILLAR], receivers__skip_blocks=True), RULE).notes[0]
    grids = [{"from": ["1 m", "1 m"], "to": [east, "4 m"], "step": "1 m"} for east in ("2 m", "5 m")]
    once = small_scene(interferer__power="30 dBm")
    twice = changed(once, receivers__grids=grids, receivers__from=None, receivers__to=None, receivers__step=None)
    assert rate(twice) == rate(once)


@pytest.mark.parametrize(
    ("changes", "pointer", "words"),
    [
        ({"wanted__position": ["4 m", "2 m", "2.7001 m"]}, "/wanted/position", "not inside the room"),
        ({"interferer__positions__1": ["-1 m", "2 m", "1 m"]}, "/interferer/positions/1", "not inside the room"),
        ({"receivers__to": ["9 m", "4 m"]}, "/receivers", "(9, 1, 1) m is not inside"),
        (
            {"room": None, "ground": {"material": "wood"}, "receivers__height": "-1 mm"},
            "/receivers",
            "above the ground",
        ),
        ({"blocks": [PILLAR]}, "/receivers", "(2, 2, 1) m is in `blocks[0]`"),
        (
            {"blocks": [PILLAR | {"to": ["5 m", "3 m", "3 m"]}], "receivers__skip_blocks": True},
            "/wanted/position",
            "is in `blocks[0]`",
        ),
        (
            {"blocks": [PILLAR | {"from": ["9 m", "1 m", "0 m"], "to": ["10 m", "2 m", "1 m"]}]},
            "/blocks/0",
            "not inside",
        ),
        ({"blocks": [PILLAR | {"to": ["1.5 m", "2 m", "1 m"]}]}, "/blocks/0/to", "at least 1 mm"),
        ({"receivers__to": ["0.5 m", "4 m"]}, "/receivers/to", "the grid is empty"),
        ({"receivers__step": "25 m"}, "/receivers/step", "longer than the grid"),
        ({"receivers__heading": "0 deg"}, "/receivers/heading", "only a radar"),
        ({"frequency": "120 GHz"}, "/room/material", "not at 120 GHz"),
        ({"room__surfaces": {"east": "glas"}}, "/room/surfaces/east", 'did you mean "glass"'),
        ({"room__material": {"permittivity": 5, "conductivity": "-1 S/m"}}, "/room/material/conductivity", "at least"),
        ({"ground": {"material": "wood"}}, "/ground", "does not go with"),
        ({"interferer__power": ["10 dBm", "10"]}, "/interferer/power/1", "unit"),
        ({"interferer__power": "10"}, "/interferer/power", "unit"),
        ({"interferer__mask_offset": ["adjacnet"]}, "/interferer/mask_offset/0", 'did you mean "adjacent"'),
        ({"interferer__bandwidth": "2160 GHz"}, "/interferer/bandwidth", "check its unit"),
        ({"required_rate": "0 %"}, "/required_rate", "above 0"),
        ({"receivers__step": "1 mm"}, "/receivers", "more than 1,000,000 receivers"),
        ({"interferer__azimuth_step": "0.01 deg"}, "/interferer", "more than 50,000 combinations"),
        ({"receivers__step": "4 mm", "reflections": 4}, "/receivers", "rays to try"),
        ({"receivers__step": "4 mm", "interferer__azimuth_step": "0.1 deg"}, "/receivers", "times combinations"),
        ({"blocks": [PILLAR | {"to": ["1.6 m", "1.6 m", "1 m"]}] * 50, "reflections": 6}, "/blocks", "routes"),
    ],
)
def test_what_cannot_be_traced_is_an_error(changes, pointer, words):
    found, message = error(small_scene(**changes))
    assert (found, words in message) == (pointer, True), message


@pytest.mark.parametrize("key", ["frequency", "room", "wanted", "receivers", "interferer", "required_rate"])
def test_a_missing_section_is_named(key):
    result = verdict(small_scene(**{key: None}), RULE)
    assert (result.status, f"`{key}`" in result.help) == ("incomplete", True)


def test_the_maps_show_the_places_that_the_rates_count():
    (result,) = check(small_scene(interferer__power="30 dBm"), drawings=True).results
    for drawing, key in zip(result.drawings, ("mean_rate", "worst_combination_rate"), strict=True):
        (patch,) = drawing.patches
        assert patch.area == ((0.5, 0.5), (5.5, 4.5))
        assert 100 - 5 * sum(map(sum, patch.lost)) == approx(result.details[key].value)


@pytest.mark.parametrize(("lang", "words"), [("en", "Worst combination"), ("ja", "最悪の組合せ")])
def test_the_html_report_draws_both_maps(lang, words, here):
    page = cli("check", save("a.json", small_scene()), "--format", "html", "--lang", lang).stdout
    assert page.count('class="scene"') == 2
    assert f'aria-label="{words}' in page


def test_a_failure_is_not_painted_over_where_grids_cross():
    page = compliance.render(compliance.check(template("crossroads", reflections=0)), "html")
    for squares in re.findall(r'crispEdges">(.*?)</g>', page):
        colours = re.findall('fill="(.*?)"', squares)
        survives = [colour == colours[0] for colour in colours]
        assert survives == sorted(survives, reverse=True) != [True] * len(colours)
    assert page.count("crispEdges") == 2


@pytest.mark.parametrize(("step", "said"), [("0.005 m", True), ("0.5 m", False)])
def test_a_long_scene_says_so_before_it_starts(step, said, here, monkeypatch):
    def stop(*_):
        raise InputError(verbatim("stopped at the first ray"))

    monkeypatch.setattr(study.Study, "batches", stop)
    run = cli("check", save("a.json", small_scene(receivers__step=step, reflections=3)))
    assert "stopped at the first ray" in run.stdout
    assert bool(re.search(r"may take about \d+ min", run.stderr)) == said
    assert "may take" not in run.stdout


def test_the_api_says_nothing_of_a_long_scene(capsys, monkeypatch):
    monkeypatch.setattr(thresholds, "LONG_CALCULATION", 0)
    assert compliance.check(small_scene()).status != "invalid"
    assert capsys.readouterr() == ("", "")


def test_too_much_work_is_refused_before_the_receivers_are_laid_out(monkeypatch):
    monkeypatch.delattr(study, "places_of")
    assert "rays to try" in check(small_scene(receivers__step="0.004 m", reflections=4)).errors[0].message


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_progress_shows_on_a_terminal_only(here):
    path = save("a.json", small_scene())
    assert cli("check", path).stderr == ""
    ours, theirs = os.openpty()
    subprocess.run([*COMMAND, "check", path], stdout=subprocess.DEVNULL, stderr=theirs, check=True)
    os.close(theirs)
    shown = b""
    with suppress(OSError), open(ours, "rb", buffering=0) as terminal:
        shown = terminal.read(4096)
    assert re.fullmatch(rb"\rtracing rays:  50 %\r +\r", shown)


@pytest.mark.parametrize(("compare", "points"), [(lambda: scenes.room("E"), 2.5), (scenes.crossroads, 0.5)])
@pytest.mark.slow
def test_the_fitted_scenes_give_the_published_tables(compare, points):
    """After a change to the calculation, run `python -m tests.manual.scenes`."""
    found = compare()
    assert scenes.worst_cell(found.rows) < points
    page = scenes.PAGE.read_text("utf-8")
    for row in found.rows:
        (line,) = re.findall(rf"^\| {row.label} \|(.*)", page, re.MULTILINE)
        assert [float(ours) for ours in re.findall(r"/ ([\d.]+)", line)] == approx(row.ours, abs=0.011)


@pytest.mark.parametrize("name", ["meeting-room", "crossroads"])
def test_a_fitted_template_says_so_in_every_report(name):
    assert "fitted" in compliance.check(template(name, receivers=None)).declarations[0].name
