import hashlib
import json
import mimetypes

import html5lib
import pytest

from compliance import caps
from compliance.page.folder import Folder
from tests.support import save, sweep, template, trace
from tests.support.pages import client_of

MARKUP = "<img src=x onerror=alert(1)>'\"&"


def test_scripts_keep_their_type_whatever_the_system_says(folder):
    mimetypes.add_type("text/plain", ".js")
    assert client_of(folder).get("/static/saving.js").mimetype == "text/javascript"


def test_a_name_and_a_text_stay_text(client, folder):
    text = json.dumps({"name": MARKUP})
    (folder / f"{MARKUP}.json").write_text(text)
    opened, missing = (
        html5lib.parse(client.get("/edit", query_string={"file": name}).text, namespaceHTMLElements=False)
        for name in (f"{MARKUP}.json", f"{MARKUP}2.json")
    )
    assert json.loads(opened.find(".//*[@id='opened']").get("data-opened"))["text"] == text
    assert MARKUP in missing.find(".//h1").text
    assert opened.findall(".//*[@onerror]") == missing.findall(".//*[@onerror]") == []


@pytest.mark.parametrize(
    "request_",
    [
        {"data": "file=a.json"},
        {"data": "{", "content_type": "application/json"},
        {"json": []},
        {"json": {"file": "a.json", "text": 1, "version": None}},
        {"json": {"file": "a.json", "text": "{}"}},
    ],
)
def test_a_malformed_request_is_explained_and_writes_nothing(client, folder, request_):
    response = client.post("/api/save", **request_)
    assert (response.json, list(folder.iterdir())) == ({"error": "The request is malformed."}, [])


def test_a_request_has_a_largest_size(client):
    response = client.post("/api/edit", json={"file": "a.json", "text": " " * 4 * caps.DECLARATION_BYTES, "edits": []})
    assert (response.status_code, response.json) == (413, {"error": "This is too large."})


def test_an_edit_is_no_deeper_than_a_declaration_may_be(client):
    edits = [{"op": "set", "pointer": "/a" * 5000, "value": 1}]
    assert client.post("/api/edit", json={"file": "a.json", "text": "{}", "edits": edits}).status_code == 400


def test_a_fault_shows_no_traceback(client, monkeypatch):
    monkeypatch.setattr(Folder, "read", lambda *_: 1 / 0)
    response = client.get("/edit?file=a.json")
    assert response.status_code == 500
    assert "please report it: ZeroDivisionError" in response.text
    assert "Traceback" not in response.text


def test_static_files_come_only_from_their_folder(client):
    assert {client.get(f"/static/{name}").status_code for name in ("../app.py", "..%2Fapp.py", "..%5Capp.py")} == {404}


@pytest.mark.parametrize(
    ("name", "status"),
    [
        ("inside.csv", "pass"),
        ("../out/a.csv", "invalid"),
        ("link.csv", "invalid"),
        ("linked/a.csv", "invalid"),
        ("*/a.csv", "invalid"),
    ],
)
def test_a_check_reads_no_evidence_outside_the_folder_whatever_the_settings_say(folder, name, status):
    (out := folder.parent / "out").mkdir()
    (folder / "compliance.toml").write_text('evidence-root = ".."')
    for path in (out / "a.csv", folder / "inside.csv"):
        entry = trace(str(path), sweep(2200, 3250, 1, -80), plane="eirp")
    (folder / "link.csv").symlink_to(out / "a.csv")
    (folder / "linked").symlink_to(out)
    text = json.dumps(template("satellite-if", leakage=[entry | {"file": name}]))
    lines = client_of(folder).post("/api/check", json={"file": "a.json", "text": text}).text.splitlines()
    assert {json.loads(line).get("status") for line in lines} - {None} == {status}


def test_the_list_shows_nothing_of_declarations_outside_the_folder(client, folder):
    (out := folder.parent / "out").mkdir()
    save(out / "a.json", template("satellite-if", name="Secret"))
    save(folder / "own.json", template("satellite-if", name="Own product"))
    (folder / "link.json").symlink_to(out / "a.json")
    (folder / "linked").symlink_to(out)
    shown = client.get("/").text + client.get("/api/rows").text
    assert ("Own product" in shown, "Secret" in shown) == (True, False)


@pytest.mark.parametrize(("size", "status"), [(100, 200), (101, 413)])
def test_an_upload_is_held_to_the_limit_whatever_size_was_offered(client, folder, monkeypatch, size, status):
    monkeypatch.setattr(caps, "EVIDENCE_BYTES", 100)
    offered = {"name": "a.csv", "size": 1, "sha256": hashlib.sha256(b"1" * size).hexdigest()}
    drop = client.post("/api/drops", json={"file": "a.json", "files": [offered]}).json["drop"]
    assert client.put(f"/api/drops/{drop}/0", data=b"1" * size).status_code == status
    assert (folder / "a.csv").exists() == (status == 200)
