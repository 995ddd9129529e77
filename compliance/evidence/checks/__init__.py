"""The questions that a test engineer would ask of the evidence for a mask.

The bounds assume that every measured level is right; these checks look for signs that one is not. Each looks at one
`MaskEvaluation`, and may give its doubt a `scope`: the indices of the mask's segments that it bears on. A sweep that
crosses the channel and shows only noise, for example, raises `no-carrier` on every segment that it covers.
"""

from importlib import import_module
from pathlib import Path

from compliance.base.doubts import Checks
from compliance.evidence.evaluation import MaskEvaluation

checks = Checks[MaskEvaluation]()

# Importing a module registers its checks. Reports list doubts in this order, and then those of any other module.
_FIRST = ("coverage", "signals", "carrier", "conversion", "consistency", "settings", "unlabelled", "files")
for _module in (*_FIRST, *sorted(path.stem for path in Path(__file__).parent.glob("[a-z]*.py"))):
    import_module(f"{__name__}.{_module}")
