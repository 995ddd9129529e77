"""The project as users get it: from a wheel, from a git URL, and through pre-commit."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import FIXTURES, ROOT, cli, save, sweep, template, trace
from tests.support.pages import fetch, served

pytestmark = pytest.mark.slow


def run(*command, cwd=None, check=True):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, encoding="utf-8", timeout=900)
    assert not check or done.returncode == 0, done.stdout + done.stderr
    return done


def commit_all(folder, check=True):
    run("git", "add", "-A", cwd=folder)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    return run("git", *identity, "commit", "-m", "Change", cwd=folder, check=check)


def files_in(folder):
    return {path.relative_to(folder) for path in folder.rglob("*.*") if path.suffix != ".pyc"}


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a repository of its own, so that uncommitted changes are tested too."""
    folder = tmp_path_factory.mktemp("repository")
    for name in ("compliance", "rules", "schemas", "fixtures"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".pre-commit-hooks.yaml"):
        shutil.copy(ROOT / name, folder)
    run("git", "init", cwd=folder)
    commit_all(folder)
    return folder


def test_a_wheel_and_a_git_url_give_the_same_report_as_the_checkout(repository, here):
    shutil.copytree(FIXTURES, "fixtures")
    run(sys.executable, "-m", "build", "--outdir", here / "dist", repository)  # the wheel is built from the sdist
    run(sys.executable, "-m", "venv", "env")
    scripts = here / "env" / "bin"
    commands = [("check", "--format", "html", "fixtures"), ("init", "buried"), ("schema", "report"), ("presets",)]
    expected = [cli(*command).stdout for command in commands]
    assert all(expected)
    for source in (*Path("dist").glob("*.whl"), f"git+{repository.as_uri()}"):
        run(scripts / "pip", "install", source)
        assert [run(scripts / "compliance", *command, check=False).stdout for command in commands] == expected
        assert len(list(Path("env").glob("lib/*/site-packages/compliance/py.typed"))) == 1
        (installed,) = Path("env").glob("lib/*/site-packages/compliance/page")
        assert files_in(installed) == files_in(ROOT / "compliance" / "page") > {Path("labels.toml")}
        assert (scripts / "compliance-page").is_file()
        with served(scripts / "compliance", "serve", "fixtures/templates") as (_, address):
            assert "60ghz-data.json" in fetch(address, "/edit", file="60ghz-data.json")
        run(scripts / "pip", "uninstall", "--yes", "compliance")


def test_the_hook_with_the_real_pre_commit(repository, here, tmp_path_factory, monkeypatch):
    monkeypatch.setenv("PRE_COMMIT_HOME", str(tmp_path_factory.mktemp("pre-commit")))
    revision = run("git", "rev-parse", "HEAD", cwd=repository).stdout.strip()
    run("git", "init")
    save(
        ".pre-commit-config.yaml",
        {"repos": [{"repo": str(repository), "rev": revision, "hooks": [{"id": "compliance", "args": ["--strict"]}]}]},
    )
    run(sys.executable, "-m", "pre_commit", "install")
    save("package.json", {"name": "site", "version": "1.0.0"})
    commit_all(here)

    save(
        "booster.json", template("satellite-if", leakage=[trace("sweep.csv", sweep(2200, 3250, 1, -80), plane="eirp")])
    )
    commit_all(here)

    def refusal():
        done = commit_all(here, check=False)
        assert done.returncode != 0
        run("git", "reset", "--hard")
        return done.stdout + done.stderr

    trace("sweep.csv", sweep(2200, 3250, 1, -50))
    assert "fail[satellite-if.leakage]" in refusal()
    Path("sweep.csv").unlink()
    assert "sweep.csv: no such file" in refusal()
    save("dock.json", template("60ghz-data", kind="transmiter"))
    assert 'did you mean "transmitter"' in refusal()
    for name in ("-h", "--strict", "--allow-incomplete"):
        Path(name).touch()
    save("dock.json", template("60ghz-data", example=True))
    assert "warning[example-values]" in refusal()

    run(sys.executable, "-m", "pre_commit", "uninstall")
    Path("sweep.csv").unlink()
    commit_all(here)
    in_ci = run(sys.executable, "-m", "pre_commit", "run", "--from-ref", "HEAD~", "--to-ref", "HEAD", check=False)
    assert (in_ci.returncode, "sweep.csv: no such file" in in_ci.stdout) == (1, True)
