import json
import threading

import pytest

from compliance.page import listing
from compliance.stopping import checkpoint
from tests.support import save, template

DOCK = template("60ghz-data")


def test_an_empty_folder_invites_you_to_start(client):
    page = client.get("/").text
    assert "no declaration in this folder yet" in page
    assert 'href="/new"' in page


def test_the_first_rows_come_with_the_page_and_none_is_a_pass_yet(client, folder):
    for number in range(40):
        save(folder / f"{number:02}.json", DOCK)
    page = client.get("/").text
    assert page.count("<tr data-key") == page.count('data-status="unchecked"') == 30
    streamed = "".join(map(json.loads, client.get("/api/rows").text.splitlines()))
    assert streamed.count('data-status="pass"') == 40


def test_names_stay_text(client, folder):
    (folder / "a&b #1.json").write_text(json.dumps(DOCK | {"name": '<img src=x>"\ud800'}))
    page = client.get("/").text
    assert "<img src=x" not in page
    assert 'href="/edit?file=a%26b%20%231.json"' in page


@pytest.mark.slow
def test_sorting_filtering_and_counting(page, folder):
    from axe_playwright_python.sync_playwright import Axe

    for name, gain in {"a": "18 dBi", "b": "32 dBi", "c": "17 dBi", "d": "10"}.items():
        save(folder / f"{name}.json", DOCK | {"name": f"Dock-{name}", "antennas": [{"gain": gain}]})

    def shown():
        return "".join(name.strip()[-1] for name in page.locator("#rows th").all_inner_texts())

    page.goto("/")
    page.wait_for_selector("#progress", state="hidden")
    counts = page.locator("#verdicts button:visible").all_inner_texts()
    assert counts == ["All 4", "fail 1", "invalid 1", "incomplete 0", "pass 2"]
    assert Axe().run(page).violations_count == 0
    page.get_by_role("button", name="Tightest margin").click()
    assert shown() == "bacd"
    page.get_by_role("button", name="Tightest margin").click()
    assert shown() == "cabd"
    page.get_by_role("button", name="pass").click()
    assert shown() == "ca"
    page.get_by_label("Find").fill("ＤＯＣＫ-A")
    assert shown() == "a"
    page.get_by_role("link", name="Dock-a").click()
    page.wait_for_url("/edit?file=a.json")


@pytest.mark.slow
def test_leaving_the_page_stops_the_work(page, folder, monkeypatch):
    begun, ended = threading.Event(), threading.Event()

    def endless(*_):
        begun.set()
        try:
            while not ended.wait(0.01):
                checkpoint()
        finally:
            ended.set()

    monkeypatch.setattr(listing, "check_target", endless)
    save(folder / "a.json", DOCK)
    page.goto("/")
    assert begun.wait(30)
    assert page.inner_text("#rows .badge") == "not checked"
    page.goto("/new")
    assert ended.wait(30)
