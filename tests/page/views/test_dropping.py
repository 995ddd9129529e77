"""From dropped files to the text of the declaration."""

import json
from hashlib import sha256

import pytest

from tests.support import FIXTURES

LABORATORY = {f"lab/{path.name}": path.read_bytes() for path in sorted((FIXTURES / "laboratory").iterdir())}
SWEEP = LABORATORY["lab/rx_30M-1G.csv"]
DOCK = {
    "format": 1,
    "kind": "transmitter",
    "category": "60ghz-data",
    "name": "dock",
    "channels": [{"frequency": "60.48 GHz"}],
    "power": {"rated": "100 mW"},
    "antennas": [{"gain": "17.5 dBi"}],
}
MODULE = {
    "format": 1,
    "kind": "product",
    "category": "2.4ghz-data",
    "name": "module",
    "antennas": [{"gain": "2 dBi"}],
    "features": {"modulation": "gfsk"},
    "modes": [{"name": name, "channels": ["2402 MHz"], "power": {"rated": "4 mW"}} for name in ("1M", "2M")],
}
LEVELS = b"Mode,Start (MHz),Stop (MHz),Level (dBm)\nLE fast,30,1000,-70\n"
CUT = "0 0\n90 12\n180 25\n270 12\n"


def drop(client, files):
    offered = [{"name": name, "size": len(data), "sha256": sha256(data).hexdigest()} for name, data in files.items()]
    begun = client.post("/api/drops", json={"file": "a.json", "files": offered}).json
    for index in begun["awaited"]:
        assert client.put(f"/api/drops/{begun['drop']}/{index}", data=list(files.values())[index]).status_code == 200
    return begun["drop"]


def ask(client, design, **asked):
    answer = client.post("/api/proposal", json={"file": "a.json", "text": json.dumps(design), **asked})
    assert answer.status_code == 200, answer.json
    return answer.json


def accepted(client, design, **asked):
    return json.loads(ask(client, design, **asked)["text"] or "null")


def test_a_dropped_folder_is_placed_like_one_that_was_there(client):
    key = drop(client, LABORATORY)
    drafted = accepted(client, DOCK, drop=key)
    assert drafted == accepted(client, DOCK, folder="lab") == accepted(client, drafted, drop=key)
    assert drafted["channels"][0]["spectrum"] == {"file": "lab/tx_obw.csv", "correction": ["lab/cable-loss.csv"]}
    assert [len(drafted[section]) for section in ("unwanted_emissions", "receiver_emissions")] == [4, 2]
    assert list(drafted)[: len(DOCK)] == list(DOCK)
    assert client.get("/api/folders").json == {"folders": [".", "lab"]}


def test_a_later_sweep_takes_the_correction_of_earlier_ones(client):
    drafted = accepted(client, DOCK, drop=drop(client, LABORATORY))
    later = accepted(client, drafted, drop=drop(client, {"rx_again.csv": SWEEP}))
    assert later["receiver_emissions"][-1] == {"file": "rx_again.csv", "correction": ["lab/cable-loss.csv"]}


def test_nothing_is_accepted_until_each_file_without_a_place_is_decided(client):
    key = drop(client, {"a.csv": SWEEP, "b.csv": SWEEP, "c.dat": b"?"})
    choices = {"a.csv": {"place": "receiver_emissions"}, "c.dat": {"place": "left-out"}}
    answer = ask(client, DOCK, drop=key, choices=choices)
    assert (answer["text"], answer["unplaced"]) == (None, ["b.csv"])
    choices["b.csv"] = {"place": "unwanted_emissions", "channel": "60480000000"}
    assert accepted(client, DOCK, drop=key, choices=choices) == DOCK | {
        "receiver_emissions": [{"file": "a.csv"}],
        "unwanted_emissions": [{"file": "b.csv", "channel": "60.48 GHz"}],
        "metadata": {"draft": {"left_out": ["c.dat"]}},
    }


def test_a_file_that_is_placed_later_is_no_longer_recorded_as_left_out(client):
    key = drop(client, {"rx.csv": SWEEP})
    without = accepted(client, DOCK, drop=key, choices={"rx.csv": {"place": "left-out"}})
    assert accepted(client, without, drop=key) == DOCK | {"receiver_emissions": [{"file": "rx.csv"}]}


def test_a_spectrum_needs_a_channel_even_when_it_is_checked(client):
    key, choice = drop(client, {"rx.csv": SWEEP}), {"place": "spectrum", "is_checked": True}
    assert accepted(client, DOCK, drop=key, choices={"rx.csv": choice}) is None
    drafted = accepted(client, DOCK, drop=key, choices={"rx.csv": choice | {"channel": 60.48e9}})
    assert drafted["channels"] == [{"frequency": "60.48 GHz", "spectrum": {"file": "rx.csv"}}]


