"""The hook sees a change anywhere on the way to a declaration's evidence."""

import shutil
from pathlib import Path

import pytest

from compliance.run.discovery import find_affected
from tests.support import save, template
from tests.support.runs import commit, git, stage

pytestmark = pytest.mark.usefixtures("here")


def affected(*paths, setup=()):
    return sorted(target.path for target in find_affected(paths, setup, ()).targets)


def project(name):
    for folder in ("data/v1/run", "data/v2/run"):
        Path(folder).mkdir(parents=True)
        Path(folder, "t.csv").write_text(folder)
    save("a.json", template("satellite-if", leakage=[{"file": name}]))
    save("other.json", template("satellite-if", leakage=[{"file": "data/v2/run/t.csv"}]))


def point(link, target):
    Path(link).unlink(missing_ok=True)
    if target:
        Path(link).symlink_to(target)


@pytest.mark.parametrize("target", ["data/v2", "nowhere", "lab", None])
@pytest.mark.parametrize("name", ["lab/run/t.csv", "l*/*/*.csv", "lab/**/*.csv", "alias/run/t.csv", "t.csv"])
def test_a_link_is_repointed_or_deleted(name, target):
    project(name)
    point("lab", "data/v1")
    point("alias", "lab")
    point("t.csv", "alias/run/t.csv")
    commit()
    point("lab", target)
    stage()
    assert affected() == affected("lab") == ["a.json"]


@pytest.mark.parametrize("name", ["data/v1/run/t.csv", "data/*1/*/t.csv", "**/v1/**"])
def test_a_folder_is_renamed(name):
    project(name)
    commit()
    shutil.move("data/v1", "old")
    stage()
    assert affected() == ["a.json"]


def test_a_link_to_declarations_or_packs_is_repointed():
    project("t.csv")
    commit()
    save("data/v2/b.json", template("satellite-if"))
    point("lab", "data/v2")
    git("add", "lab")
    assert affected() == ["lab/b.json"]
    assert affected(setup=[Path("lab/run")]) == ["a.json", "lab/b.json", "other.json"]


@pytest.mark.parametrize("name", ["data/v1/run/t.csv", "**/v1/run/*.csv"])
def test_a_submodule_moves(name, monkeypatch):
    def measure(level):
        with monkeypatch.context() as inside:
            inside.chdir("data/v1")
            Path("run/t.csv").write_text(level)
            commit()

    project(name)
    measure("-80")
    commit()
    git("config", "diff.ignoreSubmodules", "all")
    measure("-20")
    git("add", "data/v1")
    assert affected() == affected("data/v1") == ["a.json"]
    assert not find_affected([], (), ()).targets[0].error
    measure("-80")
    assert "differs from what is staged" in str(find_affected([], (), ()).targets[0].error)


@pytest.mark.parametrize("name", ["data/v1/run/t.csv", "**/v1/run/*.csv"])
def test_evidence_is_deleted_from_the_commit_but_not_from_the_disk(name):
    project(name)
    commit()
    git("rm", "--cached", "data/v1/run/t.csv")
    (target,) = find_affected([], (), ()).targets
    assert (target.path, "the commit deletes data/v1/run/t.csv" in str(target.error)) == ("a.json", True)
    Path(".gitignore").write_text("data/v1/\n")
    assert not find_affected([], (), ()).targets[0].error
