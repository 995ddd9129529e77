import ast
from graphlib import TopologicalSorter

from tests.support import ROOT
from tests.support.sources import SOURCES

# A package imports only from itself and from those after it.
PACKAGES = """
    __main__ cli __init__ api page run reports engine kinds evidence antennas base readers physics quantities
    errors text caps stopping resources version
"""


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


MODULES = {module_name(path): tree for path, tree in SOURCES.items()}


def imported_by(tree):
    """Imports inside functions and under TYPE_CHECKING count too."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (name.name for name in node.names if name.name in MODULES)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level
            inner = (f"{node.module}.{name.name}" for name in node.names)
            yield from (name if name in MODULES else node.module for name in inner if node.module in MODULES)


IMPORTS = {name: set(imported_by(tree)) for name, tree in MODULES.items()}


def test_imports_run_one_way():
    def rank(name):
        return PACKAGES.split().index(f"{name}.__init__".split(".")[1])

    assert [(name, other) for name, others in IMPORTS.items() for other in others if rank(other) < rank(name)] == []


def test_no_modules_import_each_other_in_a_circle():
    assert set(TopologicalSorter(IMPORTS).static_order()) == set(MODULES)  # a circle raises, and names its members
