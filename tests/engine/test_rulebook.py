from contextlib import suppress
from pathlib import Path

import pytest

import compliance
from compliance import SetupError, resources
from compliance.engine.rulebook import Rulebook
from tests.support import changed, template
from tests.support.docks import DOCK, LOUD
from tests.support.house_rules import HOUSE, packs
from tests.support.strategies import damaged, fuzz

pytestmark = pytest.mark.usefixtures("here")


def test_an_added_pack_adds_its_rules_and_is_named():
    report = compliance.check(DOCK, rules=packs(HOUSE))
    last = report.declarations[0].results[-1]
    assert (report.status, last.rule, last.margin.value) == ("fail", "house.eirp", -0.5)
    assert "added rules: house/limits.toml" in compliance.render(report)


def test_an_added_pack_adds_its_unchecked_conditions():
    own = '[[unchecked]]\ntitle = { en = "Label <b>", ja = "表示" }\nsource = "House standard 9"\n'
    built_in = compliance.check(DOCK).declarations[0].unchecked
    report = compliance.check(DOCK, rules=packs(HOUSE + own))
    assert report.declarations[0].unchecked == [*built_in, compliance.Unchecked("Label <b>", "House standard 9")]
    assert "Label &lt;b&gt;" in compliance.render(report, "html")


def test_an_added_pack_cannot_loosen_a_built_in_rule():
    laxer = HOUSE.replace("37 dBm", "50 dBm").replace(
        "[[rule]]", '[terms]\nplane = "eirp-or-port"\nevidence_from = "60 GHz"\n[[rule]]'
    )
    unswept = changed(LOUD, unwanted_emissions=DOCK["unwanted_emissions"][1:])
    assert (
        compliance.check(unswept, rules=packs(laxer)).declarations[0].results[:-1]
        == compliance.check(unswept).declarations[0].results
    )
    outdoors = HOUSE.replace("60ghz-data", "uwb-outdoor-wide")
    assert compliance.check(template("uwb-outdoor-wide"), rules=packs(outdoors), edition="report").status == "invalid"


def test_a_pack_can_define_a_category():
    own = packs(HOUSE.replace('extends = ["60ghz-data"]', 'category = "bench"').replace("37 dBm", "38 dBm"))
    (declaration,) = compliance.check(changed(DOCK, category="bench"), rules=own).declarations
    assert [(result.rule, result.status) for result in declaration.results] == [("house.eirp", "pass")]
    assert compliance.check(changed(DOCK, category="bench", power__rated="1 mW"), rules=own).status == "invalid"


_STATION = (resources.RULES / "station.toml").read_text("utf-8").replace('"station.', '"house.')
_PACKS = [HOUSE.encode(), _STATION.replace('kind = "station"', 'kind = "station"\nextends = ["station"]').encode()]


@fuzz(damaged(_PACKS), examples=200)
def test_fuzz_packs(data):
    Path("house.toml").write_bytes(data)
    with suppress(SetupError):
        assert Rulebook([Path()]).added
