"""Redraw the guides' pictures: `python -m tests.manual.guide_pictures`. It needs Chromium or Chrome.

Each function takes its guide's steps on the page, so it stops if a step no longer gives what the guide says.
"""

import re
import shutil
import sys
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from tests.manual.picture import CHROMIUM
from tests.support import FIXTURES, ROOT
from tests.support.pages import served

GUIDES = ROOT / "docs" / "guides"
_JAPANESE = {
    "New declaration": "新規作成",
    "Several radios": "複数の無線方式を持つ製品",
    "Create": "作成",
    "These values are still made up": "仮の値が残っている",
    "Accept": "取り込む",
    "Save": "保存",
    "Download": "ダウンロード",
    "Open the report to print": "報告書を開いて印刷",
    "Wireless dock": "無線ドック",
    "pass": "適合",
    "fail": "不適合",
    "incomplete": "判定不能",
}


class Reader:
    """Someone who follows a guide in one language."""

    def __init__(self, page, language, pictures):
        self.page, self.language, self.pictures = page, language, pictures

    def word(self, english):
        return _JAPANESE[english] if self.language == "ja" else english

    def press(self, label):
        self.page.get_by_text(re.compile(rf"^\s*{self.word(label)}\W*$")).locator("visible=true").first.click()

    def sees(self, verdict):
        expect(self.page.locator("#verdict strong")).to_have_text(self.word(verdict), timeout=60_000)

    def shoot(self, name, height=600, page=None):
        page = page or self.page
        page.set_viewport_size({"width": page.viewport_size["width"], "height": height})
        page.wait_for_load_state("networkidle")
        picture = Image.open(BytesIO(page.screenshot())).convert("RGB")
        small = picture.quantize(256, Image.Quantize.FASTOCTREE)  # a third of the bytes
        small.save(self.pictures / f"{name}{'.ja' * (self.language == 'ja')}.png", optimize=True)


def manufacturer(reader):
    page = reader.page
    reader.press("New declaration")
    reader.press("Several radios")
    page.locator("input[name=name]").fill(reader.word("Wireless dock"))
    reader.press("Create")
    page.get_by_label(reader.word("These values are still made up")).uncheck()
    reader.sees("incomplete")
    gain = page.locator("input[value='17.5 dBi']").first.element_handle()
    gain.fill("21.5 dBi")
    reader.sees("fail")
    reader.shoot("design", height=650)
    gain.fill("17.5 dBi")
    reader.sees("incomplete")
    page.locator("#drop-files").set_input_files(FIXTURES / "workbook" / "results.xlsx")
    reader.press("Accept")
    reader.sees("pass")
    reader.press("Save")
    reader.press("Download")
    with page.context.expect_page() as opened:
        reader.press("Open the report to print")
    opened.value.get_by_text("57").first.wait_for()
    opened.value.set_viewport_size({"width": 900, "height": 600})
    reader.shoot("product-report", page=opened.value)


def certification_body(reader):
    reader.page.get_by_text("../dock/results.csv").first.wait_for()
    reader.page.locator(".path").evaluate("path => path.textContent = ''")  # the temporary folder
    reader.shoot("submissions", height=230)
    reader.page.get_by_text("Wireless bridge").click()
    reader.sees("fail")
    reader.shoot("mistakes", height=640)


def repository(reader):
    reader.page.get_by_text("Booster").first.click()
    reader.sees("fail")
    reader.shoot("booster", height=520)


def site_engineer(reader):
    reader.page.get_by_text("Office roof", exact=True).click()
    reader.sees("fail")
    reader.page.locator("#results .drawing svg").first.wait_for()
    reader.shoot("roof", height=900)


def write_files_of(guide, folder):
    """The files that a guide prints; of two with one name, the later."""
    for name, text in re.findall(r'title="(.*?)"\n(.*?)```', (GUIDES / guide).read_text("utf-8"), re.DOTALL):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, "utf-8")


@contextmanager
def reading(browser, language, pictures, fixtures=None, guide=None):
    with TemporaryDirectory() as temporary:
        folder = Path(temporary, fixtures or "work")
        folder.mkdir()
        if fixtures:
            shutil.copytree(FIXTURES / "guides" / fixtures, folder, dirs_exist_ok=True)
        if guide:
            write_files_of(guide, folder)
        command = [sys.executable, "-m", "compliance", "serve", str(folder), "--lang", language]
        window = {"width": 1100, "height": 600}
        with served(*command, cwd=ROOT) as (_, address), browser.new_context(viewport=window) as context:
            page = context.new_page()
            page.goto(address)
            yield Reader(page, language, Path(pictures))


def draw(pictures):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        for language in ("en", "ja"):
            with reading(browser, language, pictures, "submissions", "certification-body.md") as reader:
                certification_body(reader)
        with reading(browser, "en", pictures, "site") as reader:
            site_engineer(reader)
        for language in ("en", "ja"):
            with reading(browser, language, pictures) as reader:
                manufacturer(reader)
        with reading(browser, "en", pictures, guide="repository.md") as reader:
            repository(reader)


if __name__ == "__main__":
    draw(GUIDES / "pictures")
