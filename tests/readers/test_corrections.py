from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st
from pytest import approx

from compliance.errors import InputError
from compliance.readers.corrections import Keys, read_correction, read_with_keys
from tests.support import FIXTURES, check, error, outcome, template, verdict
from tests.support.correction_files import BARE, ena, fieldfox, flat_table, pna, s2p, znb
from tests.support.evidence import dock_with, skirt
from tests.support.strategies import damaged, fuzz

pytestmark = pytest.mark.usefixtures("here")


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
    (flat_table("Loss"), Keys(), 20),
    (flat_table("Preamp gain (dB)"), Keys(), -20),
    (flat_table("プリアンプ利得(dB)"), Keys(), -20),
    (flat_table("Preamp gain (dB)", -20), GAIN, -20),
    (flat_table("Conversion gain (dB)", -20), Keys(), 20),
    (flat_table("Conversion gain (dB)", -20), GAIN, 20),
    (flat_table("Conversion gain (dB)", -20), LOSS, 20),
    (flat_table("Gain correction (dB)", -20), Keys(), -20),
    (flat_table("Gain/loss (dB)"), Keys(), 20),
    (flat_table("Antenna gain (dB)"), Keys(), 20),
    (flat_table("Rx antenna gain (dB)"), Keys(), -20),
    (flat_table("Gain (dBi)", -3), GAIN, 3),
    (flat_table("S21 (dB)", -20), LOSS, 20),
    (flat_table("Cable loss (dB/m)", 4), Keys(length=2.5), 10),
    (flat_table("Attenuation (dB/100m)", 200), Keys(length=3), 6),
    (flat_table("Cable A (dB),Cable B (dB)", "3,5"), Keys(column="Cable B"), 5),
    (flat_table("Loss,Uncertainty (dB)", "3,0.3"), Keys(), 3),
    (flat_table("拡張不確かさ(dB),挿入損失(dB),反射損失(dB),位相(度),備考", "±0.3,3,25,170,良"), Keys(), 3),
    (flat_table("Return loss (dB),VSWR,IL,Temp,Limit (dB)", "25,1.1,3,23,5"), Keys(), 3),
    (flat_table("Phase-stable cable (dB),Cable No.", "3,12"), Keys(), 3),
    (flat_table("Value (dB),U (k=2)", "3,0.3"), Keys(), 3),
    *((flat_table(name), Keys(), 20) for name in ("SUCOFLEX 104 (dB)", "Acme 18N-10", "10dB ATT", "Huber+Suhner")),
    (flat_table("SUCOFLEX 104,Loss variation (dB)", "3,0.3"), Keys(), 3),
    (flat_table("S21(dB),S21(s)", "-3,1e-9"), Keys(), 3),
    (znb("reTrc1_S21;imTrc1_S21", "0.06;0.08"), Keys(), 20),
    (flat_table("RG-58 #2"), Keys(), 20),
    (flat_table("Loss (dB) ±0.3"), Keys(), 20),
    (flat_table("Right-angle adapter loss,Std (dB),Tol. (dB)", "3,0.1,0.5"), Keys(), 3),
    (flat_table("Error correction (dB)"), Keys(), 20),
    (flat_table("Blue one (dB)"), LOSS, 20),
    (flat_table("Blue one (dB)"), Keys(column="Blue"), 20),
    (flat_table("Loss (dB),Gain", "3,20"), Keys(column="Gain"), -20),
    (flat_table("S21 (dB)", -20), Keys(), 20),
    (flat_table("S21 (dB)", 20), Keys(), 20),
    (flat_table("S21 (dB)", 20), GAIN, -20),
    (flat_table("S21", 0.5), Keys(unit="dB"), 0.5),
    (flat_table("透過係数(dB)", -20), Keys(), 20),
    (flat_table("S21 Magnitude (linear)", 0.1), Keys(), 20),
    (flat_table("S21(リニア)", 10), Keys(), -20),
    (pna("S11(DB),S11(DEG),S12(DB),S12(DEG),S21(DB),S21(DEG)", "-9,400,-60,0,-20,45"), Keys(), 20),
    (pna("S21(REAL),S21(IMAG),S22(REAL),S22(IMAG)", "0.06,-0.08,0.5,0"), LOSS, 20),
    (pna("S21(MAG),S21(DEG)", "0.1,45"), Keys(), 20),
    (pna("S21 Lin Mag(U)", 0.1), Keys(), 20),
    (pna("S21 Log Mag(dB)", 20), Keys(), -20),
    (pna("S11(DB)", -9) + pna("S21(DB)", -20).replace("CH1", "CH2"), Keys(), 20),
    (fieldfox("S11,S21", "-9,-20"), Keys(), 20),
    (fieldfox("S11", -9) + fieldfox("S21", -20), Keys(), 20),
    (znb("db:Trc1_S21;ang:Trc1_S21", "-20,0;45,5"), Keys(), 20),
    (znb("re:Trc1_S11;im:Trc1_S11;re:Trc2_S21;im:Trc2_S21", "0.5;0;-0.06;0.08"), Keys(), 20),
    (znb("mag:Trc1_S21;ang:Trc1_S21", "0.1;45"), Keys(), 20),
    (znb("db:Trc1_S21;db:Trc2_S31", "-20;-7"), Keys(column="S31"), 7),
    (ena("-2.0E+001, +0.0E+000"), LOSS, 20),
    (s2p(s21="-20 45\n"), Keys(), 20),
    (s2p(s21="\n-20 45\n") + "50 2.5 0.5 45 10\n", Keys(), 20),
    ("# S/N 1234, R 50 ohm\n" + flat_table("Loss (dB)"), Keys(), 20),
    ("# S/N 1234, R 50 ohm\n" + BARE, Keys("loss", "GHz"), 20),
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
        (flat_table("dB/m"), Keys()),
        (flat_table("AF + cable loss (dB/m)"), Keys()),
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
        (cbl(rx=7), Keys(column="Cable"), 'one of "Tx", "Rx"'),
        (s2p(at=(50,)) + "70 0.5 0 -20 45\n 0.9 0\n", Keys(), "whole row"),
        ("# GHz S DB R 50\n50 -20 0\n60 -20 0\n70 -20 0\n", Keys(), "two-port"),
        (pna("S21(DB)", -20).replace("END", ""), Keys(), "before its END"),
        (flat_table("Level (dBm)"), Keys(), "a correction file is"),
        (cbl(-20, -20), Keys(), "negative"),
        (BARE, Keys(), 'state its "frequency_unit"'),
        (BARE, Keys(frequency_unit="GHz"), 'state its "unit"'),
        (flat_table("Loss (dB)"), Keys(unit="dB/m"), '"unit" contradicts'),
        (flat_table("Loss (dB)"), GAIN, '"gain" contradicts'),
        (flat_table("Gain (dB)"), LOSS, '"loss" contradicts'),
        (flat_table("Loss (dB)"), Keys(length=2), "for a loss in dB/m"),
        (flat_table("Preamp gain (dB)", -20), Keys(), "negative"),
        ("GHz,Correction (dB)\n1,45\n2,-30\n", GAIN, "which sign"),
        (flat_table("Gain (dBi)"), Keys(), "either antenna's"),
        (flat_table("Cable loss (dB/m)"), Keys(), "give its length"),
        (flat_table("減衰量(dB/m)"), LOSS, "give its length"),
        (flat_table("AF (dB/m)"), LOSS, "neither a loss nor a gain"),
    ],
)
def test_nothing_is_guessed(text, keys, cause):
    with pytest.raises(InputError) as refusal:
        read_with_keys(text.encode(), keys)
    assert cause in str(refusal.value)


