"""The whole page in a real browser: a job from start to report, and that nothing typed is lost."""

import json
import re
from urllib.parse import quote

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

import compliance
from tests.support import FIXTURES, save, template
from tests.support.pages import drag

pytestmark = pytest.mark.slow

SCRIPT = "import('/static/declaration.js')"


@pytest.fixture
def path(folder, page):
    save(folder / "a.json", template("60ghz-data", name="stored"))
    page.goto("/edit?file=a.json")
    return folder / "a.json"


def rename(page, name):
    edits = [{"op": "set", "pointer": "/name", "value": name}]
    page.evaluate(f"edits => {SCRIPT}.then(it => it.edit(edits, true)).catch(() => null)", edits)


def shown(page):
    text = page.evaluate(f"{SCRIPT}.then(async it => (await it.settled(), it.current().text))")
    return json.loads(text)["name"]


def stored(path):
    return json.loads(path.read_bytes())["name"]


def download(page, words, folder):
    page.get_by_role("button", name="Download").click()
    with page.expect_download() as coming:
        page.get_by_text(words).click()
    coming.value.save_as(path := folder / coming.value.suggested_filename)
    return path


def test_from_an_empty_folder_to_a_report_by_the_words_on_the_page(page, folder, tmp_path):
    page.goto("/")
    page.get_by_role("link", name="New declaration").click()
    page.get_by_text("Data communication").click()
    page.get_by_label("Name").fill("Dock")
    page.get_by_role("button", name="Create").click()
    page.get_by_role("button", name="Remove Channels, row 2").click()
    page.get_by_text("These values are still made up").click()
    plan = load_workbook(download(page, "Test plan (Excel)", tmp_path))
    cells = str([list(sheet.values) for sheet in plan])
    assert ("60480" in cells, "62640" in cells) == (True, False)  # MHz

    drag(page, FIXTURES / "laboratory")
    page.get_by_role("button", name="Accept").click()
    expect(page.locator("#results")).to_contain_text("above 67.5 GHz")
    verdict = page.locator("#verdict strong")
    expect(verdict).to_have_text("incomplete")
    page.get_by_role("textbox", name="Measured power").first.fill("91")
    page.get_by_role("textbox", name="Measured frequency, Channels, row 1").fill("60.48027")
    page.keyboard.press("Tab")
    expect(verdict).to_have_text("pass")
    expect(page.locator("#verdict")).to_contain_text("+2.50 dB")  # 40 dBm, less 20 dBm and 17.5 dBi

    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Not saved", exact=True)).to_be_hidden()
    report = download(page, "Report (HTML)", tmp_path)
    assert report.name == "Dock report.html"
    for sent in (FIXTURES / "laboratory").iterdir():
        assert (folder / "laboratory" / sent.name).read_bytes() == sent.read_bytes()
        assert sent.name in report.read_text("utf-8")
    assert compliance.check(folder / "Dock.json").status == "pass"


@pytest.mark.parametrize("view", ["/", "/new"])
def test_files_dropped_before_a_declaration_is_open_get_advice(page, folder, view):
    page.goto(view)
    drag(page, FIXTURES / "laboratory")
    expect(page.get_by_role("alert")).to_contain_text("Open or start a declaration first")
    assert list(folder.iterdir()) == []


def test_edits_survive_a_reload_and_a_closed_tab_until_they_are_saved(page, path):
    rename(page, "mine")
    page.reload()
    assert (shown(page), stored(path)) == ("mine", "stored")
    other = page.context.new_page()
    page.close()
    other.goto("/edit?file=a.json")
    expect(other.locator("#unsaved")).to_be_visible()
    other.keyboard.press("Control+s")
    expect(other.locator("#unsaved")).to_be_hidden()
    assert stored(path) == "mine"


