"""The forms of a pack: features, conditions for each subject, tables, alternatives and unread notices."""

import json
from pathlib import Path

import pytest

from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.errors import SetupError
from tests.laboratory import export, search
from tests.radios import SHOULDERS, SPURIOUS, channel, humps, radio
from tests.support import changed, check, cli, reading, results, template, verdict

pytestmark = pytest.mark.usefixtures("here")

NEW = 'kind = "transmitter"\ncategory = "own"\nterms.bandwidth_method = { tail = "0.5 %", clearance = "15 dB" }'
WORDS = '{ en = "Own", ja = "独自" }'
RULE = 'fact = "gain"\nat_most = "3 dBi"'
NARROW, WIDE = channel(2412, 18), channel(2437, 36)


def pack(rule, before="", head=NEW):
    Path("house").mkdir(exist_ok=True)
    text = f'format = 1\n{head}\n{before}\n[[rule]]\nid = "house.rule"\ntitle = {WORDS}\nsource = "House"\n{rule}\n'
    if head == NEW:  # a category must bind the equipment by some rule
        text += f'[[rule]]\nid = "house.always"\ntitle = {WORDS}\nsource = "House"\n{RULE}\n'
    Path("house/pack.toml").write_text(text, "utf-8")
    return Checker(Options(rules=(Path("house"),)))


def feature(holds, more="", name="own"):
    return f"[features.{name}]\nholds = {holds}\ndescription = {WORDS}\n{more}\n"


def rows(*pairs):
    return "".join(f'[[table.t]]\nwhen = {{ {when} }}\nvalue = "{value}"\n' for when, value in pairs)


def own(*channels, **changes):
    usual = {"category": "own", "features": None, "unwanted_emissions": None, "receiver_emissions": None}
    return radio("ofdm", "10 mW", *channels or [NARROW], **usual | changes)


def statuses(declaration, checker=None, rule="house.rule"):
    return [result.status for result in results(declaration, rule, checker=checker)]


def doubts(declaration, checker=None):
    return {doubt.code for result in check(declaration, checker).results for doubt in result.doubts}


# Features


@pytest.mark.parametrize(
    ("holds", "limit", "passes", "fails", "refused"),
    [
        ('"yes-no"', "required = true", True, False, [1, "true", [True]]),
        ('["a", "b"]', 'one_of = ["a"]', "a", "b", ["c", True, {}, ["a"]]),
        ('"time"', 'at_most = "0.4 s"', "400 ms", "401 ms", [0.4, "-1 s", "1 MHz", "nan s"]),
        ('"power"', 'at_most = "10 mW"', "10 dBm", "10.1 mW", ["1 mW/MHz", "0 mW"]),
        ('"number"', 'at_least = "10"', 10, 9.9, [True, "10", -1, 1e99]),
        ('"bits"', 'at_least = "48 bits"', 48, 47, [48.5, True]),
    ],
)
def test_a_feature_is_read_and_judged(holds, limit, passes, fails, refused):
    checker = pack(f'fact = "own"\n{limit}', feature(holds))
    found = [statuses(own(features={"own": value}), checker) for value in (passes, fails, None)]
    assert found == [["pass"], ["fail"], ["incomplete"]]
    for value in refused:
        assert [error.pointer for error in check(own(features={"own": value}), checker).errors] == ["/features/own"]


def test_a_default_stands_for_a_missing_or_null_feature():
    checker = pack('fact = "own"\nrequired = true', feature('"yes-no"', "default = false"))
    assert [statuses(own(features=given), checker) for given in (None, {}, {"own": None})] == [["fail"]] * 3


@pytest.mark.parametrize("features", [{"dwell_time": "1 ms"}, {"nope": None}, [], "sealed", {"a/b": 1}])
def test_features_that_the_category_lacks_are_refused(features):
    (error,) = check(template("60ghz-data", features=features)).errors
    assert error.pointer.startswith("/features")


def test_init_and_schema_know_a_packs_features():
    pack('fact = "own"\nat_most = "60 s"', feature('"time"', 'example = "30 s"'))
    design = json.loads(cli("init", "own", "--rules", "house").stdout)
    assert (design["category"], design["features"]) == ("own", {"own": "30 s"})
    assert statuses(design, Checker(Options(rules=(Path("house"),)))) == ["pass"]
    assert '"30 s"' in cli("schema", "transmitter", "--rules", "house").stdout
    assert '"30 s"' not in cli("schema", "transmitter").stdout


def test_init_adds_what_an_extension_asks_for():
    pack('fact = "own"\nrequired = true', feature('"yes-no"'), 'kind = "transmitter"\nextends = ["60ghz-data"]')
    features = json.loads(cli("init", "60ghz-data", "--rules", "house").stdout)["features"]
    assert features == template("60ghz-data")["features"] | {"own": True}


# Conditions


