"""Correction files as laboratories keep them, and levels given as ERP."""

import json
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from compliance.errors import InputError
from compliance.readers.corrections import Keys, read_correction, read_with_keys, recognised
from tests.support import check, cli, error, outcome, reading, sweep, template, trace
from tests.test_evidence import RULE, dock, skirt

pytestmark = pytest.mark.usefixtures("here")


def s2p(options="# GHz S DB R 50", s21="-20 45", at=(50, 70)):
    return f"! path\n{options}\n" + "".join(f"{f} 0.5 0 {s21} 0.9 0 0.5 0 ! a remark\n" for f in at)


def version_2(keywords, row, count=2):
    head = f"[Version] 2.0\n# GHz S DB R 50\n[Number of Ports] 2\n{keywords}\n[Number of Frequencies] {count}\n"
    return f"{head}[Reference]\n50 50\n[Network Data]\n50 {row}\n70 {row}\n[Noise Data]\n50 1 0.5 9 20\n[End]\n"


def keysight(settings="Frequency Unit,GHz\nAntenna Unit,None", rows="50,20\n70,20"):
    return f'Amplitude Correction\n"Horn, 2 m"\n""\nA.26.10,N9040B\n526 ,01\n{settings}\nDATA\n{rows}\n'


def transducer(unit="LEVEL_DB", scale="LINEAR", count=2):
    head = f"sep=;\nType;RS_TransducerFactor;\nFileFormatVersion;1.00;\nName;Path\nXAxisScaling;{scale}\n"
    return f"{head}YAxisUnit;{unit}\nYAxisScaleMode;ABSOLUTE\nNoOfPoints;{count}\n5e10;20,00\n70000000000;20,00\n"


def cbl(tx=20, rx=20):
    rows = {name: f"50000,{loss}\n70000,{loss}\n" if loss else "" for name, loss in (("Tx", tx), ("Rx", rx))}
    sections = "".join(f"\n[{name}]\nFrequency[MHz],Level[dB]\n{text}" for name, text in rows.items())
    return f"[Header]\nVersion,1.1.0.1\nName,Path\nComment,\n{sections}"


def table(name, value=20):
    return f"Frequency (GHz),{name}\n50,{value}\n70,{value}\n"


BARE = "50,20\n70,20\n"
LOSS, GAIN = Keys("loss"), Keys("gain")
READ = [
    (s2p(), Keys(), 20),
    (s2p("# hz s ri r 50", "0.06 -0.08", (50e9, 70e9)), Keys(), 20),
    (s2p("#KHZ MA", "0.1 170", (50e6, 70e6)), Keys(), 20),
    (s2p("# R 75 DB S MHz", at=(50e3, 70e3)), LOSS, 20),
    (s2p("#", "0.1 90"), Keys(), 20),
    (s2p("#", "10 90"), Keys(), -20),
    (s2p(s21="-20,0 45,5"), Keys(), 20),
    (s2p() + "! noise\n50 2.5 0.5 45 10\n80 2.7 0.5 45 10\n", Keys(), 20),
    (s2p("#\n0 1 0 0 0 0 0 1 0", "0.1 0"), Keys(), 20),
    (version_2("[Two-Port Data Order] 12_21", "-9 0 -60 0\n20 0 -9 0"), GAIN, -20),
    (version_2("[Two-Port Data Order] 21_12", "-9 0 -60 0 20 0 -9 0"), Keys(), 60),
    (version_2("[Matrix Format] Lower", "-9 0\n-20 0 -9 0"), Keys(), 20),
    (keysight(), Keys(), 20),
    (keysight("Bias,0.00", "50e9,-20\n70e9,-20"), Keys(), -20),
    (transducer(), Keys(), 20),
    (cbl(), Keys(), 20),
    (cbl(tx=None), Keys(), 20),
    (cbl(rx=7), Keys(column="rx"), 7),
    (BARE, Keys(frequency_unit="GHz", unit="dB"), 20),
    (BARE, Keys("gain", "GHz"), -20),
    ("# GHz dB\n50 20\n70 20\n", Keys(), 20),
    (table("Loss"), Keys(), 20),
    (table("Preamp gain (dB)"), Keys(), -20),
    (table("プリアンプ利得(dB)"), Keys(), -20),
    (table("Preamp gain (dB)", -20), GAIN, -20),
    (table("Conversion gain (dB)", -20), Keys(), 20),
    (table("Conversion gain (dB)", -20), GAIN, 20),
    (table("Conversion gain (dB)", -20), LOSS, 20),
    (table("Gain correction (dB)", -20), Keys(), -20),
    (table("Gain/loss (dB)"), Keys(), 20),
    (table("Antenna gain (dB)"), Keys(), 20),
    (table("Rx antenna gain (dB)"), Keys(), -20),
    (table("Gain (dBi)", -3), GAIN, 3),
    (table("S21 (dB)", -20), LOSS, 20),
    (table("Cable loss (dB/m)", 4), Keys(length=2.5), 10),
    (table("Attenuation (dB/100m)", 200), Keys(length=3), 6),
    (table("Cable A (dB),Cable B (dB)", "3,5"), Keys(column="Cable B"), 5),
]


