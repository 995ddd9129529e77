"""The form: what it shows, and what typing in it does to the file."""

import json
import re
import shutil
from html import unescape

import pytest

from compliance import resources
from tests.support import ROOT
from tests.support.pages import client_of

TEMPLATES = sorted((ROOT / "fixtures" / "templates").glob("*.json"))
DOCK = json.loads((ROOT / "fixtures" / "templates" / "60ghz-data.json").read_text("utf-8"))
PACK = """
format = 1
kind = "transmitter"
extends = ["60ghz-data"]

[features.warm_up]
title = { en = "Warm-up time", ja = "暖機時間" }
holds = "time"
example = "3 s"
description = { en = "How long it waits", ja = "待ち時間" }

[[rule]]
id = "house.warm-up"
title = { en = "Warm-up", ja = "暖機" }
source = "House rules"
fact = "warm_up"
at_least = "1 s"
"""


def drawn(client, value, **view):
    text = value if isinstance(value, str) else json.dumps(value)
    response = client.post("/api/form", json={"file": "a.json", "text": text, **view})
    assert response.status_code == 200
    return response.text


def names(html):
    return [unescape(name) for name in re.findall(r' name="([^"]*)"', html)]


def leaves(value, pointer=""):
    if not isinstance(value, dict | list):
        return [pointer]
    members = value.items() if isinstance(value, dict) else enumerate(value)
    return [leaf for key, each in members for leaf in leaves(each, f"{pointer}/{key}")]


@pytest.mark.parametrize("path", TEMPLATES, ids=lambda path: path.stem)
def test_every_value_of_a_template_has_one_input(client, path):
    value = json.loads(path.read_text("utf-8"))
    wanted, found = set(leaves(value | {"metadata": {}})) - {"/format", "/kind"}, set()
    for mode in range(len(value.get("modes", [0]))):
        html = drawn(client, value, mode=mode, asked=sorted(wanted))
        assert len(names(html)) == len(set(names(html)))
        assert 'data-type="json"' not in html
        found |= set(names(html))
    assert wanted <= found


@pytest.mark.parametrize("kind", resources.KINDS)
def test_any_value_under_any_key_can_be_reached(client, kind):
    keys = set(json.loads((resources.SCHEMAS / f"{kind}.schema.json").read_bytes())["properties"])
    keys -= {"format", "kind", "$schema", "metadata"}
    for odd in (7, "x", [[{"a": 1}], 2], {"a/b": [1]}):
        shown = names(drawn(client, {"kind": kind, "colour": odd} | dict.fromkeys(keys, odd)))
        assert {name.split("/")[1] for name in shown} == keys | {"colour"}


def test_a_level_has_its_rbw_beside_it(client):
    assert "/unwanted_emissions/0/rbw" in names(drawn(client, DOCK | {"unwanted_emissions": [{"level": "1 nW"}]}))


@pytest.mark.parametrize(("rated", "has_example"), [("8 mW", True), ("8 mW/MHz", False)])
def test_an_example_in_another_unit_than_the_rating_is_not_offered(client, rated, has_example):
    html = drawn(client, DOCK | {"power": {"rated": rated}})
    assert ("e.g." in re.search(r'name="/power/measured/0"[^>]*', html)[0]) == has_example


def test_a_users_pack_adds_its_feature(folder):
    (folder / "packs").mkdir()
    (folder / "packs" / "house.toml").write_text(PACK, "utf-8")
    client = client_of(folder, rules=(folder / "packs",))
    html = drawn(client, DOCK)
    assert "/features/warm_up" in names(html)
    assert all(words in html for words in ("Warm-up time", "How long it waits", 'data-unit="s"'))
    assert "/features/warm_up" not in names(drawn(client, DOCK | {"category": "uwb-indoor"}))


def test_a_section_that_the_pack_never_reads_is_hidden_unless_filled(client):
    assert "/in_band_emissions" not in drawn(client, DOCK)
    assert "/in_band_emissions/0/level" in names(drawn(client, DOCK | {"in_band_emissions": [{"level": "1 mW"}]}))


def test_the_packs_names_are_offered(client):
    html = drawn(client, {"kind": "coexistence"})
    assert 'list="names:preset"' in html
    assert '<option value="xgp-base">' in html
    assert '<option value="concrete">' in drawn(client, {"kind": "scene"})


def test_users_text_stays_text(client):
    assert "<i>" not in drawn(client, DOCK | {"name": '"><i>', '"><i>': "</textarea><i>", "category": "<i>"})


def test_a_long_table_is_cut_short_until_a_row_is_asked_for(client):
    value = DOCK | {"antennas": [{"gain": "1 dBi"}] * 202}
    assert "/antennas/201/gain" not in names(drawn(client, value))
    assert "/antennas/201/gain" in names(drawn(client, value, asked=["/antennas/201/gain"]))


class Editor:
    def __init__(self, page, folder):
        self.page, self.path = page, folder / "a.json"

    def open(self, value):
        self.path.write_text(value if isinstance(value, str) else json.dumps(value), "utf-8")
        self.page.goto("/edit?file=a.json")
        self.wait()

    def wait(self):
        self.page.wait_for_selector('#form[aria-busy="false"]')

    def at(self, pointer):
        return self.page.locator(f'#form [name="{pointer}"]')

    def click(self, button):
        self.page.click(f'[id="{button}"]')
        self.wait()

    def saved(self):
        with self.page.expect_response("**/api/save"):
            self.page.click("#save")
        return json.loads(self.path.read_text("utf-8"))

    def send(self, event, detail):
        self.page.evaluate(
            "([name, detail]) => document.dispatchEvent(new CustomEvent(name, {detail}))", [event, detail]
        )