@pytest.mark.parametrize("channels", [(NARROW, WIDE), (WIDE, NARROW)])
def test_a_narrow_channel_lends_its_limit_to_no_wide_one(channels):
    found = results(radio("ofdm", "8 mW/MHz", *channels), "2.4ghz.power")
    assert [result.status for result in found] == ["pass" if each is NARROW else "fail" for each in channels]
    assert [result.subject for result in found] == ["channel 1", "channel 2"]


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


# Tables


@pytest.mark.parametrize(
    ("rated", "width", "status"),
    [(8, 18, "not-applicable"), (10, 18, "not-applicable"), (10.1, 18, "fail"), (8, None, "incomplete")],
)
def test_a_condition_takes_its_figure_from_the_first_row_that_fits(rated, width, status):
    declaration = radio("ofdm", f"{rated} mW/MHz", channel(2437, width), features__carrier_sense=False)
    assert statuses(declaration, rule="2.4ghz.carrier-sense") == [status]


@pytest.mark.parametrize(("gain", "status"), [(5, "not-applicable"), (1.9, "incomplete")])
def test_an_unknown_row_matters_only_if_the_rows_disagree(gain, status):
    table = rows(("carrier_sense = true", "1 dBi"), ("", "2 dBi"))
    checker = pack(f'[[rule.case]]\nwhen.gain.below = {{ table = "t" }}\n{RULE}', table)
    assert statuses(own(antennas=[{"gain": f"{gain} dBi"}]), checker) == [status]


def test_no_later_case_stands_in_for_a_missing_row():
    cases = '[[rule.case]]\nwhen.use = "data"\nat_most = { table = "t" }\n[[rule.case]]\nat_most = "30 dBi"'
    checker = pack(f'fact = "gain"\n{cases}', rows(("carrier_sense = true", "1 dBi")))
    found = [statuses(own(features={"carrier_sense": given}), checker) for given in (True, False, None)]
    assert found == [["fail"], ["incomplete"], ["incomplete"]]
    assert statuses(own(features={"use": "both"}), checker) == ["pass"]


def test_a_row_fits_whatever_its_unit():
    table = rows(('occupied_bandwidth = "0.018 GHz"', "1 dBi"), ("", "9 dBi"))
    checker = pack('when.occupied_bandwidth = "18 MHz"\nfact = "gain"\nat_most = { table = "t" }', table)
    assert statuses(own(), checker) == ["fail"]


# Alternatives and notices


@pytest.mark.parametrize(
    ("rated", "gains", "expected"),
    [
        (10, [9], ("pass", 0)),
        (20, [-1, -3], ("pass", 0.13)),
        (20, [-3, 0], ("fail", -0.87)),
        (1, [-9], ("pass", 21.14)),
    ],
)
def test_either_limit_will_do_with_every_antenna(rated, gains, expected):
    antennas = [{"gain": f"{gain} dBi"} for gain in gains]
    result = verdict(radio("gfsk", f"{rated} mW", channel(2402, 1.1), antennas=antennas), "2.4ghz.power")
    assert (result.status, round(result.margin.value, 2)) == expected


@pytest.mark.parametrize(("levels", "passes"), [((-40, -20), True), ((-20, -40), True), ((-20, -20), False)])
def test_either_mask_must_hold_as_a_whole(levels, passes):
    def mask(low, high):
        return f'{{ mask = {{ "[1 GHz, 2 GHz)" = "{low} dBm/MHz", "[2 GHz, 3 GHz]" = "{high} dBm/MHz" }} }}'

    checker = pack(f'fact = "unwanted_emissions"\neither = [{mask(-30, -10)}, {mask(-10, -30)}]')
    entries = [reading(f"{n} GHz", f"{n + 1} GHz", f"{level} dBm/MHz") for n, level in enumerate(levels, 1)]
    assert (set(statuses(own(unwanted_emissions=entries), checker)) == {"pass"}) == passes


@pytest.mark.parametrize(("gain", "status"), [(3, "incomplete"), (3.1, "fail")])
def test_an_unread_notice_can_fail_but_never_pass(gain, status):
    assert statuses(own(antennas=[{"gain": f"{gain} dBi"}]), pack(f"{RULE}\nunread = {WORDS}")) == [status]


# Broken packs

FROM_TABLE = 'fact = "gain"\nat_most = { table = "t" }'
ONE_ROW = rows(("", "1 dBi"))


