"""Facts that are derived from features. The features themselves are declared in the packs."""

from collections.abc import Sequence
from typing import get_args

from compliance.base import thresholds
from compliance.base.facts import Context, Fact, FactType, Question, need
from compliance.base.features import declared
from compliance.kinds.transmitter.model import Channel, FrequencyMethod, Terms, Transmitter
from compliance.text import Text, verbatim


def _id_code(_: Transmitter, question: Question[Terms]) -> list[Fact]:
    pointer = "/features/id_code_bits"
    return [Fact(need(question.context.features.get("id_code_bits"), pointer).value > 0, pointer)]


def _can_stop(_: Transmitter, question: Question[Terms]) -> list[Fact]:
    features = question.context.features
    by_user = "stop_function" not in features and "user_can_stop" in features
    return declared("user_can_stop" if by_user else "stop_function", question)


def hops(question: Question[Terms]) -> bool:
    return is_hopper(question.context)


def is_hopper(context: Context) -> bool:
    """Whether its modulation is `fh`, alone or with another as in `ds-fh`."""
    return "fh" in str(context.features.get("modulation")).split("-")


def band_while_hopping(channel: Channel, outer: Sequence[float], context: Context) -> tuple[float, float] | None:
    """A bandwidth that no one hop can have lies about the middle of the hops, whichever channel it is typed on."""
    width = channel.occupied_bandwidth
    if channel.occupied_band or not (width and is_hopper(context)):
        return None
    # Channels that span less than half of it are centres, not the outermost hops.
    if not thresholds.WIDEST_OFDM_HOP < width < 2 * (outer[-1] - outer[0]):
        return None
    middle = (outer[0] + outer[-1]) / 2
    return middle - width / 2, middle + width / 2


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
