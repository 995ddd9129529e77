"""Facts that are derived from features. The features themselves are declared in the packs."""

from typing import get_args

from compliance.base.facts import Fact, FactType, Question, need
from compliance.base.features import declared
from compliance.kinds.transmitter.model import FrequencyMethod, Terms, Transmitter
from compliance.text import Text, verbatim


def _id_code(_: Transmitter, question: Question[Terms]) -> list[Fact]:
    pointer = "/features/id_code_bits"
    return [Fact(need(question.context.features.get("id_code_bits"), pointer).value > 0, pointer)]


def _can_stop(_: Transmitter, question: Question[Terms]) -> list[Fact]:
    features = question.context.features
    by_user = "stop_function" not in features and "user_can_stop" in features
    return declared("user_can_stop" if by_user else "stop_function", question)


def hops(question: Question[Terms]) -> bool:
    """Whether its modulation is `fh`, alone or with another as in `ds-fh`."""
    return "fh" in str(question.context.features.get("modulation")).split("-")


def _frequency_method(transmitter: Transmitter, _: Question[Terms]) -> list[Fact]:
    return [Fact(transmitter.frequency_method, "/frequency_method")]


FACTS = {
    "id_code": FactType(
        _id_code,
        bool,
        Text("`features.id_code_bits` above 0", "`features.id_code_bits` が 1 以上"),
        name=Text("ID code", "識別符号"),
    ),
    "can_stop": FactType(
        _can_stop,
        bool,
        Text(
            "`features.stop_function`, or without it `features.user_can_stop`",
            "`features.stop_function`(記載がなければ `features.user_can_stop`)",
        ),
    ),
    "frequency_method": FactType(
        _frequency_method,
        get_args(FrequencyMethod),
        verbatim("`frequency_method`"),
        name=Text("the frequency method", "周波数の規定方法"),
    ),
}
