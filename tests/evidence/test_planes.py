import pytest

from tests.support import check, error, outcome, reading, sweep, template, trace
from tests.support.evidence import dock_with, skirt

pytestmark = pytest.mark.usefixtures("here")


def judged(declaration):
    report = check(declaration)
    assert not report.errors
    return [
        (r.rule, r.status, r.margin and round(r.margin.value, 6), [d.code for d in r.doubts]) for r in report.results
    ]


@pytest.mark.parametrize(("level", "expected"), [(-23.16, ("pass", 0.01)), (-23.14, ("fail", -0.01))])
def test_an_erp_is_2_15_db_below_its_eirp(level, expected):
    assert outcome(dock_with(skirt(f"{level} dBm/MHz", plane="erp", gain="5 dBi")), RULE) == expected


@pytest.mark.parametrize("density", [-20, 5, 25])
def test_erp_is_judged_and_doubted_as_the_same_eirp(density):
    def radio(plane, less):
        rows = sweep(59_000, 62_000, 1, -70 - less, dict.fromkeys(range(59_600, 61_400), density - less))
        channel = {"frequency": "60.48 GHz", "spectrum": trace(f"{plane}.csv", rows)}
        power = {"rated": "200 mW", "measured": [f"{39 - less} dBm"], "plane": plane}
        return dock_with(skirt(f"{-12 - less} dBm/MHz", plane=plane), power=power, channels=[channel])

    assert judged(radio("erp", 2.15)) == judged(radio("eirp", 0))
    assert judged(radio("erp", 0)) != judged(radio("eirp", 0))


def test_leakage_as_erp():
    def leakage(level, plane):
        return template("satellite-if", leakage=[reading("2.2 GHz", "3.3 GHz", f"{level} dBm/33.7561MHz", plane=plane)])

    assert judged(leakage(-52.15, "erp")) == judged(leakage(-50, "eirp"))


def test_a_field_strength_is_no_erp():
    assert "always eirp" in error(dock_with(skirt("40 dBuV/m/MHz", distance="3 m", plane="erp")))[1]


RULE = "60ghz.unwanted-emissions"
