from pathlib import Path

import pytest

from tests.support import check, error, outcome, reading, sweep, trace, verdict
from tests.support.evidence import dock_with, skirt
from tests.support.laboratory import UNWANTED, booster, clean, dock, dock_around, export, marker, spur, table

pytestmark = pytest.mark.usefixtures("here")


# Corrections


@pytest.mark.parametrize(
    ("correction", "margin"),
    [
        ({"loss": "2 dB"}, 2),
        ({"gain": "2 dB"}, 6),
        ([{"gain": "3 dB"}, {"loss": "5 dB"}, "1 dB"], 1),
    ],
)
def test_a_loss_is_added_and_a_gain_taken_off(correction, margin):
    assert clean(dock(marker(30240, -34, correction=correction))) == ("pass", margin)


@pytest.mark.parametrize(("role", "margin"), [("loss", 1), ("gain", 7)])
def test_a_loss_or_gain_may_be_a_table(role, margin):
    stage = {role: table([(20240, 2), (40240, 4)], f"Frequency (MHz),{role} (dB)")}
    assert clean(dock_around(export(spur(30240, -34), correction=stage))) == ("pass", margin)


@pytest.mark.parametrize("sign", [1, -1])
def test_an_amplifier_has_a_loss_beyond_its_band(sign):
    gains = table([(1000, 30 * sign), (30000, -3 * sign), (31000, -3 * sign)], "Frequency (MHz),Correction (dB)")
    assert outcome(dock_around(export(spur(30240, -32), correction={"gain": gains})), UNWANTED) == ("fail", -1)


@pytest.mark.parametrize("role", ["loss", "gain"])
def test_an_antenna_factor_is_neither_a_loss_nor_a_gain(role):
    horn = table([(2000, 28), (4000, 31)], "Frequency (MHz),Antenna factor (dB/m)")
    leakage = export(sweep(2220, 3230, 1, 0), unit="dBuV", correction={role: horn})
    assert error(booster(leakage))[0] == f"/leakage/0/correction/{role}"


@pytest.mark.parametrize("stage", [{"loss": "-3 dB"}, {"gain": "-3 dB"}, {"loss": "1 dB", "gain": "1 dB"}, {}])
def test_a_stage_whose_sign_is_unclear_is_refused(stage):
    assert error(dock(marker(30240, -50, correction=stage)))[0].startswith("/unwanted_emissions/0/correction")


RULE = "60ghz.unwanted-emissions"


def test_a_correction_file_is_interpolated_and_never_extrapolated():
    Path("loss.csv").write_text("Frequency (GHz),Loss (dB),Remark\n55,2,a\n57,6,b\n")
    Path("short.csv").write_text("Frequency (GHz),Loss (dB)\n55,0\n56.9,0\n")
    rows = sweep(55_620, 57_000, 1, -70, {56_000: -31})
    assert outcome(dock_with(trace("t.csv", rows, correction="loss.csv")), RULE) == ("pass", 1)
    assert outcome(dock_with(skirt("-33 dBm/MHz", correction="loss.csv")), RULE) == ("pass", 1)
    assert outcome(dock_with(skirt("-31 dBm/MHz", correction="loss.csv")), RULE) == ("incomplete", None)
    assert outcome(dock_with(skirt("-29 dBm/MHz", correction="loss.csv", frequency="56 GHz")), RULE) == ("fail", -1)
    for entry in (trace("t.csv", rows), skirt("-40 dBm/MHz")):
        assert "correction files reach only" in verdict(dock_with(entry | {"correction": "short.csv"}), RULE).help


def test_an_antenna_factor_file_makes_a_field_strength():
    Path("af.csv").write_text("Frequency (MHz),Antenna factor (dB/m)\n2000,30\n4000,30\n")
    entry = reading("2.2 GHz", "3.3 GHz", "15.2 dBuV/33.7561MHz", distance="3 m", correction="af.csv")
    assert outcome(booster(entry), "satellite-if.leakage") == ("pass", 1)


def test_only_a_column_named_a_correction_may_be_negative():
    for name, status in (("Cable (dB)", "invalid"), ("Correction (dB)", "pass")):
        Path("c.csv").write_text(f"Frequency (GHz),{name}\n55,-6\n57,-6\n")
        assert check(dock_with(skirt("-21 dBm/MHz", correction="c.csv"))).status == status
