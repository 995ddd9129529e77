"""Redraw the README's picture of a report: `python -m tests.manual.picture`. It needs Chromium or Chrome."""

import os
import shutil
import subprocess
import tempfile
from contextlib import chdir
from pathlib import Path

import compliance

ROOT = Path(__file__).parents[2]
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")

# Two columns, with the plots at the head of the second.
_SPREAD = """
html { overflow: hidden; }
body { max-width: none; width: 1400px; height: 830px; padding: 20px; columns: 2; column-gap: 40px; column-fill: auto; }
.margins, :has(+ .margins) { display: none; }
figure:first-of-type { break-before: column; }
"""


def chromium(folder: Path, *arguments: str) -> str:
    """Open the folder's report.html without a window."""
    if CHROMIUM is None:
        raise SystemExit("Chromium or Chrome must be on the PATH")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    flags = ["--headless", "--disable-gpu", "--no-first-run", f"--user-data-dir={folder / 'profile'}", *quiet]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)  # it will not start as root otherwise
    command = [CHROMIUM, *flags, *arguments, (folder / "report.html").as_uri()]
    return subprocess.run(command, capture_output=True, check=True, encoding="utf-8", timeout=180).stdout


def draw(picture: Path) -> None:
    with chdir(ROOT):
        page = compliance.render(compliance.check("fixtures/pass/60ghz-lab-evidence.json"), "html")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "report.html").write_text(page.replace("</style>", f"{_SPREAD}</style>"), "utf-8")
        chromium(Path(folder), "--window-size=1400,830", "--hide-scrollbars", f"--screenshot={picture}")


if __name__ == "__main__":
    draw(ROOT / "docs" / "report.png")
