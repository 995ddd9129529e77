"""A bandwidth anywhere in a heading is the trace's RBW."""

import pytest

from compliance.readers.instruments import read_traces


def read(heading, titles="", beside=""):
    (trace,) = read_traces(f"{titles}Frequency (MHz),{heading}\n100,-70{beside}\n101,-60{beside}".encode())
    return trace


@pytest.mark.parametrize(
    ("heading", "rbw"),
    [
        *((f"PSD {unit}", 1) for unit in ("(dBm/√Hz)", "dBm(Hz)", "[dBm/sqrt(Hz)]", "(dBm/rtHz)", "(dBm Hz-1)")),
        ("Level (dBm) @ 10 kHz RBW", 1e4),
        ("Level (dBm) 10 kHz RBW 30 kHz VBW", 1e4),
        ("Level_dBm_10kHzRBW", 1e4),
        ("Level (dBm) @ 50 MHz RBW", 5e7),
        ("Level in 100 kHz (dBm)", 1e5),
        ("レベル（dBm）１０ｋＨｚあたり", 1e4),
        ("100kHz帯域のレベル (dBm)", 1e5),
        ("レベル (dBm) 参照帯域幅 1MHz", 1e6),
        ("Level at 2412 MHz (dBm)", None),
        ("HT20 20 MHz (dBm)", None),
        ("Level (dBm) 2 MHz PHY", None),
        ("Level (dBm) VBW 3 MHz", None),
        ("Level (dBm) 1 MHz step", None),
    ],
)
def test_headings(heading, rbw):
    trace = read(heading)
    assert (trace.rbw, trace.unit, trace.relative) == (rbw, "dBm", False)


def test_units_and_titles():
    assert read("Level,Unit", beside=",dBm/√Hz").rbw == 1
    assert read("Level", "Unit: dBm(Hz)\n").rbw == 1
    assert read("Level (dBm)", "Measured with 10 kHz RBW\n").rbw == 1e4


def test_levels_with_two_bandwidths_bound_nothing():
    assert read("PSD (dBm/√Hz)", "RBW,1 MHz\n").relative
    assert not read("Level (dBm) @ 1 MHz", "RBW,1 MHz\n").relative
