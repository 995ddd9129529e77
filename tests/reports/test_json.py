import hashlib
import json
import re

import jsonschema
import pytest

import compliance
from compliance import resources
from tests.support import FIXTURES
from tests.support.reports import EIRP


def test_json_meets_its_schema_and_keeps_its_keys(everything):
    report = json.loads(compliance.render(everything, "json"))
    jsonschema.validate(report, json.loads((resources.SCHEMAS / "report.schema.json").read_bytes()))
    (declaration,) = json.loads(compliance.render(compliance.check(EIRP), "json"))["declarations"]
    (eirp,) = [result for result in declaration["results"] if result["rule"] == "60ghz.eirp"]
    assert (
        eirp.items()
        >= {
            "status": "fail",
            "value": {"value": 41.5, "unit": "dBm"},
            "limit": {"value": 40, "unit": "dBm"},
            "margin": {"value": -1.5, "unit": "dB"},
            "pointer": "/antennas/0/gain",
            "line": 11,
            "details": {},
        }.items()
    )


@pytest.mark.parametrize("format", ["json", "html"])
def test_provenance_has_the_digest_of_every_input(format):
    path = FIXTURES / "pass" / "60ghz-lab-evidence.json"
    text = compliance.render(compliance.check(path), format)
    evidence = [FIXTURES / "evidence" / f"{name}.csv" for name in ("cable-loss", "channel", "lower-skirt-peak")]
    packs = [
        resources.RULES / name
        for name in ("60ghz-data.toml", "common/60ghz-method.toml", "common/law.toml", "common/features.toml")
    ]
    assert set(re.findall("[0-9a-f]{64}", text)) == {
        hashlib.sha256(p.read_bytes()).hexdigest() for p in (path, *evidence, *packs)
    }
    assert all(fact in text for fact in (compliance.__version__, "2026-04-03", "2026-05-27", "not a certificate"))
