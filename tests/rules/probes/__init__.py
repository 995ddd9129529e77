"""Both sides of every limit and every edge, typed from the law and never from the packs.

`test_limits` runs each probe against the shipped packs. `test_mutations` changes each figure and edge of
the packs in turn, and demands that some probe then fails.
"""

import importlib
import pkgutil

from tests.rules.probes.forms import PROBES

__all__ = ["PROBES"]

# Each module registers its probes as it is imported.
for module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{module.name}")
