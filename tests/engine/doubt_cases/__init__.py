"""Slips that raise a doubt, each with an honest twin that does not: thresholds and variants beyond its example.

To add one, write a function under `@blocks` or `@warns` that returns the two declarations. It runs in an empty working
folder, and its parameters are pytest fixtures. The twin should differ as little as it can: by the key that settles the
doubt, or by a figure across its threshold. The decorator takes the doubt's code, the rule, the doubt's pointer or a set
of them, the twin's status unless that is a pass, and options of the run.
"""

import importlib
import pkgutil

from tests.engine.doubt_cases.forms import CASES

__all__ = ["CASES"]

# Each module registers its cases as it is imported.
for module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{module.name}")
