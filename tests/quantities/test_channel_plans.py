import pytest

from compliance import caps
from compliance.errors import InputError
from compliance.quantities.channel_plans import parse_plan

WIFI = list(range(2412, 2473, 5))
LE = list(range(2402, 2481, 2))


@pytest.mark.parametrize(
    ("text", "megahertz"),
    [
        ("2.484 GHz", [2484]),
        ("2484MHz(1波)", [2484]),
        ("2402～2480MHz", [2402, 2480]),
        ("2412-2472 MHz step 5 MHz", WIFI),
        ("2412 to 2472 MHz (13 channels, 5 MHz spacing)", WIFI),
        ("２４１２～２４７２ＭＨｚ（５ＭＨｚ間隔１３波）", WIFI),
        ("2412MHz〜2472MHz (5000kHz 間隔、13 波)", WIFI),
        ("2412MHzから2472MHzまでの5MHz間隔の周波数13波", WIFI),
        ("2402～2480MHz(2MHz間隔40波)", LE),
        ("2402～2480MHz(40波)", LE),
        ("F1D 2402∼2480MHz(2MHz毎40波)。", LE),
        ("2402 MHz to 2480 MHz in 2 MHz steps", LE),
        ("1M10F1D 2402-2480MHz(2MHz sep, 40ch)", LE),
        ("D1D,G1D 2412～2472MHz(5MHz間隔13波) G1D 2484MHz", [*WIFI, 2484]),
        ("2402～2480MHz(37波)", [2402, 2480]),
        ("58.32,60.48,62.64GHz", [58320, 60480, 62640]),
        ("58.32～62.64GHz(2.16GHz間隔3波)", [58320, 60480, 62640]),
        ("2412,2437,2462MHz(3波)", [2412, 2437, 2462]),
        ("2402MHz、2426MHz及び2480MHz(3波)", [2402, 2426, 2480]),
        ("2412～2472MHz(5MHz間隔13波),2484MHz(1波)", [*WIFI, 2484]),
        ("2412～2472,2484MHz(5MHz間隔14波)", [*WIFI, 2484]),
        ("2412～2472MHz(5MHz間隔13波) 2422～2462MHz(5MHz間隔9波)", WIFI),
    ],
)
def test_a_plan_gives_its_frequencies(text, megahertz):
    assert list(parse_plan(text)) == [each * 1e6 for each in megahertz]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2412～2472MHz(5MHz間隔12波)", "counts 12, but its frequencies come to 13"),
        ("2412,2437MHz(3波)", "counts 3"),
        ("2412～2472MHz(1波)", "counts 1"),
        ("2412-2472 MHz step 7 MHz", "does not fit"),
        ("2412-2472 MHz step 0 MHz", "zero"),
        ("2472-2412 MHz", "low to high"),
        ("2412-2472 MHz step 1 Hz", "more than"),
        ("2412～2472MHz(999999999波)", "more than"),
        ("2,412 MHz", "comma"),
        ("G1D", "not a frequency"),
        ("60,48 GHz", "comma"),
        ("2412-2472", "is not a frequency"),
        ("2412 MHz or so", "is not a frequency"),
        ("", "is not a frequency"),
    ],
)
def test_a_plan_that_does_not_add_up_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_plan(text)


def test_the_count_is_bounded():
    assert len(parse_plan(f"1-{caps.CHANNELS} MHz step 1 MHz")) == caps.CHANNELS
    with pytest.raises(InputError, match="more than"):
        parse_plan(f"1-{caps.CHANNELS + 1} MHz step 1 MHz")
