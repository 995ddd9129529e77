"""`compliance init --design`: a template without its made-up measurements."""

import json
from typing import Any

from compliance.errors import SetupError

_MEASURED = ("in_band_emissions", "unwanted_emissions", "receiver_emissions", "leakage")


def design_of(template: str) -> str:
    """It stays marked as an example, since the ratings are made up too."""
    whole: dict[str, Any] = json.loads(template)
    if not whole.keys() & _MEASURED:
        raise SetupError("--design is for a transmitter or satellite-if, whose measurements `plan` can list")
    design = {key: value for key, value in whole.items() if key not in _MEASURED}
    if "channels" in design:
        design["channels"] = [{"frequency": whole["channels"][0]["frequency"]}]
        design["power"] = {"rated": whole["power"]["rated"]}
    lines = (f"  {json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in design.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"