@pytest.mark.parametrize(
    ("choices", "correction"),
    [
        ({"cable.csv": {"place": "left-out"}}, None),
        ({"cable.csv": {"place": "gain"}}, [{"gain": "cable.csv"}]),
        ({"rx.csv": {"corrections": ["cable.csv"]}}, ["cable.csv"]),
    ],
)
def test_the_person_chooses_the_correction(client, choices, correction):
    key = drop(client, {"rx.csv": SWEEP, "cable.csv": LABORATORY["lab/cable-loss.csv"]})
    assert accepted(client, DOCK, drop=key, choices=choices)["receiver_emissions"][0].get("correction") == correction


def test_a_sweep_goes_to_the_modes_that_are_ticked(client):
    key = drop(client, {"tx.csv": SWEEP})
    assert accepted(client, MODULE, drop=key) is None
    modes = accepted(client, MODULE, drop=key, choices={"tx.csv": {"modes": ["2M"]}})["modes"]
    assert [mode.get("unwanted_emissions") for mode in modes] == [None, [{"file": "tx.csv"}]]


def test_a_table_takes_its_section_its_settings_and_an_alias(client):
    key, rbw = drop(client, {"levels.csv": LEVELS}), {"0 Hz": "100 kHz", "1 GHz": "1 MHz"}
    choices = {"levels.csv": {"place": "unwanted_emissions", "detector": "peak", "rbw": rbw}}
    assert accepted(client, MODULE, drop=key, choices=choices) is None
    assert accepted(client, MODULE, drop=key, aliases={"LE fast": "1"}) is None
    drafted = accepted(client, MODULE, drop=key, choices=choices, aliases={"LE fast": "1"})
    assert [mode.get("aliases") for mode in drafted["modes"]] == [None, ["LE fast"]]
    assert drafted["results"] == [
        {"file": "levels.csv", "section": "unwanted_emissions", "detector": "peak", "rbw": rbw}
    ]


def test_a_pattern_replaces_the_model_of_the_emitter_that_is_ticked(client):
    key = drop(client, {"panel.msi": f"GAIN 15 dBi\nHORIZONTAL 4\n{CUT}VERTICAL 4\n{CUT}".encode()})
    station = {"kind": "station", "emitters": [{"model": "sector", "beamwidth": "65 deg"}] * 2}
    emitters = accepted(client, station, drop=key, antennas={"panel.msi": ["1"]})["emitters"]
    assert emitters == [station["emitters"][0], {"pattern": "panel.msi"}]


def test_a_dropped_declaration_is_opened(client):
    assert ask(client, DOCK, drop=drop(client, {"b.json": json.dumps(MODULE).encode()}))["opens"] == "b.json"


def test_an_invalid_design_is_left_as_it_is(client):
    answer = ask(client, DOCK | {"power": {"rated": "much"}}, drop=drop(client, {"rx.csv": SWEEP}))
    assert "until the declaration is mended" in answer["html"]
    assert "receiver_emissions" not in answer["text"]


def test_a_folder_outside_is_refused(client):
    assert client.post("/api/proposal", json={"file": "a.json", "text": "{}", "folder": ".."}).status_code == 403


@pytest.mark.slow
def test_a_folder_is_cancelled_and_then_accepted_in_the_browser(page, folder):
    from axe_playwright_python.sync_playwright import Axe

    (folder / "a.json").write_text(json.dumps(DOCK))
    page.goto("/edit?file=a.json")
    page.set_input_files("#drop-folder", FIXTURES / "laboratory")
    page.get_by_label("Place: laboratory/tx_obw.csv").wait_for()
    violations = Axe().run(page, "#dropping").response["violations"]
    assert [each["id"] for each in violations if each["impact"] in ("serious", "critical")] == []
    with page.expect_response("**/end"):
        page.keyboard.press("Escape")
    assert [each.name for each in folder.iterdir()] == ["a.json"]

    page.set_input_files("#drop-folder", FIXTURES / "laboratory")
    page.get_by_label("Place: laboratory/rx_30M-1G.csv").select_option("left-out")
    page.get_by_role("button", name="Accept").click()
    page.locator("#unsaved").wait_for()
    with page.expect_response("**/api/save"):
        page.click("#save")
    saved = json.loads((folder / "a.json").read_bytes())
    assert [each["file"] for each in saved["receiver_emissions"]] == ["laboratory/rx_1G-121G.csv"]


@pytest.mark.slow
def test_a_declaration_that_is_dropped_on_the_page_is_stored_and_opened(page, folder):
    (folder / "a.json").write_text(json.dumps(DOCK))
    page.goto("/edit?file=a.json")
    script = "text => { const it = new DataTransfer(); it.items.add(new File([text], 'a.json')); return it; }"
    page.dispatch_event("#form", "drop", {"dataTransfer": page.evaluate_handle(script, json.dumps(MODULE))})
    page.wait_for_url("**/edit?file=a+%282%29.json")
    assert json.loads((folder / "a (2).json").read_bytes()) == MODULE
