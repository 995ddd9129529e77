import json
import os

import pytest

from tests.support import FIXTURES, check, save, sweep, template, trace

GAIN = '[name="/antennas/0/gain"]'
SLOW_KINDS = ("crossroads", "factory", "meeting-room", "roof", "scene", "uwb-crowd")
NAMES = sorted(path.stem for path in (FIXTURES / "templates").glob("*.json"))


def shown(client, declaration, file="a.json"):
    """The last of each part of the answer."""
    text = declaration if isinstance(declaration, str) else json.dumps(declaration)
    lines = client.post("/api/check", json={"file": file, "text": text}).text.splitlines()
    return {key: value for line in lines for key, value in json.loads(line).items()}


@pytest.mark.parametrize("name", [pytest.param(n, marks=[pytest.mark.slow] * (n in SLOW_KINDS)) for n in NAMES])
def test_every_template_is_shown(client, name):
    client.set_cookie("lang", "ja")
    parts = shown(client, template(name, example=True))
    assert parts["status"] == "pass"
    assert ">適合<" in parts["verdict"]
    assert "警告 1 件" in parts["verdict"]
    assert "`" not in parts["body"] + parts["notes"]
    assert "style=" not in parts["drawings"]


def test_a_fail_says_what_would_pass_and_marks_its_field(client):
    parts = shown(client, template("60ghz-data", antennas__0__gain="21.5 dBi"))
    assert "-1.50 dB" in parts["verdict"]
    assert "the gain may be at most 20 dBi" in parts["body"]
    assert [mark["level"] for mark in parts["marks"]] == ["fail"]
    assert 'class="limit"' in parts["drawings"]


def test_what_is_missing_never_looks_like_a_pass(client):
    parts = shown(client, template("60ghz-data", receiver_emissions=None))
    assert "pass" not in parts["verdict"]
    assert [(mark["pointer"], mark["level"]) for mark in parts["marks"]] == [("/receiver_emissions", "incomplete")]


@pytest.mark.parametrize("text", ["", "[]", '{"kind": ', '{"kind": []}', '{"kind": "transmitter", "category": "x"}'])
def test_broken_text_is_invalid(client, text):
    parts = shown(client, text)
    assert (parts["status"], parts["marks"][0]["level"]) == ("invalid", "invalid")
    assert "margin" not in parts["verdict"]


def test_users_text_stays_text(client):
    parts = shown(client, template("wifi-module", modes__0__name="<img src=x>'", example=True))
    assert "&lt;img" in parts["body"]
    assert "<img" not in parts["verdict"] + parts["body"] + parts["notes"] + parts["drawings"]


def test_a_file_outside_the_folder_is_refused(client):
    assert client.post("/api/check", json={"file": "../a.json", "text": "{}"}).status_code == 403


def leaking(folder, level):
    """Every such trace has the same size and time."""
    entry = trace(folder / "a.csv", sweep(2224, 3224, 1, level)) | {"file": "a.csv"}
    os.utime(folder / "a.csv", (1e9, 1e9))
    return {"format": 1, "kind": "satellite-if", "name": "booster", "leakage": [entry]}


def test_evidence_that_changes_is_read_again(client, folder):
    assert [shown(client, leaking(folder, level))["status"] for level in (-90, -10, -90)] == ["pass", "fail", "pass"]


def opened(page, folder, declaration):
    save(folder / "a.json", declaration)
    page.goto("/edit?file=a.json")
    page.wait_for_selector("#verdict[data-state=current]")


def wait_for(page, verdict):
    page.wait_for_selector(f"#verdict[data-state=current] > strong.{verdict}")


@pytest.mark.slow
def test_the_verdict_follows_typing_and_a_finding_leads_to_its_field(page, folder):
    opened(page, folder, template("60ghz-data"))
    page.click("#results [data-key=pass] > summary")
    page.eval_on_selector("#results", "pane => pane.scrollTop = 200")
    page.fill(GAIN, "21.5 dBq")
    wait_for(page, "invalid")
    page.fill(GAIN, "21.5 dBi")
    wait_for(page, "fail")
    assert page.eval_on_selector("#results", "pane => pane.scrollTop") == 200
    assert page.is_visible("#results [data-key=pass] .margins")
    page.click("#results .card.fail a")
    page.wait_for_selector("#form input:focus")


@pytest.mark.slow
def test_a_warning_is_answered_on_the_spot(page, folder):
    opened(page, folder, template("60ghz-data", example=True))
    page.click(".card.warning summary")
    page.fill(".card.warning input", "A drill")
    page.fill(GAIN, "18 dBi")
    page.wait_for_selector("#verdict:has-text('+2.00 dB')")
    page.press(".card.warning input", "Enter")  # the reason has outlasted the update
    page.wait_for_selector(".card.answered")
    assert "0 warnings" in page.inner_text("#verdict")
    with page.expect_response("**/api/save"):
        page.click("#save")
    saved = json.loads((folder / "a.json").read_bytes())
    assert {doubt.answer for each in check(saved).results for doubt in each.doubts} == {"A drill"}


@pytest.mark.slow
@pytest.mark.parametrize("path", ["edit", "check"])
def test_a_pass_goes_when_the_server_is_silent_or_gone(page, folder, path):
    opened(page, folder, template("60ghz-data"))
    held = []
    page.route(f"**/api/{path}", lambda route: held.append(route))
    page.fill(GAIN, "30 dBi")
    page.wait_for_selector("#verdict:has-text('Checking')")
    page.route(f"**/api/{path}", lambda route: route.abort())
    for route in held:
        route.abort()
    page.wait_for_selector("#verdict:has-text('No verdict')")
    assert not page.query_selector("#verdict .pass")
    page.unroute_all()
    wait_for(page, "fail")


@pytest.mark.slow
def test_evidence_is_read_again_when_the_window_regains_focus(page, folder):
    opened(page, folder, leaking(folder, -90))
    leaking(folder, -10)
    page.evaluate("dispatchEvent(new Event('focus'))")
    wait_for(page, "fail")
    assert page.is_visible("#results .card.fail")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["wifi-module", "buried"])
def test_axe_finds_nothing_serious(page, folder, name):
    from axe_playwright_python.sync_playwright import Axe

    opened(page, folder, template(name, example=True))
    found = Axe().run(page, context={"include": [["#results"], ["#verdict"]]}).response["violations"]
    assert [(each["id"], each["nodes"][0]["html"]) for each in found if each["impact"] in ("serious", "critical")] == []


def test_made_up_values_point_to_their_box(client):
    body = shown(client, template("60ghz-data", example=True))["body"]
    assert ("untick the box" in body, "remove" in body) == (True, False)


@pytest.mark.parametrize(("gain", "differs"), [("1.8 dBi", True), ("2.14 dBi", False)])
def test_where_either_limit_may_be_met_the_bar_and_the_matrix_give_both_margins(client, gain, differs):
    parts = shown(client, template("wifi-module", antennas=[{"gain": gain}]))
    assert ("as 8 mW/MHz: +0.97 dB" in parts["verdict"]) == differs  # against 10 mW/MHz
    assert ("10.83 dBm/MHz: +1.31 dB" in parts["body"]) == differs  # against 12.14 dBm/MHz


@pytest.mark.parametrize(("name", "is_said"), [("buried", True), ("local-5g", False)])
def test_a_buried_station_says_why_its_power_has_less_room_than_its_margin(client, name, is_said):
    assert ("less room than the margin" in shown(client, template(name))["body"]) == is_said
