"""`compliance init`: a declaration to start from."""

import json
from typing import Any

from compliance.base.facts import hertz
from compliance.engine.rulebook import Pack, Rulebook
from compliance.errors import SetupError
from compliance.resources import KINDS, TEMPLATES
from compliance.text import quoted, suggestion

SHIPPED = {path.stem: path for path in sorted(TEMPLATES.glob("*.json"))}
SHIPPED |= {"transmitter": SHIPPED["60ghz-data"], "station": SHIPPED["tower"], "wifi": SHIPPED["2.4ghz-data"]}

_MEASURED = ("in_band_emissions", "unwanted_emissions", "receiver_emissions", "leakage")
_DERIVED_FROM = {"id_code": "id_code_bits", "can_stop": "stop_function"}


def template(name: str, rulebook: Rulebook, design: bool) -> str:
    """A shipped example, with the features that added packs ask for; or the design of a category that has none."""
    categories = [each for each in rulebook.names if each not in KINDS]
    if name not in (*SHIPPED, *categories):
        raise SetupError(f"unknown kind {quoted(name)}; {suggestion(name, [*SHIPPED, *categories]).render('en')}")
    text = SHIPPED[name].read_text("utf-8") if name in SHIPPED else ""
    if text and not design and not rulebook.added:
        return text
    whole: dict[str, Any] = json.loads(text) if text else {"category": name}
    pack = rulebook.in_any_edition(whole["category"]) if "category" in whole and "modes" not in whole else None
    if pack and (pack.stands_in or not text):
        return _format_json(_build_design(pack))
    if pack and rulebook.added and (built_in := Rulebook().pack(pack.name, "ordinance")):
        usual = example_features(built_in)
        whole["features"] |= {key: value for key, value in example_features(pack).items() if key not in usual}
    return _format_json(_remove_measurements(whole) if design else whole)


def has_measurements(whole: dict[str, Any]) -> bool:
    """Whether a template is of a kind that a laboratory measures, and so has a design."""
    return bool(whole.keys() & {*_MEASURED, "modes"})


def example_features(pack: Pack) -> dict[str, Any]:
    """An example of each feature that a rule reads."""
    facts = {name for case in pack.cases for name in (*case.facts, *(condition.name for condition in case.when))}
    read = {_DERIVED_FROM.get(name, name) for name in facts}
    return {name: feature.example for name, feature in pack.features.items() if name in read}


def _build_design(pack: Pack) -> dict[str, Any]:
    bands = (span for case in pack.cases if "occupied_band" in case.facts for span in case.intervals)
    middle = next(((span.low + span.high) / 2 for span in bands if 0 <= span.low < span.high < 1e13), 1e9)
    levels = (case.limit for case in pack.cases if case.facts.keys() & {"rated_level", "eirp_level", "eirp_density"})
    per_megahertz = any(level and level.bandwidth for level in levels)
    return {
        "format": 1,
        "kind": pack.kind,
        "category": pack.name,
        "name": f"Example: {pack.title.render('en')}",
        "example": True,
        "channels": [{"frequency": str(hertz(middle))}],
        "power": {"rated": "1 mW/MHz" if per_megahertz else "1 mW"},
        "antennas": [{"gain": "0 dBi"}],
        "features": example_features(pack),
    }


def _remove_measurements(whole: dict[str, Any]) -> dict[str, Any]:
    """It stays marked as an example, since the ratings are made up too."""
    if not has_measurements(whole):
        raise SetupError("--design is for a product, a transmitter or satellite-if, whose measurements `plan` can list")
    design = {key: value for key, value in whole.items() if key not in _MEASURED}
    if "modes" in design:
        design["modes"] = [_remove_measurements(mode) for mode in whole["modes"]]
    if "channels" in design:
        # Beside a channel plan, an object only adds measurements to one of its channels.
        plans = [each for each in whole["channels"] if isinstance(each, str)]
        design["channels"] = plans or [{"frequency": each["frequency"]} for each in whole["channels"]]
    if "power" in design:
        design["power"] = {"rated": whole["power"]["rated"]}
    return design


def _format_json(declaration: dict[str, Any]) -> str:
    return _format_object(declaration, "") + "\n"


def _format_object(keys: dict[str, Any], indent: str) -> str:
    """A line for each key, and for each key of a mode."""

    def written(key: str, value: Any) -> str:
        if key != "modes":
            return json.dumps(value, ensure_ascii=False)
        return "[\n" + ",\n".join(_format_object(mode, "    ") for mode in value) + "\n  ]"

    lines = (f"{indent}  {json.dumps(key)}: {written(key, value)}" for key, value in keys.items())
    return f"{indent}{{\n" + ",\n".join(lines) + f"\n{indent}}}"
