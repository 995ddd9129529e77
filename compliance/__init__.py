"""A linter for radio equipment under Japan's Radio Act.

The names exported here and those of `compliance.physics` are the public API; all else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from compliance.errors import SetupError
from compliance.version import __version__

__all__ = [
    "Amount",
    "DeclarationReport",
    "Doubt",
    "Problem",
    "Report",
    "Result",
    "SetupError",
    "Status",
    "Unchecked",
    "__version__",
    "check",
    "render",
]

if TYPE_CHECKING:
    from compliance.api import check
    from compliance.engine.report import Amount, DeclarationReport, Doubt, Problem, Report, Result, Status, Unchecked
    from compliance.reports import render
else:

    def __getattr__(name: str) -> object:
        """Import on first use, so that `compliance.physics` alone does not bring the engine."""
        if name not in (*__all__, "physics"):
            raise AttributeError(f"module 'compliance' has no attribute {name!r}")
        home = {"check": "api", "render": "reports", "physics": "physics"}.get(name, "engine.report")
        module = import_module(f"compliance.{home}")
        return module if name == "physics" else getattr(module, name)

    def __dir__() -> list[str]:
        return [*__all__, "physics"]
