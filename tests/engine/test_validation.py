import pytest

import compliance
from compliance import resources
from tests.support import FIXTURES, changed, check, error, template
from tests.support.docks import DOCK
from tests.support.slow import big_scenes_slow


def test_all_errors_come_at_once_in_file_order():
    slips = changed(
        DOCK,
        category="60ghz",
        channels=[],
        power__rated=200,
        antennas__0__gain=None,
        features__enclosure="Sealed ",
        features__carier_sense=True,
        features__id_code_bits="48",
        exposure__duty="0 %",
    )
    assert [(e.pointer, e.message) for e in check(slips).errors] == [
        ("/category", 'unknown category "60ghz"; did you mean "60ghz-data"?'),
        ("/channels", "this list needs at least 1 item"),
        ("/power/rated", 'a quantity is a string with its unit, such as "250 mW"'),
        ("/antennas/0", 'the key "gain" is missing'),
        ("/features/enclosure", '"Sealed " is not allowed; did you mean "sealed"?'),
        ("/features/id_code_bits", "this must be a whole number, such as 48"),
        ("/features/carier_sense", 'unknown key "carier_sense"; did you mean "carrier_sense"?'),
        ("/exposure/duty", '"0 %" must be above 0 %'),
    ]


@pytest.mark.parametrize(
    ("declaration", "pointer"),
    [
        (changed(DOCK, format=2), "/format"),
        (changed(DOCK, format=True), "/format"),
        (changed(DOCK, kind=None), "/kind"),
        (changed(DOCK, category="station"), "/category"),
        (changed(DOCK, power__measured=[]), "/power/measured"),
        (changed(DOCK, power={"rated": "10 dBm/MHz"}), "/power/rated"),
        (changed(DOCK, power__measured=["10 dBm/MHz"]), "/power/measured"),
        (changed(DOCK, power__duty="100.1 %"), "/power/duty"),
        (template("uwb-indoor", power={"rated": "1 mW"}), "/power/rated"),
        (template("uwb-indoor", power__measured=["-20 dBm/50MHz"]), "/power/measured/0"),
        (template("uwb-indoor", features__places=[]), "/features/places"),
        (template("tower", accessible=[]), "/accessible"),
        (template("tower", emitters__0__branches=0), "/emitters/0/branches"),
        (template("tower", emitters__0__feeder_loss="-1 dB"), "/emitters/0/feeder_loss"),
        (template("local-5g", building__1__entry_loss="16"), "/building/1/entry_loss"),
        (template("local-5g", building={"class": "traditional", "measured": "3"}), "/building/measured"),
        (changed(DOCK, waivers=[{"rule": "a.b", "reason": "c", "expires": "2027-02-30"}]), "/waivers/0/expires"),
        ([DOCK], ""),
    ],
)
def test_an_error_points_at_its_value(declaration, pointer):
    assert error(declaration)[0] == pointer


@pytest.mark.parametrize(
    "path", big_scenes_slow(sorted(resources.TEMPLATES.glob("*.json"))), ids=lambda path: path.stem
)
def test_a_missing_section_is_never_an_error(path):
    whole = template(path.stem)
    needless = {"reflection", "accessible", "equipment", "shielded", "feeder_loss", "boundary", "building", "location"}
    if path.stem == "factory":  # a sector's keys stand or fall together
        needless |= {"propagation", "areas", "tilt", "model", "gain", "azimuth"}
        needless |= {"beamwidth", "vertical_beamwidth"}
    needless.add("supply")  # without it, the voltages are listed as an unchecked condition
    if whole["kind"] == "scene":
        needless |= {"metadata", "blocks", "reflections", "sum"}
    for key in whole.keys() - {"format", "kind", "name", "category", "modes"} - needless:
        report = check(changed(whole, **{key: None}))
        assert report.status == "incomplete", key
        assert any(key in (result.help or "") for result in report.results), key


@pytest.mark.parametrize("path", big_scenes_slow(sorted(FIXTURES.glob("*/*.json"))), ids=lambda path: path.stem)
def test_each_fixture_has_the_status_of_its_folder(path):
    assert compliance.check(path).status == path.parent.name.replace("templates", "pass")
