import json
from pathlib import Path

import pytest

import compliance
from tests.support import changed, cli, save
from tests.support.docks import DOCK, WARNED
from tests.support.house_rules import HOUSE, packs

pytestmark = pytest.mark.usefixtures("here")


def test_strict_is_a_flag_a_setting_and_a_keyword():
    path = save("a.json", WARNED)
    lax, strict = compliance.check(path), compliance.check(path, strict=True)
    assert [(r.status, r.exit_code, r.decision_rule.strict) for r in (lax, strict)] == [
        ("pass", 0, False),
        ("incomplete", 3, True),
    ]
    assert ["The run is strict" in compliance.render(report) for report in (lax, strict)] == [False, True]
    assert not any(result.is_finding for result in lax.declarations[0].results)
    Path("compliance.toml").write_text("strict = true\n")
    assert [cli("check", path, *flags).returncode for flags in ([], ["--no-strict"])] == [3, 0]


@pytest.mark.parametrize(
    ("name", "table"), [("compliance.toml", ""), ("pyproject.toml", '\ufeff[tool."compliance"]\n')]
)
def test_settings_rank_below_flags(name, table):
    packs(HOUSE.replace("37 dBm", "38 dBm"))
    Path(name).write_text(
        f'{table}format = "json"\nedition = "report"\nallow-incomplete = true\nrules = ["house"]\nguard-band = "1 dB"\n'
    )
    save("below/a.json", changed(DOCK, exposure=None))
    done = cli("check", "a.json", "--guard-band", "0dB", cwd="below")
    report = json.loads(done.stdout)
    assert (done.returncode, report["edition"], report["decision_rule"]["guard_band"]["value"]) == (0, "report", 0)
    assert report["declarations"][0]["results"][-1]["rule"] == "house.eirp"
    assert [cli("check", "below", flag).returncode for flag in ("--no-allow-incomplete", "--isolated")] == [3, 3]


def test_a_misspelt_setting_is_an_error():
    Path("compliance.toml").write_text("fail-margnal = true\n")
    done = cli("check", save("a.json", DOCK))
    assert (done.returncode, done.stderr.endswith("compliance.toml: fail-margnal: unknown key\n")) == (2, True)
