"""The HTML report in headless Chromium, on screen and on paper."""

import os
import re
import shutil
import subprocess
import sys

import pytest

import compliance
from tests.manual.picture import CHROMIUM, ROOT, chromium, draw
from tests.support import FIXTURES

CAN_PRINT = CHROMIUM and shutil.which("pdftotext")
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not CAN_PRINT and not os.environ.get("CI"), reason="needs Chromium and Poppler"),
]


@pytest.mark.parametrize(("lang", "verdict", "budget"), [("en", "FAIL", "Link budget"), ("ja", "不適合", "回線計算")])
def test_the_report_prints_inside_a4(lang, verdict, budget, tmp_path):
    report = compliance.check([FIXTURES / "fail", FIXTURES / "templates" / "uwb-outdoor-narrow.json"], lang=lang)
    (tmp_path / "report.html").write_text(compliance.render(report, "html"), "utf-8")
    chromium(tmp_path, "--no-pdf-header-footer", f"--print-to-pdf={tmp_path / 'report.pdf'}")

    def printed(*flags):
        return subprocess.check_output(["pdftotext", *flags, tmp_path / "report.pdf", "-"], encoding="utf-8")

    assert verdict in printed("-l", "1")
    assert budget in printed()
    pages = printed().split("\f")[:-1]
    assert all(f"{number} / {len(pages)}" in page for number, page in enumerate(pages, 1))
    boxes = printed("-bbox")
    assert {
        (round(float(w)), round(float(h))) for w, h in re.findall(r'<page width="(.*?)" height="(.*?)"', boxes)
    } == {(595, 842)}
    # The right margin is 14 mm. Content wider than the page would be shrunk, leaving words short of it.
    assert 545 < max(map(float, re.findall(r'xMax="(.*?)"', boxes))) < 557


def test_a_name_does_not_run_in_the_browser(tmp_path):
    name = "<script>document.title = 'ran'</script>"
    report = compliance.check({"format": 1, "kind": "station", "name": name})
    (tmp_path / "report.html").write_text(compliance.render(report, "html"), "utf-8")
    page = chromium(tmp_path, "--dump-dom")
    assert "<title>Radio Act compliance report</title>" in page
    assert "&lt;script&gt;document.title" in page


def test_the_picture_is_drawn(tmp_path):
    draw(tmp_path / "report.png")
    picture = (tmp_path / "report.png").read_bytes()
    assert picture.startswith(b"\x89PNG")
    assert 20_000 < len(picture) < 250_000  # neither blank nor heavy


def test_the_picture_of_the_page_is_drawn(tmp_path):
    command = "import sys; from tests.manual.page_picture import draw; draw(sys.argv[1])"
    # In a process of its own, since a thread can run only one Playwright and the page's tests keep theirs.
    subprocess.run([sys.executable, "-c", command, tmp_path / "page.png"], cwd=ROOT, check=True, timeout=180)
    assert (tmp_path / "page.png").stat().st_size > 50_000  # not blank


def test_the_guides_can_be_followed_on_the_page(tmp_path):
    command = "import sys; from tests.manual.guide_pictures import draw; draw(sys.argv[1])"
    subprocess.run([sys.executable, "-c", command, tmp_path], cwd=ROOT, check=True, timeout=600)
    kept = sorted((ROOT / "docs" / "guides" / "pictures").iterdir())
    assert sorted(path.name for path in tmp_path.iterdir()) == [path.name for path in kept]
    assert max(path.stat().st_size for path in kept) < 120_000
