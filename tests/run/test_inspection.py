import json
from pathlib import Path

import pytest

from compliance.errors import SetupError
from compliance.readers.corrections import detect_corrections
from compliance.reports.style import Style
from compliance.run.inspection import inspect_file
from tests.support import cli
from tests.support.correction_files import BARE, flat_table, s2p
from tests.support.instrument_files import FILES, laid_out

pytestmark = pytest.mark.usefixtures("here")


def test_trace_says_what_will_be_added():
    Path("amp.s2p").write_text(s2p(s21="20 0"))
    Path("cable.csv").write_text(flat_table("Cable loss (dB/m)"))
    (shown,) = json.loads(cli("trace", "amp.s2p", "--format", "json").stdout)["corrections"]
    assert [shown[key] for key in ("start_hz", "stop_hz", "most_added", "unit")] == [50e9, 70e9, -20, "dB"]
    assert "70 GHz    -20.00 dB" in cli("trace", "amp.s2p").stdout
    assert "give its length" in cli("trace", "cable.csv").stdout


@pytest.mark.parametrize(
    "text", [BARE, flat_table("Amplitude (dB)"), flat_table("Corrected"), flat_table("dBm,Loss (dB)", "-9,2")]
)
def test_levels_are_not_shown_as_corrections(text):
    assert detect_corrections(text.encode()) is None


def test_the_trace_command(here):
    Path("a.txt").write_text(FILES["x-series"][0])
    Path("b.txt").write_text(laid_out("", "{mhz},{level}"))
    stated = {
        "start_hz": 1e8,
        "stop_hz": 1.04e8,
        "rbw_hz": 1e6,
        "vbw_hz": 3e6,
        "detector": "peak",
        "unit": "dBm",
        "peak_hz": 1.02e8,
        "mode": "Maxhold",
        "instrument": "N9020B",
    }
    always = {"points": 5, "peak_level": -41.5, "level_offset_db": 0, "frequency_offset_hz": 0}
    always |= {"sweeps": None, "reference_level": None, "transducer": None, "relative": False, "peak_list": False}
    assert json.loads(cli("trace", "--format", "json", "a.txt").stdout) == {"traces": [always | stated], "unread": []}
    assert json.loads(cli("trace", "--format", "json", "b.txt").stdout) == {
        "traces": [always | dict.fromkeys(stated)],
        "unread": [],
    }
    assert "102 MHz\n\nThe file does not state these" in cli("trace", "b.txt", "--frequency-unit", "MHz").stdout
    refused = cli("trace", "gone.csv")
    assert (refused.returncode, refused.stderr) == (2, "error: gone.csv: no such file\n")


def test_the_trace_command_shows_the_setup_and_what_is_unread(here):
    setup = "VBW;3e6;Hz\nRef Level;-10;dBm\nLevel Offset;6;dB\nFreq Offset;-1e6;Hz\nTransducer;HORN;\n1e8;-20\nRBW"
    Path("a.dat").write_text(FILES["r&s-old"][0].replace("RBW", setup))
    shown = " ".join(cli("trace", "a.dat").stdout.split())
    assert "1 MAXHOLD 3 MHz -10.00 dBm +6 dB -1 MHz HORN Not read: the numbers from line 7" in shown
    report = json.loads(cli("trace", "--format", "json", "a.dat").stdout)
    stated = {"reference_level": -10, "level_offset_db": 6, "frequency_offset_hz": -1e6, "transducer": "HORN"}
    assert (report["traces"][0].items() >= stated.items(), report["unread"]) == (True, ["the numbers from line 7"])


def test_a_reflection_is_neither_a_trace_nor_a_correction():
    Path("s11.csv").write_text("Frequency (GHz),S11 (dB)\n50,-20\n70,-20\n")
    with pytest.raises(SetupError, match="cannot correct a level"):
        inspect_file("s11.csv", False, None, Style("en"))