NO_CORRECTIONS = (
    "S11(dB) dB(S22) Return_Loss(dB) RL(dB) VSWR Phase(deg) Uncertainty(dB) 反射係数 不確かさ(dB) リターンロス"
    " S21(s) S21[ns] S21Deg Gain_variation Reverse_gain(dB) P1dB OIP3(dB) Loss(Np) 損失変動(dB)"
)


@pytest.mark.parametrize("name", NO_CORRECTIONS.split())
def test_what_is_never_a_correction(name):
    for keys in (Keys(), LOSS, Keys(column=name)):
        found = read_with_keys(flat_table(name, 1.2).encode(), keys)
        assert ("cannot correct" in str(found.question), found.decibels.any()) == (True, False)


@pytest.mark.parametrize(
    ("text", "question"),
    [
        (cbl(rx=7), 'one of "Tx", "Rx"'),
        (flat_table("Loss,Gain (dB)", "3,20"), '"column"'),
        (flat_table("Cable,Attenuator (dB)", "3,20"), '"column"'),
        (flat_table("Blue one (dB)"), '"column"'),
        (flat_table("Messunsicherheit 2026 (dB)"), '"column"'),
        (flat_table("Limit (dB)"), '"column"'),
        (flat_table("S21", 0.7), "linear or in dB"),
        (flat_table("Loss (linear)", 2), "save it in dB"),
        (flat_table("|S21|^2 (linear)", 0.5), "save it in dB"),
        (flat_table("S21 real", 0.5), "save it in dB"),
        (flat_table("Loss,Uncertainty (dB)", "-3,0.3"), "negative"),
        (flat_table("Loss,Uncertainty (dB)", "n/a,0.3"), "Loss:2"),
        (fieldfox("S11", -9), "cannot correct"),
        (ena("0.7, 0"), "linear or in dB"),
        (ena("0.6, 0.1"), '"column"'),
    ],
)
def test_an_open_choice_is_a_question(text, question):
    assert question in str(read_correction(text.encode()).question)


