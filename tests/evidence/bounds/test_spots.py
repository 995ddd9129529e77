import pytest

from tests.support import outcome, sweep
from tests.support.laboratory import LEAKAGE, booster, export, marker

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize("edition", ["ordinance", "report"])
@pytest.mark.parametrize(("level", "status"), [(-49.2, "pass"), (-49, "fail")])
def test_a_reading_inside_a_sweep_is_one_bin_of_the_window(level, status, edition):
    """The limit is -49.1 dBm, and the other bins hold next to nothing."""
    entries = export(sweep(2220, 3228, 1, -110), plane="eirp"), marker(2600, level, plane="eirp")
    assert outcome(booster(*entries), LEAKAGE, edition=edition) == (status, round(-49.1 - level, 2))


def test_a_reading_in_a_hole_of_a_sweep_stands_alone():
    rows = [row for row in sweep(2220, 3228, 1, -110) if row[0] != 2700e6]
    entries = export(rows, plane="eirp"), marker(2700, -56, plane="eirp")
    assert outcome(booster(*entries), LEAKAGE)[0] == "incomplete"
