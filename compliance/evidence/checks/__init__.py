"""The questions that a test engineer would ask of the evidence for a mask.

The bounds assume that every measured level is right; these checks look for signs that one is not. Each looks at one
`MaskEvaluation`, and gives its doubt a `scope`: the indices of the mask's segments that it bears on. A sweep that
crosses the channel and shows only noise, for example, raises `no-carrier` on every segment that it covers.
"""

from importlib import import_module

from compliance.base.doubts import Checks
from compliance.evidence.evaluation import MaskEvaluation

checks = Checks[MaskEvaluation]()

# Importing a module registers its checks, so list every module here. Reports list doubts in this order.
for _module in ("coverage", "signals", "carrier", "conversion", "consistency", "settings", "unlabelled", "files"):
    import_module(f"{__name__}.{_module}")
