"""A declaration's keys under a few titles, in the order that an engineer thinks of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from compliance import resources
from compliance.base.channel_offsets import named_offsets
from compliance.engine.rulebook import Pack, Rulebook
from compliance.errors import InputError
from compliance.page.form.controls import Section
from compliance.page.form.keys import Key, Shape, feature_key, shape_of_kind
from compliance.page.form.layout import Layout
from compliance.run.templates import example_features
from compliance.text import Text, verbatim

_NEVER_SHOWN = ("format", "kind", "$schema", "metadata")
# An object or a list that is not named here gets a section of its own, before "conditions". Any other key goes there.
_SECTIONS = {
    "about": (Text("What it is", "概要"), "name category equipment installation aliases one_at_a_time other_radios"),
    "ratings": (
        Text("Ratings and channels", "定格とチャネル"),
        "frequency bandwidth power channels frequency_method supply",
    ),
    "antennas": (
        Text("Antennas", "空中線"),
        "antennas gain height azimuth tilt pattern model beamwidth vertical_beamwidth feeder_loss",
    ),
    "features": (Text("Features", "機能・構造"), "features"),
    "conditions": (Text("Conditions", "条件"), ""),
    "measurements": (
        Text("Measurements", "測定結果"),
        "results in_band_emissions unwanted_emissions receiver_emissions leakage measured",
    ),
    "exposure": (Text("Exposure", "電波防護"), "exposure"),
    "filing": (Text("Filing", "申請情報"), "filing"),
    "waivers": (Text("Waivers and answers", "適用除外と回答"), "waivers answers"),
}
_HOMES = {name: section for section, (_, names) in _SECTIONS.items() for name in names.split()}
_RARE = {"aliases", "measured", "other_radios", "supply", "pattern", "model", "beamwidth", "vertical_beamwidth"}
_CLOSED = {"filing", "waivers"}
_NO_KIND = Text(
    "The form needs to know what this is: `kind` must be one of {kinds}",
    "フォームで開くには、`kind` を {kinds} のいずれかにしてください",
    kinds=", ".join(resources.KINDS),
)


@dataclass
class Form:
    """`modes` are the names of a product's modes, and `mode_sections` belong to the one at the index `mode`."""

    is_example: bool
    sections: list[Section]
    names: Mapping[str, Sequence[str]]  # offered while typing, by key
    modes: list[str] | None = None
    mode: int = 0
    mode_sections: list[Section] = field(default_factory=list)


def form_of(value: Mapping[str, Any], rulebook: Rulebook, layout: Layout, mode: int = 0) -> Form:
    kind = value.get("kind")
    if not isinstance(kind, str) or kind not in resources.KINDS:
        raise InputError(_NO_KIND)
    shape, modes = shape_of_kind(kind), value.get("modes") or []
    has_tabs = "modes" in shape.keys and isinstance(modes, list) and all(isinstance(each, dict) for each in modes)
    apart = {*_NEVER_SHOWN, *["example"] * isinstance(value.get("example"), bool | None), *["modes"] * has_tabs}
    categories = [value.get("category"), *(each.get("category") for each in (modes if has_tabs else ()))]
    keys = _keys(shape, rulebook, categories, is_shared=has_tabs)
    own = {name: each for name, each in value.items() if name not in apart}
    keys = {name: key for name, key in keys.items() if name not in apart}
    form = Form(value.get("example") is True, _sections(keys, own, "", layout), _names(kind, rulebook))
    if has_tabs:
        form.modes, form.mode = [str(each.get("name") or "") for each in modes], max(0, min(mode, len(modes) - 1))
        form.mode_sections = _mode_sections(shape, modes, form.mode, own, rulebook, layout)
    return form