@pytest.fixture
def editor(page, folder):
    page.set_default_timeout(15_000)
    return Editor(page, folder)


REENTER = """() => {
  const controls = [...document.querySelectorAll("#form [data-type]")].filter((each) => each.value);
  for (const each of controls) each.dispatchEvent(new Event("input", {bubbles: true}));
  return controls.length;
}"""


@pytest.mark.slow
def test_every_template_saves_back_unchanged_with_every_field_entered_again(editor, page):
    page.route("**/api/check*", lambda route: route.abort())  # a scene would be traced for nothing
    for path in TEMPLATES:
        shutil.copy(path, editor.path)
        page.goto("/edit?file=a.json")
        editor.wait()
        assert page.evaluate(REENTER) > 3
        for mode in range(1, page.locator("#form .tab").count()):
            editor.click(f"tab:{mode}")
            page.evaluate(REENTER)
        editor.saved()
        assert editor.path.read_bytes() == path.read_bytes(), path.name


@pytest.mark.slow
def test_typing(editor, page):
    editor.open(DOCK | {"metadata": {"job": 1}, "colour": {"a": 1}})
    editor.at("/power/rated").fill("")
    page.wait_for_timeout(400)
    editor.at("/power/rated").press_sequentially("５0")
    page.keyboard.press("Tab")
    editor.at("/features/carrier_sense").select_option("")
    assert editor.at("/power/rated").input_value() == "50 mW"
    editor.at("/features/telecom_line").select_option("false")
    editor.at("/features/id_code_bits").fill("many")
    editor.at("/unwanted_emissions/0/band/1").fill("55")
    editor.at("/example").uncheck()
    editor.click("add:/power/measured")
    page.keyboard.type("92")
    editor.at("/antennas/0/gain").press("Enter")
    editor.at("/antennas/1/gain").fill("3")
    saved = editor.saved()
    assert list(saved["power"].items()) == [("rated", "50 mW"), ("measured", ["91 mW", "92 mW"])]
    assert saved["features"] == {
        "enclosure": "sealed",
        "telecom_line": False,
        "id_code_bits": "many",
        "user_can_stop": True,
    }
    assert saved["unwanted_emissions"][0]["band"] == ["30 MHz", "55 GHz"]
    assert saved["antennas"][1] == {"gain": "3 dBi"}
    assert (saved["metadata"], saved["colour"], "example" in saved) == ({"job": 1}, {"a": 1}, False)


@pytest.mark.slow
def test_rows_columns_and_unions(editor, page):
    editor.open(DOCK | {"results": ["lab.csv"]})
    editor.click("remove:/channels/0")
    editor.click("form-undo")
    editor.click("add-text:/channels")
    page.keyboard.type("58.32-62.64 GHz step 2.16 GHz")
    editor.click("spread:/results/0")
    editor.at("/results/0/detector").select_option("rms")
    page.click('[id="columns:/unwanted_emissions"] summary')
    editor.click("column:/unwanted_emissions/correction")
    editor.at("/unwanted_emissions/0/correction").fill("3 dB")
    editor.click("add:/unwanted_emissions/0/correction")
    editor.at("/unwanted_emissions/0/correction/1/loss").fill("2")
    editor.at("/antennas/0/name").evaluate("""(input) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", "a\\t1\\r\\nb\\t2\\r\\n");
      input.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
    }""")
    assert editor.at("/antennas/1/gain").input_value() == "2 dBi"
    saved = editor.saved()
    assert saved["channels"] == [*DOCK["channels"], "58.32-62.64 GHz step 2.16 GHz"]
    assert saved["results"] == [{"file": "lab.csv", "detector": "rms"}]
    assert saved["unwanted_emissions"][0]["correction"] == ["3 dB", {"loss": "2 dB"}]
    assert saved["antennas"] == [{"name": "a", "gain": "1 dBi"}, {"name": "b", "gain": "2 dBi"}]


@pytest.mark.slow
def test_modes_and_findings(editor, page):
    from axe_playwright_python.sync_playwright import Axe

    editor.open((ROOT / "fixtures" / "templates" / "product.json").read_text("utf-8"))
    editor.send("goto", {"pointer": "/modes/1/antennas/0/aperture"})
    page.wait_for_selector('[name="/modes/1/antennas/0/aperture"]:focus')
    page.keyboard.type("wide")
    field = page.wait_for_selector('[name="/modes/1/antennas/0/aperture"][aria-invalid="true"]')
    assert "wide" in page.inner_text(f"#{field.get_attribute('aria-describedby')}")
    violations = Axe().run(page, "#form").response["violations"]
    assert [each for each in violations if each["impact"] in ("serious", "critical")] == []
    page.get_by_role("button", name="Duplicate").click()
    page.wait_for_selector('[name="/modes/2/name"]:focus')
    editor.click("tab:0")
    page.get_by_role("button", name="Remove this mode").click()
    editor.wait()
    modes = editor.saved()["modes"]
    assert [(mode["name"], mode["antennas"][0]["aperture"]) for mode in modes] == [("LE", "wide"), ("LE 2", "wide")]


@pytest.mark.slow
def test_broken_json_opens_as_text_and_becomes_a_form_once_mended(editor, page):
    editor.open('{"kind": "station",\n "name" "x"}')
    assert "Line 2" in page.inner_text("#form .banner")
    assert page.input_value("#form-text") == '{"kind": "station",\n "name" "x"}'
    page.fill("#form-text", '{"kind": "station", "name": "x"}')
    editor.click("form-switch")
    editor.at("/name").fill("y")
    editor.click("form-switch")
    assert json.loads(page.input_value("#form-text")) == {"kind": "station", "name": "y"}
