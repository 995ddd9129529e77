import json

import pytest

import compliance
from tests.support import error, template
from tests.support.reports import page_of, table_rows

ANALYSER = {
    "name": "analyser",
    "model": "SA-67",
    "serial_number": "101234",
    "calibration_date": "2026-04-01",
    "calibration_due": "2027-03-31",
}
PARTIES = {
    "applicant": "<b>Applicant</b>",
    "maker": "Works",
    "model": "AP-60",
    "serial_number": "0001",
    "laboratory": "Room 2",
    "report_number": "TR-1",
    "certificate_number": "000-1",
    "conditions": "23 °C",
}


@pytest.mark.parametrize("name", ["60ghz-data", "satellite-if", "tower", "local-5g", "coexistence"])
def test_every_kind_carries_its_filing(name):
    filed = template(name, filing=PARTIES | {"test_date": "2026-10-05", "instruments": [ANALYSER]})
    carried = json.loads(compliance.render(compliance.check(filed), "json"))["declarations"][0]["filing"]
    assert carried == PARTIES | {"test_dates": ["2026-10-05"], "instruments": [ANALYSER]}
    page = page_of(filed)
    assert {each.text for each in page.iter("dd")} > {*PARTIES.values(), "2026-10-05"}
    assert list(ANALYSER.values()) in table_rows(page, "listed")


@pytest.mark.parametrize(
    ("filing", "pointer"),
    [
        ({"test_date": "2026-02-30"}, "/filing/test_date"),
        ({"test_date": ["2026-02-03", "soon"]}, "/filing/test_date/1"),
        ({"instruments": [ANALYSER | {"calibration_due": "2026-03-31"}]}, "/filing/instruments/0/calibration_due"),
    ],
)
def test_an_impossible_date_is_refused(filing, pointer):
    assert error(template("tower", filing=filing))[0] == pointer
