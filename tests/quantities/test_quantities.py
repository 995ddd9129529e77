import math
from contextlib import suppress

import pint
import pytest
from hypothesis import strategies as st
from pytest import approx

from compliance.errors import InputError
from compliance.quantities import Dimension, Quantity, parse, parse_interval
from compliance.quantities.quantity import signed
from compliance.quantities.units import TABLE
from tests.support.strategies import fuzz, quantities

pytestmark = pytest.mark.usefixtures("here")

D = Dimension


@pytest.mark.parametrize(
    ("text", "dimension", "value", "bandwidth"),
    [
        ("250 mW", D.POWER, 23.9794, None),
        ("24dBm", D.POWER, 24, None),
        ("２５０ｍＷ", D.POWER, 23.9794, None),
        ("250mw", D.POWER, 23.9794, None),
        (" 24  DBM ", D.POWER, 24, None),
        ("0,2 W", D.POWER, 23.0103, None),
        ("0,200 W", D.POWER, 23.0103, None),
        ("−6 dBW", D.POWER, 24, None),
        ("ー30 dBm", D.POWER, -30, None),
        ("1e-3 kW", D.POWER, 30, None),
        ("1 µW", D.POWER, -30, None),
        ("1 μW", D.POWER, -30, None),
        ("2 milliwatt", D.POWER, 3.0103, None),
        ("-26 dBm/MHz", D.POWER, -26, 1e6),
        ("4 nW/100kHz", D.POWER, -53.9794, 1e5),
        ("4 nW / 100 kHz", D.POWER, -53.9794, 1e5),
        ("-49.1 dBm/33.7561MHz", D.POWER, -49.1, 33.7561e6),
        ("46.2 dBµV/m/33.7561MHz", D.FIELD, 46.2, 33.7561e6),
        ("1 V/m", D.FIELD, 120, None),
        ("13.85 dBd", D.GAIN, 16, None),
        ("60㎓", D.FREQUENCY, 60e9, None),
        ("60 Ghz", D.FREQUENCY, 60e9, None),
        ("2,224.41 MHz", D.FREQUENCY, 2224.41e6, None),
        ("2.224,41 MHz", D.FREQUENCY, 2224.41e6, None),
        ("2 400 MHz", D.FREQUENCY, 2.4e9, None),
        ("1,500,000 Hz", D.FREQUENCY, 1.5e6, None),
        ("1 mW/cm²", D.POWER_DENSITY, 1, None),
        ("16 W/m^2", D.POWER_DENSITY, 1.6, None),
        ("1 kW/m^2", D.POWER_DENSITY, 100, None),
        ("10 ft", D.LENGTH, 3.048, None),
        ("50 %", D.PERCENT, 50, None),
        ("20 ppm", D.PPM, 20, None),
        ("15 dB/km", D.ABSORPTION, 15, None),
        ("200 /km2", D.PER_AREA, 200, None),
        ("30°", D.ANGLE, 30, None),
    ],
)
def test_what_people_type_is_read(text, dimension, value, bandwidth):
    assert parse(text, dimension) == (approx(value, abs=1e-4), dimension, bandwidth)


@pytest.mark.parametrize(
    ("text", "dimension", "cause"),
    [
        ("200", D.POWER, "no unit"),
        ("1,500 mW", D.POWER, "write 1500 or 1.500"),
        ("1,50,0 mW", D.POWER, "misplaced separators"),
        ("2 40 MHz", D.FREQUENCY, "misplaced separators"),
        ("250 MW", D.POWER, "absurdly large"),
        ("1 MW/cm2", D.POWER_DENSITY, "absurdly large"),
        ("1e999 Hz", D.FREQUENCY, "absurdly"),
        ("9999 dBm", D.POWER, "absurdly"),
        ("16 dB", D.GAIN, "dBi or dBd"),
        ("10 dBi", D.POWER, "an antenna gain, not a power"),
        ("200 MHz", D.POWER, "a frequency, not a power"),
        ("nan mW", D.POWER, "not a number"),
        ("9**9**9 mW", D.POWER, "not a number"),
        ("10³ mW", D.POWER, "not a number"),
        ("−30 mW", D.POWER, "above zero"),
        ("0 W", D.POWER, "above zero"),
        ("1 dBm/0MHz", D.POWER, "reference bandwidth"),
        ("3 dBc", D.POWER, "no known unit"),
        ("3 kg", D.POWER, "no known unit"),
        ("3 degC", D.LENGTH, "no known unit"),
    ],
)
def test_what_is_ambiguous_or_absurd_is_refused(text, dimension, cause):
    with pytest.raises(InputError, match=cause):
        parse(text, dimension)


def test_one_frequency_is_one_float_in_every_unit():
    assert {parse(text, D.FREQUENCY).value for text in ("55.62 GHz", "55620 MHz", "55620000 kHz")} == {55_620_000_000}


def test_the_table_agrees_with_pint():
    registry = pint.UnitRegistry()
    linear = {D.FREQUENCY: "Hz", D.LENGTH: "m", D.AREA: "m**2", D.MAGNETIC_FIELD: "A/m", D.POWER_DENSITY: "mW/cm**2"}
    for dimension, target in {**linear, D.POWER: "dBm", D.FIELD: "uV/m"}.items():
        for name in TABLE[dimension].keys() - {"dBuV/m"}:
            expected = registry.Quantity(7, name.replace("2", "**2")).to(target).magnitude
            expected = 20 * math.log10(expected) if dimension is D.FIELD else expected
            assert parse(f"7 {name}", dimension).value == approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("margin", "text"), [(0, "0.00"), (1.234, "+1.23"), (-0.0206, "-0.02"), (-0.0004, "-0.0004"), (3e-8, "+0.00000003")]
)
def test_no_printed_margin_hides_its_sign(margin, text):
    assert signed(margin) == text


def test_advice_rounds_to_the_safe_side():
    assert str(Quantity(21.999, D.POWER).rounded_down()) == "21.99 dBm"
    assert str(Quantity(22 - 1e-14, D.POWER).rounded_down()) == "22 dBm"
    assert str(Quantity(2822.34, D.LENGTH).rounded_up()) == "2823 m"


def test_an_interval_keeps_its_edges():
    span = parse_interval("(57 GHz, 66 GHz]", D.FREQUENCY)
    assert [span.holds(f) for f in (57e9, 57e9 + 1, 66e9, 66e9 + 1)] == [False, True, True, False]
    with pytest.raises(InputError, match="rising"):
        parse_interval("(66 GHz, 57 GHz]", D.FREQUENCY)


@fuzz(
    st.text(max_size=12) | st.text("0123456789.,e-+ dBmWHzk/µ*^²%", max_size=14) | quantities,
    st.sampled_from(Dimension),
)
def test_fuzz_quantities(text, dimension):
    with suppress(InputError):
        quantity = parse(text, dimension)
        assert math.isfinite(quantity.value)
        assert quantity.dimension is dimension
