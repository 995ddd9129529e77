"""Each dependency at the lowest version that pyproject.toml admits."""

import json
import os
import subprocess
import sys
import tomllib

import pytest

from tests.support import FIXTURES, ROOT, changed, cli, save, template
from tests.support.pages import fetch, served


@pytest.mark.slow
@pytest.mark.skipif(sys.version_info >= (3, 13), reason="the oldest numpy has no wheel for this Python")
def test_the_lowest_versions_give_the_same_verdicts(here):
    needs = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    lowest = [need.replace(">=", "==") for need in needs]
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-compile", "--target", "lowest", *lowest]
    subprocess.run(install, check=True, capture_output=True, timeout=900)
    through_pint = save("feet.json", changed(template("60ghz-data"), exposure={"distance": "2 ft"}))

    def verdicts(**env):
        report = json.loads(cli("check", FIXTURES, through_pint, "--format", "json", "--isolated", env=env).stdout)
        return [(each["status"], [result["status"] for result in each["results"]]) for each in report["declarations"]]

    old = {"PYTHONPATH": os.pathsep.join([str(here / "lowest"), str(ROOT)])}
    assert verdicts(**old) == verdicts()
    assert cli("check", FIXTURES / "pass", "--format", "html", env=old).returncode == 0
    with served(sys.executable, "-m", "compliance", "serve", here, env=os.environ | old) as (_, address):
        assert "2 ft" in fetch(address, "/edit", file="feet.json")
