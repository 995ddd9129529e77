"""Declarations to report on, and parsers that read reports back."""

from urllib.parse import unquote

import html5lib

import compliance
from tests.support import FIXTURES, changed
from tests.support.docks import DOCK
from tests.support.slow import BIG_SCENES

EIRP = FIXTURES / "fail" / "60ghz-eirp.json"
IN_REPOSITORY = "fixtures/fail/60ghz-eirp.json"
# Every fixture but the big scenes: the small one has the same kinds of result.
QUICK_FIXTURES = [path for path in sorted(FIXTURES.glob("*/*.json")) if path.stem not in BIG_SCENES]
TEMPLATES = [path for path in QUICK_FIXTURES if path.parent.name == "templates"]
COUNTS = {
    each: sum(path.parent.name == each for path in QUICK_FIXTURES) for each in ("invalid", "fail", "incomplete", "pass")
}
COUNTS["pass"] += len(TEMPLATES)
WAIVED = {"rule": "60ghz.eirp", "reason": "A smaller array is on order", "expires": "2999-01-01"}


def html_tree(text):
    return html5lib.HTMLParser(strict=True, namespaceHTMLElements=False).parse(text)


def annotations(text):
    """As the Actions runner reads them."""
    found = []
    for line in text.splitlines():
        if line.lstrip().startswith("::"):
            command, _, message = line.lstrip()[2:].partition("::")
            level, _, listed = command.partition(" ")
            found.append(
                (level, {k: unquote(v) for k, v in (p.split("=", 1) for p in listed.split(","))}, unquote(message))
            )
    return found


FILED = [FIXTURES / "templates" / f"{name}.json" for name in ("60ghz-data", "uwb-indoor", "local-5g")]


def page_of(source, **options):
    return html_tree(compliance.render(compliance.check(source, **options), "html")).find("body")


def table_rows(page, class_):
    found = page.findall(f".//table[@class='{class_}']/tbody/tr")
    return [["".join(cell.itertext()).replace("\xa0", " ") for cell in row] for row in found]


BRACED = changed(DOCK, antennas=[{"gain": "30 dBi", "name": "{0} array"}])
