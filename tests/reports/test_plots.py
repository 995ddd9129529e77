import pytest

import compliance
from compliance.base.figures import ChannelSpectrum, MaskPanel
from tests.support import FIXTURES, check, reading, results, sweep, template, trace
from tests.support.reports import FILED, page_of

UNWANTED = "60ghz.unwanted-emissions"
LAB = FIXTURES / "pass" / "60ghz-lab-evidence.json"


def skirt(*entries):
    """The drawing of 55.62 to 57 GHz, where the limit is -26 dBm/MHz."""
    judged = results(template("60ghz-data", unwanted_emissions=list(entries)), UNWANTED, drawings=True)
    (result,) = (each for each in judged if each.key == "(55.62 GHz, 57 GHz]")
    return result.status, result.drawings[0]


def top(curve):
    return max((level for level in curve if level is not None), default=None)


def test_a_settled_search_is_drawn_apart_from_the_bound(here):
    search = trace("search.csv", sweep(55620, 57000, 1, -50, {56500: -20}), detector="peak")
    status, panel = skirt(search, {"frequency": "56.5 GHz", "level": "-29 dBm/MHz"})
    assert (status, top(panel.bound), top(panel.superseded)) == ("pass", pytest.approx(-29), pytest.approx(-20))
    status, panel = skirt(search)
    assert (status, top(panel.bound), top(panel.superseded)) == ("incomplete", pytest.approx(-20), None)


def test_ports_are_drawn_summed():
    _, panel = skirt(*(reading("55.62 GHz", "57 GHz", "-40 dBm/MHz", port=port) for port in "AB"))
    assert list(panel.bound) == pytest.approx([-36.99] * len(panel.bound), abs=0.005)


def test_no_passing_mask_is_drawn_over_its_limit():
    passes = [r for each in compliance.check([LAB, *FILED]).declarations for r in each.results if r.status == "pass"]
    panels = [each for result in passes for each in result.drawings if isinstance(each, MaskPanel)]
    assert any(top(panel.superseded) is not None and top(panel.superseded) > panel.limit for panel in panels)
    assert all(level <= panel.limit + 1e-9 for panel in panels for level in panel.bound if level is not None)


def test_a_limit_is_labelled_in_the_laws_unit():
    assert "4 nW/100kHz (-53.98 dBm/100kHz)" in [
        each.text for each in page_of(template("60ghz-data")).iter() if each.tag.endswith("}text")
    ]


def test_a_spectrum_is_drawn_with_its_edges_and_only_on_request(here):
    flat = trace("channel.csv", sweep(58480, 62480, 2, -70, dict.fromkeys(range(59480, 61481, 2), -10)), rbw="3 MHz")
    dock = template("60ghz-data", channels=[{"frequency": "60.48 GHz", "spectrum": flat}])
    (drawing,) = results(dock, "60ghz.band", drawings=True)[0].drawings
    assert isinstance(drawing, ChannelSpectrum)
    assert drawing.occupied == pytest.approx((59490e6, 61470e6), abs=2e6)  # 0.5 % of 2 GHz off each side
    assert [each.get("class") for each in page_of(dock).iter()].count("edge") == 3  # with the legend's
    plain = check(dock)
    assert plain.description is None
    assert not any(result.drawings for result in plain.results)
