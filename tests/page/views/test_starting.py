import json
import re

import pytest

from compliance import resources
from tests.support import check
from tests.support.pages import client_of

TEMPLATES = {path.stem for path in resources.TEMPLATES.glob("*.json")} - {"meeting-room"}
PACK = """
format = 1
kind = "transmitter"
category = "beacon"
title = { en = "House beacon", ja = "社内ビーコン" }

[[rule]]
id = "beacon.power"
title = { en = "Power", ja = "電力" }
source = "House rule 1"
fact = "rated_power"
at_most = "10 mW"
"""


def offered(client):
    return set(re.findall(r'name="template" value="([^"]+)"', client.get("/new").text))


def start(client, template, name):
    return client.post("/new", data={"template": template, "name": name})


def test_every_template_is_offered_in_words(client):
    assert offered(client) == TEMPLATES
    assert "Your own rule packs" not in client.get("/new").text


@pytest.mark.parametrize("template", sorted(TEMPLATES - {"crossroads"}))
def test_a_new_declaration_is_valid_and_has_no_measurements(client, folder, template):
    assert start(client, template, "Mine").location == "/edit?file=Mine.json"
    text = (folder / "Mine.json").read_text("utf-8")
    assert not re.search('"(measured|occupied_bandwidth|bandwidth_10db|leakage|[a-z_]+_emissions)', text)
    report = check(json.loads(text))
    is_measured = report.kind in ("transmitter", "product", "satellite-if")
    assert (report.name, report.status) == ("Mine", "incomplete" if is_measured else "pass")
    assert json.loads(text)["example"] is True


def test_it_replaces_nothing(client, folder):
    (folder / "Mine.json").write_text("kept")
    start(client, "buried", "Mine")
    assert {path.name: path.read_text() == "kept" for path in folder.iterdir()} == {
        "Mine.json": True,
        "Mine (2).json": False,
    }


@pytest.mark.parametrize(
    ("name", "file"),
    [
        ("../up", "up.json"),
        ("C:\\a?b", "C a b.json"),
        ("con.1", "_con.1.json"),
        ("console", "console.json"),
        ("局" * 200, "局" * 50 + ".json"),
    ],
)
def test_any_name_is_kept_and_gives_a_file_in_the_folder(client, folder, name, file):
    start(client, "buried", name)
    assert json.loads((folder / file).read_bytes())["name"] == name


def test_an_unknown_choice_is_refused(client, folder):
    assert "Choose what it is" in start(client, "nothing", "Mine").text
    assert list(folder.iterdir()) == []


def test_a_category_of_your_own_pack_is_offered(folder):
    (folder / "packs").mkdir()
    (folder / "packs" / "beacon.toml").write_text(PACK, "utf-8")
    client = client_of(folder, rules=(folder / "packs",))
    assert "House beacon" in client.get("/new").text
    start(client, "beacon", "Mine")
    assert json.loads((folder / "Mine.json").read_bytes())["category"] == "beacon"


def test_a_category_that_the_edition_lacks_is_not_offered(folder):
    choices = offered(client_of(folder, edition="report"))
    assert choices & {"60ghz-data", "2.4ghz-data", "product"} == {"60ghz-data"}
