"""Each mode of a product as a transmitter."""

import unicodedata
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from compliance.base.parts import Mode, ModeNames, Reads
from compliance.quantities import Dimension, equal
from compliance.quantities.parsing import parse

_OF_THE_PRODUCT = ("modes", "other_radios", "one_at_a_time")
_OF_A_MODE = ("name", "aliases")


def split_modes(product: dict[str, Any], reads_of: Callable[[str], Reads | None]) -> list[Mode]:
    """`product` is JSON that its model has accepted."""
    shared = _given(product, but=_OF_THE_PRODUCT) | {"kind": "transmitter"}
    names = [unicodedata.normalize("NFKC", mode["name"]).strip() for mode in product["modes"]]
    aliases = {name: mode.get("aliases") or () for name, mode in zip(names, product["modes"], strict=True)}
    own_keys = [_given(mode, but=_OF_A_MODE) for mode in product["modes"]]
    reads = [reads_of(own.get("category") or shared.get("category", "")) for own in own_keys]
    modes = []
    for index, (name, own) in enumerate(zip(names, own_keys, strict=True)):
        inherited = _inherited(shared, reads[index], [each for each in reads if each])
        inherited = _without_farther_measurement(inherited, own)
        value = inherited | {key: _merged(inherited.get(key), each) for key, each in own.items()}
        written_at = partial(_written_at, f"/modes/{index}", own, inherited)
        modes.append(Mode(ModeNames(name, aliases, "results" in own), value, written_at))
    return modes


def _given(keys: Mapping[str, Any], but: Sequence[str] = ()) -> dict[str, Any]:
    return {key: value for key, value in keys.items() if key not in but and value is not None}


def _inherited(shared: dict[str, Any], own: Reads | None, every: Sequence[Reads]) -> dict[str, Any]:
    """A mode is spared what only other modes can use. What none can use goes to all, and is reported there."""
    if own is None:
        return shared
    for_others = [key for key in own.unread_sections if any(key not in each.unread_sections for each in every)]
    features = {
        name: value
        for name, value in shared.get("features", {}).items()
        if own.knows_feature(name, value) or not any(each.knows_feature(name, value) for each in every)
    }
    return _given(shared | {"features": features or None}, but=for_others)


def _without_farther_measurement(shared: dict[str, Any], own: Mapping[str, Any]) -> dict[str, Any]:
    """A power density that was measured at the product's distance shows nothing for a mode that comes closer."""
    distances = [keys.get("exposure", {}).get("distance") for keys in (own, shared)]
    if not all(distances):
        return shared
    near, far = (parse(each, Dimension.LENGTH).value for each in distances)
    is_closer = near < far and not equal(near, far)
    return shared | {"exposure": _given(shared["exposure"], but=["measured"])} if is_closer else shared


def _merged(shared: object, own: object) -> object:
    return shared | _given(own) if isinstance(shared, dict) and isinstance(own, dict) else own


def _written_at(mode: str, own: Mapping[str, Any], shared: Mapping[str, Any], pointer: str) -> str:
    """What neither gives is missing from the mode."""
    key, inner, *_ = [*pointer.split("/")[1:], "", ""]
    if isinstance(own.get(key), dict) and isinstance(shared.get(key), dict):
        is_shared = inner in shared[key] and own[key].get(inner) is None
    else:
        is_shared = key in shared and key not in own
    return pointer if is_shared else mode + pointer
