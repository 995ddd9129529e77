"""The package's own source, parsed."""

import ast
import re

from tests.support import ROOT

SOURCES = {path: ast.parse(path.read_text("utf-8")) for path in sorted((ROOT / "compliance").rglob("*.py"))}
JAPANESE = re.compile("[\u3040-\u30ff\u4e00-\u9fff]")
