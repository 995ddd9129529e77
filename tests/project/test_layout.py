"""A module's tests can be found from its name."""

import ast
from pathlib import Path

import pytest

from tests.support import ROOT

PACKAGE, TESTS = ROOT / "compliance", ROOT / "tests"
NOT_PACKAGES = {"bench", "manual", "project", "promises", "rules", "support"}


def names_its_subject(test_file):
    """Whether a path below `tests/` names a module or package at the same place, or the package that it stands in."""
    folder, name = PACKAGE / test_file.parent, test_file.stem.removeprefix("test_")
    subjects = [folder / f"{name}.py", folder / name / "__init__.py"]
    if name == folder.name:
        subjects.append(folder / "__init__.py")
    return any(subject.is_file() for subject in subjects)


def test_each_test_file_names_a_module_or_package_at_its_place():
    files = [path.relative_to(TESTS) for path in sorted(TESTS.rglob("test_*.py"))]
    assert [
        path.as_posix() for path in files if path.parts[0] not in NOT_PACKAGES and not names_its_subject(path)
    ] == []


@pytest.mark.parametrize("path", ["test_waivers.py", "run/test_waivers.py", "engine/test_misc.py", "misc/test_misc.py"])
def test_a_stray_file_is_noticed(path):
    assert not names_its_subject(Path(path))


def imported_names(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            yield from (f"{getattr(node, 'module', '')}.{alias.name}" for alias in node.names)


def test_nothing_imports_from_a_test_file():
    assert [(path, name) for path in TESTS.rglob("*.py") for name in imported_names(path) if ".test_" in name] == []
