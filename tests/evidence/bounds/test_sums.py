import pytest

from tests.support import changed, error, outcome, reading, sweep, trace, verdict
from tests.support.evidence import QUIET, dock_with, skirt
from tests.support.laboratory import anchor, booster, clean, dock, marker, search, signal, status_of

pytestmark = pytest.mark.usefixtures("here")


RULE = "60ghz.unwanted-emissions"
TWO_PORTS = {"power__measured": ["50 mW", "50 mW"]}


def on_ports(first, second):
    quiet = [entry | {"port": port} for port in "AB" for entry in QUIET]
    return dock_with(first | {"port": "A"}, second | {"port": "B"}, quiet=quiet, **TWO_PORTS)


def test_ports_add_as_powers():
    def found(level, frequency):
        return skirt(f"{level} dBm/MHz", frequency=frequency)

    assert outcome(on_ports(found(-30, "56 GHz"), found(-30, "56.5 GHz")), RULE) == ("pass", 0.99)
    assert outcome(on_ports(found(-28, "56 GHz"), found(-28, "56.5 GHz")), RULE) == ("incomplete", None)
    assert outcome(on_ports(found(-28, "56 GHz"), found(-28, "56 GHz")), RULE) == ("fail", -1.01)
    swept = trace("t.csv", sweep(55_620, 57_000, 1, -70, {56_000: -28}))
    assert outcome(on_ports(swept, swept), RULE) == ("fail", -1.01)
    assert outcome(on_ports(swept, found(-28, "56 GHz")), RULE) == ("fail", -1.01)
    assert outcome(on_ports(swept, found(-28, "56.5 GHz")), RULE) == ("incomplete", None)


def test_every_port_needs_full_coverage():
    whole = on_ports(skirt("-40 dBm/MHz"), skirt("-40 dBm/MHz"))
    holed = on_ports(skirt("-40 dBm/MHz"), reading("55.62 GHz", "56 GHz", "-40 dBm/MHz"))
    assert "on port B, measure 55.999 GHz to 57 GHz" in verdict(holed, RULE).help
    for measured in (["50 mW"] * 3, ["50 mW"], None):
        assert outcome(changed(whole, power__measured=measured), RULE) == ("incomplete", None)
    assert error(dock_with(skirt("-40 dBm/MHz", port="A")))[0] == "/unwanted_emissions/1"


def test_ports_fail_only_if_one_window_holds_both():
    for second, status in ((2730, "fail"), (2734, "incomplete")):
        spurs = (("A", 2700), ("B", second))
        ports = [trace(f"{port}.csv", sweep(2200, 3250, 1, -120, {at: -51}), port=port) for port, at in spurs]
        assert verdict(booster(*ports), "satellite-if.leakage").status == status


def radiated(level, **keys):
    """A level in the lower skirt, given as at the port of the 17.5 dBi antenna."""
    return reading("55.62 GHz", "57 GHz", f"{level + 17.5} dBm/MHz", plane="eirp", frequency="56.9 GHz", **keys)


@pytest.mark.parametrize(("level", "expected"), [(-29.1, ("pass", 0.09)), (-29, ("fail", -0.01))])
def test_polarisations_add_as_powers_at_60_ghz(level, expected):
    both = [radiated(level, polarisation=each) for each in "hv"]
    assert clean(dock(*both, without=["skirt"])) == expected


def test_entries_without_a_polarisation_are_already_summed():
    twice = dock(radiated(-27), radiated(-27), without=["skirt"])
    assert outcome(twice, RULE) == ("pass", 1)  # with a warning, since they may be the two
    assert clean(dock(radiated(-27), radiated(-40), without=["skirt"])) == ("pass", 1)


@pytest.mark.parametrize(("spur", "status"), [(-60, "pass"), (-28, "incomplete")])
@pytest.mark.parametrize("typed", [[], [reading("66 GHz", "66.1 GHz", "-40 dBm/MHz")]])
def test_coarse_sweeps_of_both_polarisations_add_beside_the_band(spur, status, typed):
    """Twice -28 dBm is 1 dB over the limit of -26 dBm."""
    rows = signal(sweep(54_000, 69_000, 15, -50, {66_900: spur}), 60_480, 1800, -5)
    both = [search(rows[n:], polarisation=side) for n, side in enumerate("hv")]
    rest = [reading("30 MHz", "54.1 GHz", "-50 dBm/MHz"), reading("69 GHz", "132 GHz", "-50 dBm/MHz")]
    declared = dock()
    declared |= {"channels": declared["channels"][:1], "unwanted_emissions": [*both, *typed, *rest]}
    assert verdict(declared, RULE).status == status


def test_one_polarisation_is_not_enough():
    assert status_of(dock(radiated(-40, polarisation="h"), without=["skirt"])) == "incomplete"


def test_polarisations_do_not_add_for_uwb():
    both = [marker(15974, -71, plane="eirp", polarisation=each) for each in "hv"]
    assert outcome(anchor(*both, category="uwb-outdoor-wide"), "uwb.unwanted-mean") == ("pass", 1)
