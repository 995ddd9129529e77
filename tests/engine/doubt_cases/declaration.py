"""The declaration as a whole, and what its pack cannot judge."""

from pathlib import Path

from tests.engine.doubt_cases.forms import blocks, warns
from tests.support import changed, template
from tests.support.laboratory import (
    HOUSE,
    dock,
    house_pack,
    marker,
    search,
)
from tests.support.radios import channel, humps, radio


@warns("unused-input", "60ghz.band", "/in_band_emissions")
def in_band_levels_at_60_ghz():
    return dock(in_band_emissions=[marker(60480, -13)]), dock()


@warns("example-values", "60ghz.band", "/example")
def template_left_as_it_was():
    return dock(example=True), dock(example=False)


@warns("draft-unfinished", "60ghz.band", "/metadata/draft/unplaced")
def sweep_that_the_draft_could_not_place():
    return dock(metadata={"draft": {"unplaced": ["spur.csv"]}}), dock(metadata={"draft": True})


def _tested_on(days, **calibration):
    return dock(filing={"test_date": days, "instruments": [{"name": "analyser", **calibration}]})


@warns("calibration-expired", "60ghz.band", "/filing/instruments/0/calibration_due")
def calibration_ran_out_during_the_test():
    days = ["2026-04-01", "2026-03-30"]
    return _tested_on(days, calibration_due="2026-03-31"), _tested_on(days, calibration_due="2026-04-01")


@warns("calibration-expired", "60ghz.band", "/filing/instruments/0/calibration_date")
def calibrated_only_after_the_test():
    day = "2026-04-01"
    return _tested_on(day, calibration_date="2026-04-02"), _tested_on(day, calibration_date=day)


@blocks("not-declared", "60ghz.carrier-sense", "/features/carrier_sense")
def feature_left_out():
    return dock(features__carrier_sense=None), dock()


@blocks("nothing-to-judge", "house.rule", "", **HOUSE)
def house_rule_for_walls_without_a_building():
    house_pack("local-5g", "local-5g", 'fact = "entry_loss"\nat_most = "derived"')
    return template("local-5g", building=None), template("local-5g")


@blocks("no-row", "house.rule", "/features/carrier_sense", rules=(Path("tabled"),))
def equipment_that_a_table_leaves_out():
    row = '[[table.t]]\nwhen = { carrier_sense = true }\nvalue = "20 dBi"'
    house_pack("transmitter", "60ghz-data", f'fact = "gain"\nat_most = {{ table = "t" }}\n{row}')
    Path("house").rename("tabled")
    return dock(features__carrier_sense=False), dock(features__carrier_sense=True)


@blocks("unread-notice", "2.4ghz.interference-prevention", "/features/echo_discrimination")
def radiolocation_at_2_4_ghz():
    usual = radio("ds", "8 mW/MHz", channel(2437, 14), features__echo_discrimination=True)
    return changed(usual, features__use="radiolocation"), usual


@blocks("wrong-form", "2.4ghz.power", "/power/rated")
def total_where_the_limit_is_per_megahertz():
    return tuple(radio("ofdm", rated, channel(2437, 18)) for rated in ("8 mW", "8 mW/MHz"))


@blocks("wrong-form", "2.4ghz.power", "/power/rated")
def density_where_the_limit_is_a_total():
    return tuple(radio("gfsk", rated, channel(2440, 2.1)) for rated in ("8 mW/MHz", "8 mW"))


@blocks("flat-spectrum", "2.4ghz.total-power", "/power/rated")
def density_that_may_add_up_to_too_much():
    return tuple(radio("ds", rated, channel(2437, 20)) for rated in ("29.1 mW/MHz", "29 mW/MHz"))


@warns("own-category", "house.rule", "/category", rules=(Path("own"),))
def category_of_a_name_that_is_now_built_in():
    Path("own").mkdir()
    for name in ("2.4ghz-data", "wifi"):
        Path("own", f"{name}.toml").write_text(
            f'format = 1\nkind = "transmitter"\ncategory = "{name}"\n[[rule]]\nid = "house.rule"\n'
            'title = { en = "Own", ja = "社内" }\nsource = "House"\nfact = "gain"\nat_most = "3 dBi"',
            "utf-8",
        )
    bare = {"format": 1, "kind": "transmitter", "name": "radio", "antennas": [{"gain": "2 dBi"}]}
    return bare | {"category": "2.4ghz-data"}, bare | {"category": "wifi"}


@blocks("neighbours-spectrum", "2.4ghz.band", "/channels/1/spectrum")
def trace_of_channel_12_for_channel_13():
    def traced(centre):
        highest = channel(2472, spectrum=search(humps(2447, 2492, 0.1, [centre], 17, 0), 0.1))
        return radio("ofdm", "8 mW/MHz", channel(2467, 17), highest)

    return traced(2467), traced(2471)
