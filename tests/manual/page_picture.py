"""Redraw the README's picture of the page: `python -m tests.manual.page_picture`. It needs Chromium or Chrome."""

import sys
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from tests.manual.picture import CHROMIUM, ROOT
from tests.support.pages import served


def draw(picture: Path) -> None:
    command = [sys.executable, "-m", "compliance", "serve", "fixtures", "--isolated", "--lang", "en"]
    with served(*command, cwd=ROOT) as (_, address), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        page = browser.new_page(viewport={"width": 1280, "height": 676})
        page.goto(address)
        page.goto(address.partition("?")[0] + "edit?file=pass/60ghz-lab-evidence.json")
        expect(page.locator("#verdict strong")).to_have_text("pass", timeout=60_000)
        page.get_by_label("Rated power").wait_for()
        mask = page.locator("#results .drawing", has_text="Unwanted emission").first
        mask.evaluate("mask => mask.scrollIntoView({block: 'end'})")
        page.screenshot(path=picture)


if __name__ == "__main__":
    draw(ROOT / "docs" / "page.png")
