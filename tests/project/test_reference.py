import json
import re

import pytest

from tests.manual.generate import anchor
from tests.project.test_docs import BLOCK, PAGES
from tests.support import ROOT

REFERENCE = ROOT / "docs" / "reference"


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def has_key(schema, node, path):
    """Whether a path of keys leads through a schema, by way of any list, choice or reference."""
    if not path:
        return True
    if path[0] in node.get("properties", {}) and has_key(schema, node["properties"][path[0]], path[1:]):
        return True
    inner = [each for word in ("anyOf", "oneOf", "allOf") for each in node.get(word, [])]
    inner += [node[word] for word in ("items", "then", "else") if isinstance(node.get(word), dict)]
    if "$ref" in node:
        inner.append(schema["$defs"][node["$ref"].rpartition("/")[2]])
    return any(has_key(schema, each, path) for each in inner)


def test_each_key_of_the_glossary_is_in_a_schema():
    schemas = [json.loads(path.read_bytes()) for path in (ROOT / "schemas").glob("*.schema.json")]
    keys = re.findall("`(.*?)`", prose(REFERENCE / "glossary.md"))
    assert len(keys) > 30
    wrong = ["power.rate", "antennas.rated"]
    assert [key for key in keys + wrong if not any(has_key(each, each, key.split(".")) for each in schemas)] == wrong


def test_the_index_lists_every_page():
    listed = set(re.findall(r"\]\(([\w-]+\.md)\)", prose(REFERENCE / "README.md")))
    assert listed == {page.name for page in REFERENCE.glob("*.md")} - {"README.md"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_heading(page):
    for name, target in re.findall(r"\]\(([\w./-]+\.md)?#([^)]+)\)", prose(page)):
        headings = re.findall("^#+ (.*)", prose(page.parent / name if name else page), re.MULTILINE)
        assert target in map(anchor, headings), f"{name}#{target}"
