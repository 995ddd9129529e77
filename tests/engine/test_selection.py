import pytest

from tests.support import check, results, template, verdict
from tests.support.laboratory import search
from tests.support.packs import NARROW, RULE, WIDE, own, pack, statuses
from tests.support.radios import channel, humps, radio

pytestmark = pytest.mark.usefixtures("here")


# Conditions


@pytest.mark.parametrize("channels", [(NARROW, WIDE), (WIDE, NARROW)])
def test_a_narrow_channel_lends_its_limit_to_no_wide_one(channels):
    found = results(radio("ofdm", "8 mW/MHz", *channels), "2.4ghz.power")
    assert [result.status for result in found] == ["pass" if each is NARROW else "fail" for each in channels]
    assert [result.key for result in found] == ["channel 1", "channel 2"]


def test_a_channel_of_unknown_width_borrows_no_limit():
    assert statuses(radio("ofdm", "8 mW/MHz", NARROW, channel(2437)), rule="2.4ghz.power") == ["pass", "incomplete"]


def test_each_item_of_a_list_is_judged_by_itself():
    cases = '[[rule.case]]\nwhen = { places = "indoor" }\nat_most = "6 dBi"\n[[rule.case]]\nat_most = "0 dBi"'
    checker = pack(f'fact = "gain"\n{cases}')
    assert statuses(own(features={"places": ["indoor", "outdoor"]}), checker) == ["pass", "fail"]
    assert statuses(own(features={"places": ["indoor"]}), checker) == ["pass"]


def test_each_wall_is_judged_by_itself():
    wall = template("local-5g")["building"][0]
    walls = [wall | {"name": f"{loss}", "entry_loss": f"{loss} dB"} for loss in (5, 60)]
    rule = 'when.entry_loss.above = "10 dB"\nfact = "entry_loss"\nat_most = "derived"'
    checker = pack(rule, head='kind = "local-5g"\nextends = ["local-5g"]')
    assert statuses(template("local-5g", building=walls), checker) == ["not-applicable", "fail"]


def test_each_victim_is_judged_by_itself():
    declaration = template("coexistence", sweep=None)
    levels = sorted(result.value.value for result in check(declaration).results)
    rule = f'when.interference.above = "{levels[-1] - 0.01} dBm"\nfact = "interference"\nat_most = "derived"'
    found = statuses(declaration, pack(rule, head='kind = "coexistence"\nextends = ["coexistence"]'))
    assert found.count("not-applicable") == len(levels) - 1 > 0


@pytest.mark.parametrize(
    ("centre", "binds"), [(2417.9, False), (2418, True), (2440, True), (2478.9, True), (2479, False)]
)
def test_overlap_minds_the_edges(centre, binds):
    checker = pack(f'when.occupied_band.overlaps = "[2427 MHz, 2470 MHz)"\n{RULE}')
    assert statuses(own(channel(centre, 18)), checker) == ["pass" if binds else "not-applicable"]
    assert statuses(own(channel(2450, 80)), checker) == ["pass"]


@pytest.mark.parametrize(("modulation", "rated"), [("ofdm", "50 mW"), ("ofdm", "1 mW"), ("gfsk", "8 mW/MHz")])
def test_a_power_in_the_other_form_decides_no_condition(modulation, rated):
    declaration = radio(modulation, rated, NARROW, features__carrier_sense=False)
    for rule in ("power", "carrier-sense", "beamwidth"):
        assert statuses(declaration, rule=f"2.4ghz.{rule}") == ["incomplete"]


def test_a_trace_of_another_channel_earns_no_laxer_limit():
    traced = channel(2437, spectrum=search(humps(2392, 2442, 0.1, [2412], 17, 0), 0.1))
    result = verdict(radio("ofdm", "8 mW/MHz", traced), "2.4ghz.power")
    assert (result.status, [doubt.code for doubt in result.doubts]) == ("incomplete", ["wrong-channel"])


@pytest.mark.parametrize(
    ("floor", "rated", "status"), [(-60, 8, "pass"), (-17, 8, "incomplete"), (-17, 4, "pass"), (-60, 11, "fail")]
)
def test_noise_that_widens_a_channel_brings_no_stricter_limit(floor, rated, status):
    traced = channel(2437, spectrum=search(humps(2407, 2467, 0.1, [2437], 17, 0, floor), 0.1))
    assert statuses(radio("ofdm", f"{rated} mW/MHz", traced), rule="2.4ghz.power") == [status]
