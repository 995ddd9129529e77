"""Every declared feature is a fact, so that a new category needs only its new fields."""

from functools import partial
from typing import Any, Literal, get_args, get_origin

from compliance.base.facts import Fact, FactType, Question, need
from compliance.kinds.transmitter.model import Features, FrequencyMethod, Terms, Transmitter
from compliance.quantities import Dimension, Quantity
from compliance.text import Text, verbatim

_DEFAULTS = {name: field.default for name, field in Features.model_fields.items()}


def _declared(transmitter: Transmitter, name: str) -> Any:
    value = getattr(transmitter.features, name) if transmitter.features else _DEFAULTS[name]
    return need(value, f"/features/{name}")


def _feature(name: str, transmitter: Transmitter, _: Question[Terms]) -> list[Fact]:
    value, pointer = _declared(transmitter, name), f"/features/{name}"
    if isinstance(value, list):
        return [Fact(item, f"{pointer}/{index}", verbatim(item)) for index, item in enumerate(value)]
    return [Fact(Quantity(value, Dimension.BITS) if type(value) is int else value, pointer)]


def _holds(annotation: Any) -> Any:
    """What a field holds, through its `| None`, its constraints and its list."""
    while get_origin(annotation) not in (None, Literal):
        annotation = get_args(annotation)[0]
    return get_args(annotation) or {bool: bool, int: Dimension.BITS}[annotation]


def _id_code(transmitter: Transmitter, _: Question[Terms]) -> list[Fact]:
    return [Fact(_declared(transmitter, "id_code_bits") > 0, "/features/id_code_bits")]


def _can_stop(transmitter: Transmitter, question: Question[Terms]) -> list[Fact]:
    features = transmitter.features
    by_user = features is not None and features.stop_function is None and features.user_can_stop is not None
    return _feature("user_can_stop" if by_user else "stop_function", transmitter, question)


def _frequency_method(transmitter: Transmitter, _: Question[Terms]) -> list[Fact]:
    return [Fact(transmitter.frequency_method, "/frequency_method")]


FACTS = {
    name: FactType(partial(_feature, name), _holds(field.annotation), verbatim(f"`features.{name}`"))
    for name, field in Features.model_fields.items()
} | {
    "id_code": FactType(_id_code, bool, Text("`features.id_code_bits` above 0", "`features.id_code_bits` が 1 以上")),
    "can_stop": FactType(
        _can_stop,
        bool,
        Text(
            "`features.stop_function`, or without it `features.user_can_stop`",
            "`features.stop_function`(記載がなければ `features.user_can_stop`)",
        ),
    ),
    "frequency_method": FactType(_frequency_method, get_args(FrequencyMethod), verbatim("`frequency_method`")),
}
