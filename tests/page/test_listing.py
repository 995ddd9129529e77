import threading

import pytest

from compliance.page import listing
from compliance.page.workspace import Workspace
from tests.support import save, small_scene, template

DOCK = template("60ghz-data")


def follow(folder):
    workspace = Workspace(folder)
    return listing.follow(workspace, workspace.checker("en", findings_only=True))


def verdicts(folder):
    return {row.file: row.brief and row.brief.status for batch in follow(folder) for row in batch}


def test_every_row_is_found_before_any_is_checked(folder):
    (folder / "sub").mkdir()
    save(folder / "a.json", DOCK)
    save(folder / "sub" / "b.json", DOCK | {"antennas": [{"gain": "27 dBi"}]})
    found, *later = follow(folder)
    assert [(row.file, row.brief, str(row.title)) for row in found] == [
        (file, None, "60 GHz low-power data communication") for file in ("a.json", "sub/b.json")
    ]
    checked = {row.file: (row.brief.status, row.brief.tightest[0], row.about) for batch in later for row in batch}
    # 100 mW into 17.5 and 27 dBi, against 40 dBm.
    assert checked == {
        "a.json": ("pass", pytest.approx(2.5), "EIRP"),
        "sub/b.json": ("fail", pytest.approx(-7), "EIRP"),
    }


def test_it_leaves_out_what_check_leaves_out(folder):
    for name in ("old", "venv", "node_modules"):
        (folder / name).mkdir()
        save(folder / name / "a.json", DOCK)
    (folder / "venv" / "pyvenv.cfg").touch()
    (folder / "compliance.toml").write_text('exclude = ["old"]')
    save(folder / "package.json", {"private": True})
    save(folder / "a.json", DOCK)
    assert verdicts(folder) == {"a.json": "pass"}


@pytest.mark.parametrize(
    "text", ['{"format": 1, "kind": "station", ', '{"format": 1, "kind": "transmitter", "name": 1, "category": "x"}']
)
def test_a_broken_declaration_is_listed_as_invalid(folder, text):
    (folder / "a.json").write_text(text)
    assert verdicts(folder) == {"a.json": "invalid"}


def test_links_are_followed_only_inside_the_folder(folder, tmp_path):
    for each in (tmp_path / "other", folder / "sub"):
        each.mkdir()
    save(tmp_path / "other" / "b.json", DOCK | {"name": "secret"})
    save(folder / "a.json", DOCK)
    (folder / "out").symlink_to(tmp_path / "other")
    (folder / "out.json").symlink_to(tmp_path / "other" / "b.json")
    (folder / "sub" / "in.json").symlink_to(folder / "a.json")
    (folder / "sub" / "loop").symlink_to(folder)
    assert verdicts(folder) == {"a.json": "pass", "out": "invalid", "out.json": "invalid", "sub/in.json": "pass"}
    assert "secret" not in repr(list(follow(folder)))


@pytest.fixture
def held(monkeypatch):
    """The check of `a.json` waits until `go` is set, and sets `ended` when it is over."""
    go, ended, reports, check = threading.Event(), threading.Event(), {}, listing.check_target

    def check_target(checker, target):
        if not target.path.endswith("a.json"):
            return check(checker, target)
        try:
            go.wait(30)
            return reports.setdefault("a.json", check(checker, target))
        finally:
            ended.set()

    monkeypatch.setattr(listing, "check_target", check_target)
    yield go, ended, reports
    go.set()


def test_a_slow_check_holds_up_no_other(folder, held):
    save(folder / "a.json", DOCK)
    save(folder / "b.json", DOCK)
    checked = (row.file for batch in follow(folder) for row in batch if row.brief)
    assert next(checked) == "b.json"
    held[0].set()
    assert list(checked) == ["a.json"]


def test_closing_ends_a_scene_that_is_being_traced(folder, held):
    go, ended, reports = held
    save(folder / "a.json", small_scene())
    batches = follow(folder)
    assert [len(next(batches)), len(next(batches))] == [1, 0]
    batches.close()
    go.set()
    assert ended.wait(30)
    assert reports == {}


def test_a_check_that_breaks_leaves_its_row_unchecked(folder, monkeypatch):
    save(folder / "a.json", DOCK)
    monkeypatch.setattr(listing, "check_target", lambda *_: 1 / 0)
    assert verdicts(folder) == {"a.json": None}