def test_an_edit_that_did_not_reach_the_server_survives_a_reload(page, path):
    page.route("**/api/edit", lambda route: route.abort())
    rename(page, "mine")
    page.click("#save")
    expect(page.locator("#trouble")).to_contain_text("cannot reach")
    page.unroute("**/api/edit")
    page.reload()
    assert (shown(page), stored(path)) == ("mine", "stored")


def test_edits_can_be_discarded(page, path):
    rename(page, "mine")
    page.on("dialog", lambda dialog: dialog.accept())
    with page.expect_navigation():
        page.click("#discard")
    assert shown(page) == "stored"


@pytest.mark.parametrize(
    ("answer", "in_page", "on_disk"),
    [("cancel", "mine", "theirs"), ("theirs", "theirs", "theirs"), ("mine", "mine", "mine")],
)
def test_the_person_is_asked_about_a_change_on_disk_even_after_a_reload(page, path, answer, in_page, on_disk):
    rename(page, "mine")
    save(path, template("60ghz-data", name="theirs"))
    page.reload()
    page.click("#save")
    button = page.locator(f"#conflict [value={answer}]")
    if answer == "theirs":
        with page.expect_navigation():
            button.click()
    else:
        button.click()
    expect(page.locator("#unsaved")).to_be_visible(visible=answer == "cancel")
    assert (shown(page), stored(path)) == (in_page, on_disk)


def test_a_pass_does_not_outlive_a_change_on_disk(page, path):
    expect(page.locator("#verdict > strong")).to_have_text("pass")
    save(path, template("60ghz-data", name="theirs", antennas__0__gain="45 dBi"))
    expect(page.locator("#verdict > strong")).to_have_text("fail", timeout=15_000)
    expect(page.locator("[name='/name']")).to_have_value("theirs")
    expect(page.locator("#unsaved")).to_be_hidden()
    expect(page.locator("#outdated")).to_be_hidden()


@pytest.mark.parametrize("is_removed", [False, True])
def test_a_change_on_disk_is_announced_and_takes_no_edit_away(page, path, is_removed):
    rename(page, "mine")
    path.unlink() if is_removed else save(path, template("60ghz-data", name="theirs"))
    page.evaluate("dispatchEvent(new Event('focus'))")
    expect(page.locator("#outdated")).to_be_visible()
    assert shown(page) == "mine"
    page.click("#save")
    page.click("#conflict [value=mine]")
    expect(page.locator("#outdated")).to_be_hidden()
    assert stored(path) == "mine"


def test_broken_json_opens_as_text_with_its_error_and_can_be_mended(page, folder):
    (folder / "a.json").write_text('{"format": 1,\n "name": "a" "kind": "station"}')
    page.goto("/edit?file=a.json")
    editor = page.locator("#form textarea")
    expect(editor).to_have_value((folder / "a.json").read_text())
    expect(page.locator("#form")).to_contain_text(re.compile("line 2", re.IGNORECASE))
    editor.fill('{"name": "mended"}')
    page.keyboard.press("Control+s")
    expect(page.locator("#unsaved")).to_be_hidden()
    assert (folder / "a.json").read_text() == '{"name": "mended"}'


def test_users_text_stays_text_on_every_page(page, folder):
    markup = "\"'><i class=planted>"
    antennas = [{"name": markup, "gain": "90 dBi"}]
    save(folder / f"{markup}.json", template("60ghz-data", name=markup, antennas=antennas, metadata={markup: markup}))
    save(folder / "bad.json", template("60ghz-data", power={"rated": markup, markup: 1}))
    for name in (f"{markup}.json", "bad.json"):
        page.goto(f"/edit?file={quote(name)}")
        expect(page.locator("#results")).to_contain_text("<i class=planted>")
        expect(page.locator("#form input").first).to_be_attached()
        assert page.locator(".planted").count() == 0
    page.goto("/", wait_until="networkidle")
    expect(page.locator("main")).to_contain_text(markup)
    assert page.locator(".planted").count() == 0
