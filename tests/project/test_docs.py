import doctest
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from compliance import caps
from tests.manual import generate
from tests.support import FIXTURES, ROOT, cli

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
REFERENCE = ROOT / "docs" / "reference"
BLOCK = re.compile(r'^```(\w+)(?: title="(.*?)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)
RUNNABLE = [page for page in PAGES if re.search("^```(console|python)", page.read_text("utf-8"), re.MULTILINE)]


def run(command):
    """In this process, unless the line needs more of a shell than `> file`."""
    if plain := re.fullmatch(r"compliance ([\w ./-]+?)(?: > (\S+))?(?: +#.*)?", command):
        done = cli(*plain[1].split())
        if plain[2]:
            Path(plain[2]).write_bytes(done.stdout.encode())
            done.stdout = ""
        return done
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    return subprocess.run(command, shell=True, env=os.environ | {"PATH": path}, capture_output=True, encoding="utf-8")


def run_session(session):
    for step in re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]:
        command, *expected = step.splitlines()
        done = run(command)
        assert done.returncode == int("".join(re.findall(r"# exits (\d)$", command)) or 0), (command, done.stderr)
        rest = " ".join((done.stdout + done.stderr).split())
        for line in (" ".join(line.split()) for line in expected if line != "..."):
            assert line in rest, command
            rest = rest[rest.index(line) + len(line) :]


@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.name)
def test_the_examples_run(page, here):
    shutil.copytree(FIXTURES, "fixtures")
    names = {}
    for language, title, body in BLOCK.findall(page.read_text("utf-8")):
        if title:
            Path(title).parent.mkdir(exist_ok=True)
            Path(title).write_text(body, "utf-8")
        elif language == "console":
            run_session(body)
        elif language == "python":
            example = doctest.DocTestParser().get_doctest(body, names, page.name, None, 0)
            failed, attempted = doctest.DocTestRunner().run(example, clear_globs=False)
            assert (failed, attempted > 0) == (0, True)
            names = example.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub("`.*?`", "", BLOCK.sub("", page.read_text("utf-8")))
    assert [link for link in re.findall(r"\]\(([\w./-]+)[#)]", prose) if not (page.parent / link).exists()] == []


def anchors(page):
    """As GitHub names them: a heading that comes again gets a number."""
    headings = re.findall("^#+ (.*)", BLOCK.sub("", page.read_text("utf-8")), re.MULTILINE)
    names = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
    return {f"{name}-{earlier}" if (earlier := names[:at].count(name)) else name for at, name in enumerate(names)}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_anchors_lead_to_headings(page):
    prose = re.sub("`.*?`", "", BLOCK.sub("", page.read_text("utf-8")))
    links = re.findall(r"\]\(([\w./-]+\.md)?#([^)]+)\)", prose)
    assert [(name, to) for name, to in links if to not in anchors(page.parent / (name or page.name))] == []


def test_every_cap_is_stated():
    page = (ROOT / "docs" / "reference" / "size-limits.md").read_text("utf-8")
    for name, cap in vars(caps).items():
        if name.isupper() and name != "MEGABYTE":
            assert (f"{cap // caps.MEGABYTE:,} MB" if name.endswith("BYTES") else f"| {cap:,}") in page, name


def test_generated_files_are_current():
    """After changing a model or a pack, run `python -m tests.manual.generate`."""
    assert [path.name for path, text in generate.files().items() if path.read_text("utf-8") != text] == []


def without_code(page):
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
    keys = re.findall("`(.*?)`", without_code(REFERENCE / "glossary.md"))
    assert len(keys) > 30
    wrong = ["power.rate", "antennas.rated"]
    assert [key for key in keys + wrong if not any(has_key(each, each, key.split(".")) for each in schemas)] == wrong


def test_the_index_lists_every_page():
    listed = set(re.findall(r"\]\(([\w-]+\.md)\)", without_code(REFERENCE / "README.md")))
    assert listed == {page.name for page in REFERENCE.glob("*.md")} - {"README.md"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_heading(page):
    for name, target in re.findall(r"\]\(([\w./-]+\.md)?#([^)]+)\)", without_code(page)):
        headings = re.findall("^#+ (.*)", without_code(page.parent / name if name else page), re.MULTILINE)
        assert target in map(generate.anchor, headings), f"{name}#{target}"