def _mode_sections(
    product: Shape, modes: Sequence[Any], index: int, own: Mapping[str, Any], rulebook: Rulebook, layout: Layout
) -> list[Section]:
    if not modes:
        return []
    category = modes[index].get("category") or own.get("category")
    keys = _keys(product.keys["modes"].item().shape, rulebook, [category])
    shared = {name: each for name, each in own.items() if name != "name"}
    return _sections(keys, modes[index], f"/modes/{index}", layout, shared)


def _names(kind: str, rulebook: Rulebook) -> dict[str, list[str]]:
    """A pack's `presets` and `materials` are the names that `preset` and `material` may take."""
    pack = rulebook.in_any_edition(kind) if kind in rulebook.names else None
    names = {key: list(getattr(pack and pack.terms, f"{key}s", None) or ()) for key in ("preset", "material")}
    return {key: each for key, each in names.items() if each} | {"mask_offset": list(named_offsets())}


def _keys(shape: Shape, rulebook: Rulebook, categories: Sequence[Any], is_shared: bool = False) -> dict[str, Key]:
    """The keys as these categories need them. A product's shared values are folded away until they are filled."""
    keys = {name: replace(key, is_usual=key.default is None and name not in _RARE) for name, key in shape.keys.items()}
    if "category" not in keys:
        return keys
    known = {pack.name: pack for pack in rulebook.every_pack() if pack.kind == "transmitter"}
    packs = [known[name] for name in dict.fromkeys(map(str, categories)) if name in known]
    titles = {name: pack.title for name, pack in known.items()}
    keys["category"] = replace(keys["category"], shape=Shape("string", titles))
    keys["features"] = replace(keys["features"], shape=Shape(keys=_features(packs, is_shared)), example=None)
    if not packs:
        keys["features"] = replace(keys["features"], shape=Shape(named=Shape()), is_usual=False)
    for name in set.intersection(*(set(pack.unread_sections) for pack in packs)) if packs else ():
        keys[name] = replace(keys[name], is_usual=False, is_unread=True)
    if is_shared:
        keys = {name: replace(key, is_usual=name in ("name", "results")) for name, key in keys.items()}
    return keys


def _features(packs: Sequence[Pack], is_shared: bool) -> dict[str, Key]:
    read = set() if is_shared else {name for pack in packs for name in example_features(pack)}
    return {name: feature_key(name, each, name in read) for pack in packs for name, each in pack.features.items()}


def _home(name: str, key: Key | None) -> str:
    if key is None:
        return "about"
    return _HOMES.get(name) or ("conditions" if key.shape.fits_a_cell else f"own-{name}")


def _members(keys: Mapping[str, Key], value: Mapping[str, Any]) -> dict[str, list[str]]:
    """The keys of each section, with the sections in their order."""
    members: dict[str, list[str]] = {}
    for name in {**_HOMES, **keys, **value}:
        if name in value or (name in keys and not keys[name].is_unread):
            members.setdefault(_home(name, keys.get(name)), []).append(name)
    order = list(_SECTIONS)
    homes = sorted(members, key=lambda each: order.index(each) if each in order else order.index("conditions") - 0.5)
    return {home: members[home] for home in homes}


def _sections(
    keys: Mapping[str, Key], value: Mapping[str, Any], pointer: str, layout: Layout, shared: Any = None
) -> list[Section]:
    members, sections = _members(keys, value), []
    for home in members:
        own = {name: keys[name] for name in members[home] if name in keys}
        filled = {name: value[name] for name in members[home] if name in value}
        is_needed = home in _SECTIONS and home not in _CLOSED and any(key.is_usual for key in own.values())
        is_open = bool(filled) or is_needed
        if not is_open or len(own) == 1:
            own = {name: replace(key, is_usual=len(own) == 1 or name not in _RARE) for name, key in own.items()}
        title = _SECTIONS[home][0] if home in _SECTIONS else keys[members[home][0]].label
        body = layout.group(Key("", title, verbatim(""), Shape(keys=own)), filled, pointer, shared)
        sections.append(Section(home, title, body, is_open))
    return sections
