import hashlib
import io
import json
from urllib.parse import unquote

import openpyxl
import pytest

from tests.support import cli, template

DOCK = template("60ghz-data")
DESIGN = {key: value for key, value in DOCK.items() if key != "unwanted_emissions"}


def download(client, declaration, what, **more):
    return client.post("/api/download", json={"file": "a.json", "text": json.dumps(declaration), "what": what, **more})


def cells(data):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(data))}


@pytest.mark.parametrize("language", ["en", "ja"])
@pytest.mark.parametrize("what", ["plan", "html", "xlsx", "csv", "json", "geojson"])
def test_each_download_is_what_the_command_writes(client, folder, monkeypatch, what, language):
    declaration = template("factory") if what == "geojson" else DESIGN
    (folder / "a.json").write_text(json.dumps(declaration))
    monkeypatch.chdir(folder)
    client.set_cookie("lang", language)
    command = ["plan", "--format", "xlsx", "--ports", "2"] if what == "plan" else ["check", "--format", what]
    cli(*command, "a.json", "--isolated", "--lang", language, "--output", "../written")
    read = cells if what in ("plan", "xlsx") else bytes
    assert read(download(client, declaration, what, ports=2).data) == read((folder.parent / "written").read_bytes())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_saved_text_has_the_digest_of_its_file(client, folder, encoding):
    text = json.dumps(DOCK, indent=1)
    data = text.replace("\n", "\r\n").encode(encoding)
    (folder / "a.json").write_bytes(data)
    [report] = json.loads(download(client, None, "json", text=text).data)["declarations"]
    assert (report["file"], report["sha256"]) == ("a.json", hashlib.sha256(data).hexdigest())


def test_an_unsaved_text_is_judged_and_named_as_such(client, folder):
    (folder / "a.json").write_text(json.dumps(DOCK))
    response = download(client, DOCK | {"antennas": [{"gain": "27 dBi"}]}, "json")
    [report] = json.loads(response.data)["declarations"]
    assert (report["file"], report["status"]) == ("a.json (not saved)", "fail")
    assert unquote(response.headers["Content-Disposition"]).endswith("a results (not saved).json")
    assert json.loads((folder / "a.json").read_text()) == DOCK


@pytest.mark.parametrize(
    ("declaration", "what", "words"),
    [
        (DOCK | {"antennas": [{"gain": "27"}]}, "html", "has no unit"),
        ([], "plan", "until the errors"),
        (template("buried"), "plan", "no test plan"),
        (DOCK, "geojson", "no map"),
        (template("tower"), "geojson", "needs the location"),
    ],
)
def test_what_cannot_be_made_is_said_in_words(client, declaration, what, words):
    response = download(client, declaration, what)
    assert response.status_code == 400
    assert words in response.json["error"]


def test_a_file_outside_the_folder_is_refused(client):
    assert download(client, DOCK, "html", file="../a.json").status_code == 403


@pytest.mark.slow
def test_the_menu_downloads_prints_and_explains(page, folder):
    (folder / "局.json").write_text(json.dumps(template("buried", metadata={"note": "x" * 600_000})))
    page.goto("/edit?file=局.json")
    page.click("#download")
    page.click("#downloads [value=plan]")
    assert "no test plan" in page.wait_for_selector("#download-refused").inner_text()
    with page.expect_download() as made:
        page.click("#downloads [value=html]")
    assert made.value.suggested_filename == "局 report.html"
    page.click("#download")
    with page.context.expect_page() as opened:
        page.click("#downloads [value=print]")
    opened.value.wait_for_load_state()
    assert opened.value.inner_text(".verdict strong").lower() == "pass"
    assert opened.value.locator(".verdict").evaluate("box => getComputedStyle(box).borderTopStyle") == "solid"
