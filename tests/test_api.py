import json
from pathlib import Path

import numpy as np
import pint
import pytest

import compliance
from tests.support import changed, template
from tests.support.docks import DOCK
from tests.support.runs import booster

pytestmark = pytest.mark.usefixtures("here")


def test_the_api_takes_a_dict_with_pint_quantities():
    given = json.loads(json.dumps(DOCK))
    given["power"]["rated"] = pint.Quantity(0.2, "W")
    given["exposure"] = {
        "distance": pint.Quantity(2, "ft"),
        "measured": pint.Quantity(5, "W/m**2"),
        "duty": pint.Quantity(5, "%"),
    }
    given["unwanted_emissions"][1]["level"] = pint.Quantity(1, "uW/MHz")
    results = {r.rule: r for r in compliance.check(given).declarations[0].results if r.subject != "(66 GHz, 67.5 GHz]"}
    assert (round(results["60ghz.eirp"].margin.value, 2), results["60ghz.eirp"].line) == (-0.51, None)
    assert results["60ghz.exposure"].value == compliance.Amount(0.5, "mW/cm2")
    assert compliance.check(given | {"name": object()}).status == "invalid"


def test_the_api_finds_the_files_of_a_dict_in_its_folder():
    Path("lab").mkdir()
    declaration = changed(booster(name="lab/t.csv"), leakage__0__file="t.csv")
    assert [compliance.check(declaration, folder=folder).status for folder in ("lab", ".")] == ["pass", "invalid"]
    for bad in ({"edition": "draft"}, {"guard_band": "-1 dB"}):
        with pytest.raises(compliance.SetupError):
            compliance.check(declaration, **bad)


def test_the_public_names():
    public = {"check", "render", "Report", "DeclarationReport", "Result", "Problem", "Amount", "Status", "SetupError"}
    public |= {"Doubt", "Unchecked"}
    assert set(compliance.__all__) == public | {"__version__"}
    assert all(getattr(compliance, name) for name in compliance.__all__)


def test_the_api_takes_pint_densities_and_numpy_numbers():
    given = template("60ghz-data")
    given["unwanted_emissions"][1]["level"] = pint.Quantity(np.float32(-27), "dBm/MHz")
    given["unwanted_emissions"][1]["band"] = pint.Quantity(np.array([55.62, 57]), "GHz")
    given["features"] |= {"id_code_bits": np.int64(19), "carrier_sense": np.True_}
    report = compliance.check(given, guard_band=pint.Quantity(2, "dB"))
    margins = {(r.rule, r.key): (r.margin.value, r.marginal) for r in report.declarations[0].results if r.margin}
    assert margins["60ghz.unwanted-emissions", "(55.62 GHz, 57 GHz]"] == (1, True)
    assert margins["60ghz.id-code", ""] == (0, False)
