import pytest

from tests.support.packs import RULE, own, pack, rows, statuses
from tests.support.radios import channel, radio

pytestmark = pytest.mark.usefixtures("here")


# Tables


@pytest.mark.parametrize(
    ("rated", "width", "status"),
    [(8, 18, "not-applicable"), (10, 18, "not-applicable"), (10.1, 18, "fail"), (8, None, "incomplete")],
)
def test_a_condition_takes_its_figure_from_the_first_row_that_fits(rated, width, status):
    declaration = radio("ofdm", f"{rated} mW/MHz", channel(2437, width), features__carrier_sense=False)
    assert statuses(declaration, rule="2.4ghz.carrier-sense") == [status]


@pytest.mark.parametrize(("gain", "status"), [(5, "not-applicable"), (1.9, "incomplete")])
def test_an_unknown_row_matters_only_if_the_rows_disagree(gain, status):
    table = rows(("carrier_sense = true", "1 dBi"), ("", "2 dBi"))
    checker = pack(f'[[rule.case]]\nwhen.gain.below = {{ table = "t" }}\n{RULE}', table)
    assert statuses(own(antennas=[{"gain": f"{gain} dBi"}]), checker) == [status]


def test_no_later_case_stands_in_for_a_missing_row():
    cases = '[[rule.case]]\nwhen.use = "data"\nat_most = { table = "t" }\n[[rule.case]]\nat_most = "30 dBi"'
    checker = pack(f'fact = "gain"\n{cases}', rows(("carrier_sense = true", "1 dBi")))
    found = [statuses(own(features={"carrier_sense": given}), checker) for given in (True, False, None)]
    assert found == [["fail"], ["incomplete"], ["incomplete"]]
    assert statuses(own(features={"use": "both"}), checker) == ["pass"]


def test_a_row_fits_whatever_its_unit():
    table = rows(('occupied_bandwidth = "0.018 GHz"', "1 dBi"), ("", "9 dBi"))
    checker = pack('when.occupied_bandwidth = "18 MHz"\nfact = "gain"\nat_most = { table = "t" }', table)
    assert statuses(own(), checker) == ["fail"]
