import json
from pathlib import Path

import pytest

from compliance.engine.checker import Checker
from compliance.engine.options import Options
from tests.support import check, cli, template
from tests.support.packs import feature, own, pack, statuses

pytestmark = pytest.mark.usefixtures("here")


# Features


@pytest.mark.parametrize(
    ("holds", "limit", "passes", "fails", "refused"),
    [
        ('"yes-no"', "required = true", True, False, [1, "true", [True]]),
        ('["a", "b"]', 'one_of = ["a"]', "a", "b", ["c", True, {}, ["a"]]),
        ('"time"', 'at_most = "0.4 s"', "400 ms", "401 ms", [0.4, "-1 s", "1 MHz", "nan s"]),
        ('"power"', 'at_most = "10 mW"', "10 dBm", "10.1 mW", ["1 mW/MHz", "0 mW"]),
        ('"number"', 'at_least = "10"', 10, 9.9, [True, "10", -1, 1e99]),
        ('"bits"', 'at_least = "48 bits"', 48, 47, [48.5, True]),
    ],
)
def test_a_feature_is_read_and_judged(holds, limit, passes, fails, refused):
    checker = pack(f'fact = "own"\n{limit}', feature(holds))
    found = [statuses(own(features={"own": value}), checker) for value in (passes, fails, None)]
    assert found == [["pass"], ["fail"], ["incomplete"]]
    for value in refused:
        assert [error.pointer for error in check(own(features={"own": value}), checker).errors] == ["/features/own"]


def test_a_default_stands_for_a_missing_or_null_feature():
    checker = pack('fact = "own"\nrequired = true', feature('"yes-no"', "default = false"))
    assert [statuses(own(features=given), checker) for given in (None, {}, {"own": None})] == [["fail"]] * 3


@pytest.mark.parametrize("features", [{"dwell_time": "1 ms"}, {"nope": None}, [], "sealed", {"a/b": 1}])
def test_features_that_the_category_lacks_are_refused(features):
    (error,) = check(template("60ghz-data", features=features)).errors
    assert error.pointer.startswith("/features")


def test_init_and_schema_know_a_packs_features():
    pack('fact = "own"\nat_most = "60 s"', feature('"time"', 'example = "30 s"'))
    design = json.loads(cli("init", "own", "--rules", "house").stdout)
    assert (design["category"], design["features"]) == ("own", {"own": "30 s"})
    assert statuses(design, Checker(Options(rules=(Path("house"),)))) == ["pass"]
    assert '"30 s"' in cli("schema", "transmitter", "--rules", "house").stdout
    assert '"30 s"' not in cli("schema", "transmitter").stdout


def test_init_adds_what_an_extension_asks_for():
    pack('fact = "own"\nrequired = true', feature('"yes-no"'), 'kind = "transmitter"\nextends = ["60ghz-data"]')
    features = json.loads(cli("init", "60ghz-data", "--rules", "house").stdout)["features"]
    assert features == template("60ghz-data")["features"] | {"own": True}