def test_the_greater_loss_holds_where_segments_meet():
    found = read_correction(b"freq[Hz];db:Trc1_S21;\n10;-1;\n20;-1;\n20.0000001;-5;\n30;-5;\n")
    assert np.interp([19, 20, 21], found.frequencies, found.decibels) == approx([1, 5, 5])


@pytest.mark.parametrize(("name", "added"), [("Loss (dB)", [1, 5, 5]), ("Gain (dB)", [-1, -1, -5])])
def test_a_plain_table_may_repeat_a_frequency(name, added):
    found = read_correction(f"Frequency (Hz),{name}\n10,1\n20,1\n20,5\n30,5\n".encode())
    assert np.interp([19, 20, 21], found.frequencies, found.decibels) == approx(added)


@pytest.mark.parametrize(("name", "status"), [("Loss (dB)", "pass"), ("Return loss (dB)", "incomplete")])
def test_a_spectrum_needs_a_column_that_is_a_correction(name, status):
    rows = "".join(f"{mhz},{0 if 59_000 <= mhz < 61_000 else -90}\n" for mhz in range(58_000, 62_001))
    Path("s.csv").write_text("Frequency (MHz),Level (dBm)\n" + rows)
    Path("c.csv").write_text(flat_table(name, 3))
    channel = {"frequency": "60 GHz", "spectrum": {"file": "s.csv", "rbw": "1 MHz", "correction": "c.csv"}}
    result = verdict(template("60ghz-data", channels=[channel]), "60ghz.occupied-bandwidth")
    assert result.status == status
    assert ("correction-column" in {doubt.code for doubt in result.doubts}) == (status == "incomplete")


def test_an_open_choice_gives_no_verdict():
    Path("s11.csv").write_text(flat_table("S11 (dB)", -0.5))
    for level in (-60, 0):
        entry = skirt(f"{level} dBm/MHz", correction={"loss": "s11.csv"})
        assert outcome(dock_with(entry), RULE)[0] == "incomplete"


def test_an_amplifier_keeps_its_loss_beyond_its_band():
    assert read_with_keys(b"GHz,dB\n1,-45\n2,30\n", GAIN).decibels.tolist() == [45, -30]


@pytest.mark.parametrize(("scale", "at_10_ghz"), [("Linear", 2), ("Logarithmic", 11)])
def test_the_scale_of_an_analysers_file(scale, at_10_ghz):
    found = read_correction(keysight(f"Frequency Unit,GHz\nFrequency Interpolation,{scale}", "1,0\n100,22").encode())
    assert np.interp(10e9, found.frequencies, found.decibels) == approx(at_10_ghz, abs=1e-3)


def test_the_higher_value_holds_at_a_step():
    found = read_correction(keysight("Frequency Unit,Hz", "10,1\n20,1\n20,5\n30,5\n30,2\n40,2").encode())
    assert np.interp([19, 20, 30, 31], found.frequencies, found.decibels) == approx([1, 5, 5, 2])


@fuzz(
    st.sampled_from(READ), st.integers(0, 200), st.integers(0, 12), st.text("0-.e,;#![] \n", max_size=3), examples=400
)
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
        assert outcome(dock_with(entry), RULE) == ("pass", 1)
    pointer, message = error(dock_with(skirt("-47 dBm/MHz", correction={"loss": "2 dB", "length": "3 m"})))
    assert (pointer, "no other keys" in message) == ("/unwanted_emissions/0/correction/loss", True)


RULE = "60ghz.unwanted-emissions"


@fuzz(damaged([(FIXTURES / "evidence" / "cable-loss.csv").read_bytes()]))
def test_fuzz_corrections(data):
    with suppress(InputError):
        assert abs(read_correction(data).decibels).max() <= 300


@pytest.mark.parametrize("name", ["Factor incl. cable", "Horn + cable", "ケーブル損失込み"])
def test_an_antenna_factor_that_includes_its_cable(name):
    assert read_correction(f"Frequency (GHz),{name} (dB/m)\n1,20\n2,25\n".encode()).antenna_factor


@pytest.mark.parametrize(
    ("heading", "status"),
    [
        ("延長ケーブル", "incomplete"),
        ("差動バラン (dB)", "incomplete"),
        ("ケーブル長", "pass"),
        ("前回との差 (dB)", "pass"),
    ],
)
def test_a_part_beside_a_loss_is_not_taken_for_a_length_or_a_difference(heading, status, here):
    """The level passes with the 2 dB of the first column, and is 4 dB over the limit with both columns."""
    Path("path.csv").write_text(f"Frequency (GHz),損失 (dB),{heading}\n50,2,8\n70,2,8\n", "utf-8")
    declared = template("60ghz-data")
    declared["unwanted_emissions"][1] |= {"level": "-32 dBm/MHz", "correction": "path.csv"}
    assert check(declared).status == status
