import json

import pytest

from compliance.readers.sniffing import looks_like_declaration
from tests.support import changed, check, error, results, template

WAIVER = {"rule": "2.4ghz.power-tolerance", "reason": "Retest is booked", "expires": "2999-01-01"}


def product(*modes, **shared):
    return {"format": 1, "kind": "product", "name": "Module", "modes": list(modes), **shared}


def mode(name, of="bluetooth-le", **changes):
    return template(of, format=None, kind=None, **changes) | {"name": name}


def test_a_mode_is_judged_exactly_as_the_same_transmitter():
    def figures(report):
        return [(each.rule, each.status, each.value, each.limit, each.margin) for each in report.results]

    assert figures(check(product(mode("LE")))) == figures(check(template("bluetooth-le")))


def test_the_product_takes_its_worst_mode():
    report = check(product(mode("1M"), mode("2M", power__measured=["3.1 mW"])))  # 24 % over 2.5 mW
    assert report.status == "fail"
    assert [(each.name, each.status) for each in report.modes] == [("1M", "pass"), ("2M", "fail")]
    (failed,) = (each for each in report.results if each.status == "fail")
    assert (failed.mode, failed.pointer) == ("2M", "/modes/1/power/measured")


def test_objects_merge_by_key_and_lists_replace():
    own = mode("LE", power={"measured": ["1.6 mW"]}, antennas=[{"gain": "1 dBi"}])
    declared = product(own, power={"rated": "2.5 mW", "duty": "50 %"}, antennas=[{"gain": "30 dBi"}])
    (deviation,) = results(declared, "2.4ghz.power-tolerance")
    assert deviation.value.value == pytest.approx(28)  # 3.2 mW in a burst
    assert [each.pointer for each in results(declared, "2.4ghz.total-power")] == ["/power/rated"]
    assert [each.status for each in results(declared, "2.4ghz.gain")] == ["pass"]


def test_an_error_points_at_where_its_key_was_written():
    assert error(product(mode("LE", power={"duty": "50 %"})))[0] == "/modes/0/power"
    assert error(product(mode("1M", category=None), mode("2M", category=None), category="2.4"))[0] == "/category"
    assert error(product(mode("LE"), mode("ｌｅ")))[0] == "/modes/1/name"


def test_what_is_shared_goes_only_to_the_modes_that_can_use_it():
    dock = mode("60", "60ghz-data", exposure=None)
    shared = {"features": {"modulation": "gfsk"}, "exposure": {"distance": "50 cm"}}
    report = check(product(dock, mode("LE", features__modulation=None), **shared), strict=True)
    assert report.status == "pass"
    assert error(product(dock, features={"dwell_time": "1 ms"}))[0] == "/features/dwell_time"


def together(uwb_density, **keys):
    """Beyond 20 cm both limits are 1 mW/cm²."""
    dock = mode("60", "60ghz-data", exposure={"distance": "30 cm", "measured": "0.7 mW/cm2"})
    anchor = mode("UWB", "uwb-indoor", exposure={"distance": "30 cm", "measured": f"{uwb_density} mW/cm2"})
    return product(dock, changed(dock, name="60 again"), anchor, **keys)


@pytest.mark.parametrize(
    ("density", "keys", "status"), [(0.3, {}, "pass"), (0.301, {}, "fail"), (0.9, {"one_at_a_time": True}, "pass")]
)
def test_the_worst_exposure_of_each_category_adds(density, keys, status):
    exposures = [each for each in check(together(density, **keys)).results if each.rule.endswith(".exposure")]
    assert [each.status for each in exposures] == [status] * 3


@pytest.mark.parametrize(
    ("changes", "is_named"),
    [({}, True), ({"modes__0__exposure__other_ratios": ["5 %"]}, False), ({"one_at_a_time": True}, False)],
)
def test_a_category_with_no_exposure_rule_is_named_as_unchecked(changes, is_named):
    titles = [each.title for each in check(template("product", **changes)).unchecked]
    assert any("exposure from 2.4ghz-data" in title for title in titles) == is_named


@pytest.mark.parametrize(
    ("anchor", "status"), [({"measured": "0.01 mW/cm2"}, "pass"), ({"measured": "0.1 mW/cm2"}, "incomplete")]
)
def test_a_calculation_near_a_body_fails_no_other_mode(anchor, status):
    """The dock's formula gives 1.989 mW/cm² at 15 cm, where the limit is 2."""
    near = {"distance": "15 cm"}
    declared = product(mode("60", "60ghz-data", exposure=near), mode("UWB", "uwb-indoor", exposure=near | anchor))
    assert check(declared).status == status


def test_calculations_near_a_body_add():
    near = {"distance": "15 cm"}
    declared = product(mode("60", "60ghz-data", exposure=near), mode("UWB", "uwb-indoor", exposure=near))
    alone, both = (results(declared | {"one_at_a_time": each}, "60ghz.exposure")[0] for each in (True, False))
    assert both.value.value > alone.value.value


@pytest.mark.parametrize(("distance", "status"), [("21 cm", "fail"), ("250 mm", "pass"), ("26 cm", "pass")])
def test_a_shared_measurement_of_exposure_holds_for_no_closer_mode(distance, status):
    dock = mode("60", "60ghz-data", exposure={"distance": distance})
    declared = product(dock, exposure={"distance": "25 cm", "measured": "0.5 mW/cm2"})
    (result,) = results(declared, "60ghz.exposure")
    assert (result.status, result.pointer == "/exposure/measured") == (status, status == "pass")


def test_other_radios_are_unchecked():
    assert any(
        "5 GHz Wi-Fi" in each.title for each in check(product(mode("LE"), other_radios=["5 GHz Wi-Fi"])).unchecked
    )


def test_a_waiver_may_name_a_mode():
    strong = mode("1M", power__measured=["3.1 mW"])
    report = check(product(strong, changed(strong, name="2M", aliases=["fast"]), waivers=[WAIVER | {"mode": "Fast"}]))
    assert [(r.mode, r.waiver is not None) for r in report.results if r.status == "fail"] == [
        ("1M", False),
        ("2M", True),
    ]
    assert error(product(strong, waivers=[WAIVER | {"mode": "3M"}]))[0] == "/waivers/0/mode"


def test_an_answer_may_name_a_mode():
    answers = [{"doubt": "example-values", "reason": "Training", "mode": "2M"}]
    report = check(product(mode("1M"), mode("2M"), example=True, answers=answers), strict=True)
    assert [each.status for each in report.modes] == ["incomplete", "pass"]


@pytest.mark.parametrize(
    ("value", "is_ours"),
    [
        ({"kind": "product", "sku": "A1"}, False),
        ({"kind": "product", "name": "Shoe", "modes": ["walk"], "results": []}, False),
        (product(), True),
        (changed(product(mode("LE")), format=None), True),
        (changed(product(mode("LE")), kind=None), True),
    ],
)
def test_other_json_about_products_is_not_taken_for_a_declaration(value, is_ours):
    assert looks_like_declaration(json.dumps(value)) == is_ours