@pytest.mark.parametrize(
    ("rule", "before", "cause"),
    [
        (RULE, feature('"colour"'), "features.own: holds"),
        (RULE, feature("[]"), "holds"),
        (RULE, feature("3"), "holds"),
        (RULE, feature('"yes-no"', 'default = "no"'), "features.own: default: "),
        (RULE, feature('"time"', "example = 2020-01-01"), "features.own: example: "),
        (RULE, feature('["a"]', 'many = true\ndefault = "a"'), "default: this must be a list"),
        (RULE, feature('"yes-no"', name="gain"), "exists"),
        (RULE, feature('"yes-no"', name="table"), "meaning of its own"),
        (RULE, feature('"yes-no"', name="id_code_bits"), "another type"),
        (RULE, "features = 3", "features"),
        (FROM_TABLE, "", 'unknown table "t"'),
        (FROM_TABLE, "table.t = []", "table.t"),
        (FROM_TABLE, rows(("", "1 MHz")), "1 MHz"),
        (FROM_TABLE, rows(("nope = true", "1 dBi")), 'unknown fact "nope"'),
        (FROM_TABLE, ONE_ROW * 2, "hides the rows"),
        (f'when.use = "data"\n{FROM_TABLE}', rows(('use = "both"', "1 dBi")), "no row"),
        (f"case = 3\n{FROM_TABLE}", ONE_ROW, "case"),
        (f"when = 3\n{FROM_TABLE}", ONE_ROW, "when"),
        ('fact = "gain"\nat_most = { table = "t", plus = 2 }', ONE_ROW, "unit"),
        ('fact = "gain"\nat_most = { table = "t", minus = "2 dB" }', ONE_ROW, "only `table` and `plus`"),
        ('fact = "gain"\n[[rule.case]]\ntable = "t"', ONE_ROW, "table"),
        (f"{RULE}\nrow = {{}}", "", "row"),
        ('fact = "gain"\neither = [{ at_most = "1 dBi" }]', "", "either"),
        (f'{RULE}\neither = [{{ at_most = "1 dBi" }}, {{ at_most = "2 dBi" }}]', "", "`either` holds all"),
        (f'when.use.overlaps = "[1 GHz, 2 GHz]"\n{RULE}', "", "cannot be compared"),
        (f"when.unwanted_emissions = true\n{RULE}", "", "cannot be compared"),
        ('fact = "rated_level"\nwithin = "[1 mW, 9 mW]"', "", "goes only with"),
        (f'when.rated_level = "1 mW"\n{RULE}', "", "goes only with"),
        ('fact = "total_power"\nat_least = "1 mW"', "", "goes only with"),
    ],
)
def test_a_broken_pack_is_refused_with_its_cause(rule, before, cause):
    with pytest.raises(SetupError, match=r"pack\.toml") as refusal:
        pack(rule, before)
    assert cause in str(refusal.value)


# An honest 2.4 GHz laboratory

HOPS = range(2402, 2481)


def test_a_hop_in_a_trace_contradicts_no_mean_density():
    """4 mW over 79 MHz is 0.05 mW/MHz, and a held trace shows 6 dBm/MHz wherever it hopped."""
    held = export(humps(2390, 2492, 0.5, HOPS, 1, 6), mode="MAX HOLD")
    for density, expected in (("0.05 mW/MHz", set()), ("0.02 mW/MHz", {"power-contradicted"})):
        assert doubts(radio("fh", density, channel(2441, spectrum=held))) == expected


def test_a_hopper_stopped_on_its_lowest_hop_shows_its_carrier():
    hopping = channel(2441, spectrum=search(humps(2390, 2492, 0.1, HOPS, 1, 6), 0.1))
    stopped = search(humps(2387, 2497, 0.5, [2402], 1, 6))
    assert doubts(radio("fh", "0.05 mW/MHz", hopping, unwanted_emissions=[stopped, *SPURIOUS])) == set()


@pytest.mark.parametrize("hops", [HOPS, [*range(2402, 2427), *range(2450, 2481)]], ids=["all", "adaptive"])
@pytest.mark.parametrize("traced", [True, False])
def test_a_sweep_of_a_hopper_shows_its_carrier(hops, traced):
    hopping = channel(2441, 79)
    if traced:
        hopping = channel(2441, spectrum=search(humps(2390, 2492, 0.1, hops, 1, 6), 0.1))
    swept = search(humps(2387, 2497, 0.5, hops, 1, 6))
    assert doubts(radio("fh", "0.05 mW/MHz", hopping, unwanted_emissions=[swept, *SPURIOUS])) == set()


def test_the_other_channels_of_a_held_sweep_are_not_summed_into_one():
    lowest = channel(2402, spectrum=search(humps(2399, 2405, 0.02, [2402], 1, 0), 0.03))
    held = export(humps(2387, 2497, 0.5, range(2402, 2481, 2), 0.5, 6), mode="MAX HOLD")
    assert doubts(radio("gfsk", "4 mW", lowest, unwanted_emissions=[held, *SPURIOUS])) == set()


def test_the_floor_of_a_spectrum_beside_the_highest_channel_is_no_emission():
    highest = channel(2480, spectrum=export(humps(2474, 2486, 0.02, [2480], 1, -4, floor=-30), rbw=0.1))
    declaration = radio("gfsk", "4 mW", highest, unwanted_emissions=[*SPURIOUS, *SHOULDERS])
    assert check(declaration).status == "pass"


@pytest.mark.parametrize(("width", "status"), [(17, "pass"), (24, "fail")])
def test_channel_13_is_held_to_the_edge_of_the_band(width, status):
    traced = channel(2472, spectrum=search(humps(2452, 2492, 0.1, [2472], width, 0), 0.1))
    declaration = changed(radio("ds", "8 mW/MHz", traced), power__measured=["4 mW/MHz"] * 2)
    assert check(declaration).status == status
