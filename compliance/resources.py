"""The kinds that are shipped, and where their rule packs, schemas and templates are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
# A wheel holds the data inside the package; a checkout holds it beside the package.
_ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent

RULES = _ROOT / "rules"
DOUBTS = RULES / "doubts"
SCHEMAS = _ROOT / "schemas"
TEMPLATES = _ROOT / "fixtures" / "templates"

# Each has a schema and a module in `kinds`. All but a product, whose modes are transmitters, have packs.
KINDS = ("transmitter", "product", "satellite-if", "station", "local-5g", "coexistence", "scene")