@pytest.mark.parametrize(("text", "keys", "added"), READ)
@pytest.mark.parametrize("encoding", ["cp932", "utf-16"])
def test_what_a_file_adds(text, keys, added, encoding):
    found = read_with_keys(text.replace("\n", "\r\n").encode(encoding), keys)
    assert (found.frequencies.tolist(), found.antenna_factor) == ([50e9, 70e9], False)
    assert found.decibels == approx([added, added])


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        (keysight("Frequency Unit, GHz\nAntenna Unit, dBuV/m"), Keys()),
        (keysight(), Keys(unit="dB/m")),
        (transducer("LEVEL_DBUV_M"), Keys()),
        (table("dB/m"), Keys()),
        (table("AF + cable loss (dB/m)"), Keys()),
        (BARE, Keys(frequency_unit="GHz", unit="dB/m")),
    ],
)
def test_antenna_factors(text, keys):
    found = read_with_keys(text.encode(), keys)
    assert (found.decibels.tolist(), found.antenna_factor) == ([20, 20], True)


@pytest.mark.parametrize(
    ("text", "keys", "cause"),
    [
        (s2p("# GHz Z RI R 50"), Keys(), "save S-parameters"),
        (s2p("# GHz S DB MA R 50"), Keys(), "option line"),
        (s2p("#"), Keys(), 'put "DB"'),
        (s2p("#", "0 0"), Keys(), "beyond ±300 dB"),
        (s2p(), GAIN, '"gain" contradicts'),
        (s2p(s21="20 0"), LOSS, '"loss" contradicts'),
        (s2p(), Keys(frequency_unit="MHz"), '"frequency_unit" contradicts'),
        (s2p() + "80 0.5 0 -20 45\n", Keys(), "whole row"),
        ("# GHz S DB R 50\n50 -20 0\n70 -20 0\n", Keys(), "two-port"),
        (version_2("", "-9 0 -60 0 20 0 -9 0"), Keys(), "S21 from S12"),
        (version_2("[Matrix Format] Upper", "-9 0 -20 0 -9 0", count=3), Keys(), "holds 2 points"),
        (keysight("Antenna Unit,dBuA/m"), Keys(), "this setting"),
        (keysight("Frequency Unit,"), Keys(), "this setting"),
        (keysight("Freq Unit,GHz"), Keys(), "not known"),
        (keysight("Overlap,33500,40000"), Keys(), "overlap"),
        (transducer(count=3), Keys(), "holds 2 points"),
        (cbl(rx=7), Keys(), 'one of "Tx", "Rx"'),
        (cbl(-20, -20), Keys(), "negative"),
        (BARE, Keys(), 'state its "frequency_unit"'),
        (BARE, Keys(frequency_unit="GHz"), 'state its "unit"'),
        (table("Loss (dB)"), Keys(unit="dB/m"), '"unit" contradicts'),
        (table("Loss (dB)"), GAIN, '"gain" contradicts'),
        (table("Gain (dB)"), LOSS, '"loss" contradicts'),
        (table("Loss (dB)"), Keys(length=2), "for a loss in dB/m"),
        (table("Preamp gain (dB)", -20), Keys(), "negative"),
        ("GHz,Correction (dB)\n1,45\n2,-30\n", GAIN, "which sign"),
        (table("Gain (dBi)"), Keys(), "either antenna's"),
        (table("Cable loss (dB/m)"), Keys(), "give its length"),
        (table("減衰量(dB/m)"), LOSS, "give its length"),
        (table("AF (dB/m)"), LOSS, "neither a loss nor a gain"),
    ],
)
def test_nothing_is_guessed(text, keys, cause):
    with pytest.raises(InputError) as refusal:
        read_with_keys(text.encode(), keys)
    assert cause in str(refusal.value)


def test_an_amplifier_keeps_its_loss_beyond_its_band():
    assert read_with_keys(b"GHz,dB\n1,-45\n2,30\n", GAIN).decibels.tolist() == [45, -30]


