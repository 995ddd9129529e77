import json
import re
from pathlib import Path

import pytest

from compliance.engine.report import Amount, Tabulated
from compliance.reports.phrases import margin, shown
from compliance.reports.product import value_of
from compliance.reports.style import Style
from tests.support import cli
from tests.support.reports import EIRP


@pytest.mark.parametrize(
    ("value", "unit", "expected"),
    [
        (1788.644512345678, "MHz", "1.7886 GHz"),
        (60480.27, "MHz", "60.48027 GHz"),
        (2412.000125, "MHz", "2.412000125 GHz"),
        (12.345, "ppm", "12.345 ppm"),
        (1 / 3, "mW/cm2", "0.3333 mW/cm2"),
    ],
)
def test_typed_figures_keep_their_digits_and_others_are_rounded(value, unit, expected):
    assert shown(Amount(value, unit)) == expected


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("limit", [Amount(23.9794000867, "dBm"), Amount(2160, "MHz"), Amount(2 / 3, "mW/cm2")])
def test_a_value_is_seen_on_its_own_side_of_the_limit(limit, side):
    for power in range(1, 10):
        value = Amount(limit.value * (1 + side * 10.0**-power / 3), limit.unit)
        seen, allowed = (float(shown(*pair).split()[0]) for pair in ((value, limit), (limit, value)))
        assert (seen - allowed) * side > 0


@pytest.mark.parametrize(
    ("gain", "words", "figures"),
    [
        ("20.001 dBi", "EIRP is 40.001 dBm, over the limit of 40 dBm", r"40\.001 dBm +40\.000 dBm +-0\.001 dB"),
        ("19.999 dBi", "EIRP is 39.999 dBm, within the limit of 40 dBm", r"39\.999 dBm +40\.000 dBm +\+0\.001 dB"),
    ],
)
def test_sentence_and_table_show_a_narrow_margin(gain, words, figures, here):
    Path("a.json").write_text(EIRP.read_text("utf-8").replace("21.5 dBi", gain), "utf-8")
    assert re.search(figures, cli("check", "a.json").stdout)
    results = json.loads(cli("check", "a.json", "--format", "json").stdout)["declarations"][0]["results"]
    assert words in [result["message"] for result in results]


def test_a_products_table_rounds_in_the_same_way():
    assert value_of(Tabulated("occupied_bandwidth", "", value=1788.644512345678, unit="MHz")) == "1788.6"
    assert value_of(Tabulated("power_deviation", "", value=20.001, unit="%", more_digits=1)) == "+20.001"


def test_a_margin_keeps_its_sign_and_names_points():
    assert margin(Amount(59, "%")) == "+59.00 points"
    assert margin(Amount(-0.004, "%"), Style("ja")) == "-0.004 ポイント"
    assert margin(Amount(-0.25, "bit")) == "-0.25 bit"
    assert margin(Amount(0.000012, "dB")) == "+0.00001 dB"
    assert margin(Amount(-0.000002, "dB")) == "-0.000002 dB"


@pytest.mark.parametrize(
    ("width", "limit"),  # the limit is 9 GHz less twice 20 ppm of 60.48 GHz
    [("1.91 GHz", "8.9976 GHz"), ("8.99758 GHz", "8.9975808 GHz"), ("8.99759 GHz", "8.9975808 GHz")],
)
def test_a_derived_limit_is_rounded_unless_the_value_is_close(width, limit, here):
    declaration = json.loads(EIRP.read_text("utf-8"))
    declaration["channels"] = [{"frequency": "60.48 GHz", "occupied_bandwidth": width}]
    Path("a.json").write_text(json.dumps(declaration), "utf-8")
    assert re.search(f"{width} +{limit}", cli("check", "a.json").stdout)
    assert f"the limit of {limit}" in cli("check", "a.json", "--format", "json").stdout
