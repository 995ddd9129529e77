import pytest

from compliance.evidence.results.labels import Voltages, channel_named, mode_named, voltage_named

WIFI = [2412e6 + 5e6 * n for n in range(13)]
LE = [2402e6 + 2e6 * n for n in range(40)]
SUPPLY = Voltages(3.3, 2.97, 3.63)


@pytest.mark.parametrize(
    ("label", "megahertz"),
    [("CH1:2422MHz", 2422), ("2.472 GHz", 2472), ("Low (2417 MHz)", 2417), ("中", 2442), ("１３ｃｈ", 2472)],
)
def test_a_channel(label, megahertz):
    assert channel_named(label, WIFI) == megahertz * 1e6


@pytest.mark.parametrize(("label", "plan"), [("1", LE), ("14", WIFI), ("2413", WIFI), ("2412-2472 MHz", WIFI)])
def test_no_channel_is_guessed(label, plan):
    assert channel_named(label, plan) is None


@pytest.mark.parametrize(
    ("label", "volts"),
    [("DC 3.3V", 3.3), ("常圧", 3.3), ("High Voltage", 3.63), ("-10%", 2.97), ("3.0 V", 2.97), ("3.5 V", 3.5)],
)
def test_a_voltage(label, volts):
    assert voltage_named(label, SUPPLY) == volts


def test_spaces_count_only_between_modes_that_differ_in_them():
    assert mode_named("ht 20", {"HT20": [], "HT40": []}) == "HT20"
    assert mode_named("ht 20", {"HT20": [], "HT 20": []}) == "HT 20"
    assert mode_named("HT2", {"HT20": []}) is None