@pytest.mark.parametrize(("scale", "at_10_ghz"), [("Linear", 2), ("Logarithmic", 11)])
def test_the_scale_of_an_analysers_file(scale, at_10_ghz):
    found = read_correction(keysight(f"Frequency Unit,GHz\nFrequency Interpolation,{scale}", "1,0\n100,22").encode())
    assert np.interp(10e9, found.frequencies, found.decibels) == approx(at_10_ghz, abs=1e-3)


def test_the_higher_value_holds_at_a_step():
    found = read_correction(keysight("Frequency Unit,Hz", "10,1\n20,1\n20,5\n30,5\n30,2\n40,2").encode())
    assert np.interp([19, 20, 30, 31], found.frequencies, found.decibels) == approx([1, 5, 5, 2])


@settings(max_examples=400)
@given(st.sampled_from(READ), st.integers(0, 200), st.integers(0, 12), st.text("0-.e,;#![] \n", max_size=3))
def test_a_damaged_file_is_read_or_refused(case, start, length, inserted):
    text, keys, _ = case
    start %= len(text)
    with suppress(InputError):
        found = read_with_keys((text[:start] + inserted + text[start + length :]).encode(), keys)
        assert (np.diff(found.frequencies) > 0).all()
        assert np.isfinite(found.decibels).all()


def test_one_file_is_read_anew_for_other_keys():
    Path("bare.csv").write_text(BARE)
    for stage, level in (({"file": "bare.csv", "unit": "dB"}, -47), ({"gain": "bare.csv"}, -7)):
        entry = skirt(f"{level} dBm/MHz", correction=stage | {"frequency_unit": "GHz"})
        assert outcome(dock(entry), RULE) == ("pass", 1)
    pointer, message = error(dock(skirt("-47 dBm/MHz", correction={"loss": "2 dB", "length": "3 m"})))
    assert (pointer, "no other keys" in message) == ("/unwanted_emissions/0/correction/loss", True)


def test_trace_says_what_will_be_added():
    Path("amp.s2p").write_text(s2p(s21="20 0"))
    Path("cable.csv").write_text(table("Cable loss (dB/m)"))
    (shown,) = json.loads(cli("trace", "amp.s2p", "--format", "json").stdout)["corrections"]
    assert [shown[key] for key in ("start_hz", "stop_hz", "most_added", "unit")] == [50e9, 70e9, -20, "dB"]
    assert "70 GHz    -20.00 dB" in cli("trace", "amp.s2p").stdout
    assert "give its length" in cli("trace", "cable.csv").stdout


@pytest.mark.parametrize("text", [BARE, table("Amplitude (dB)"), table("Corrected"), table("dBm,Loss (dB)", "-9,2")])
def test_levels_are_not_shown_as_corrections(text):
    assert recognised(text.encode()) is None


def judged(declaration):
    report = check(declaration)
    assert not report.errors
    return [
        (r.rule, r.status, r.margin and round(r.margin.value, 6), [d.code for d in r.doubts]) for r in report.results
    ]


@pytest.mark.parametrize(("level", "expected"), [(-23.16, ("pass", 0.01)), (-23.14, ("fail", -0.01))])
def test_an_erp_is_2_15_db_below_its_eirp(level, expected):
    assert outcome(dock(skirt(f"{level} dBm/MHz", plane="erp", gain="5 dBi")), RULE) == expected


@pytest.mark.parametrize("density", [-20, 5, 25])
def test_erp_is_judged_and_doubted_as_the_same_eirp(density):
    def radio(plane, less):
        rows = sweep(59_000, 62_000, 1, -70 - less, dict.fromkeys(range(59_600, 61_400), density - less))
        channel = {"frequency": "60.48 GHz", "spectrum": trace(f"{plane}.csv", rows)}
        power = {"rated": "200 mW", "measured": [f"{39 - less} dBm"], "plane": plane}
        return dock(skirt(f"{-12 - less} dBm/MHz", plane=plane), power=power, channels=[channel])

    assert judged(radio("erp", 2.15)) == judged(radio("eirp", 0))
    assert judged(radio("erp", 0)) != judged(radio("eirp", 0))


def test_leakage_as_erp():
    def leakage(level, plane):
        return template("satellite-if", leakage=[reading("2.2 GHz", "3.3 GHz", f"{level} dBm/33.7561MHz", plane=plane)])

    assert judged(leakage(-52.15, "erp")) == judged(leakage(-50, "eirp"))


def test_a_field_strength_is_no_erp():
    assert "always eirp" in error(dock(skirt("40 dBuV/m/MHz", distance="3 m", plane="erp")))[1]
