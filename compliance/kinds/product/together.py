"""Radios in one case: their exposure adds, and those that are not declared are not judged.

Modes of one category take turns. Modes of different categories are taken to transmit together, so each counts the worst
share of the limit that every other category uses, as if that had been typed into `exposure.other_ratios`. A 60 GHz mode
at 70 % and a UWB mode at 40 % then both come to 110 %, and fail.
"""

from collections.abc import Iterator, Mapping, Sequence

from compliance.base.parts import JudgedMode, Outcome, Together
from compliance.kinds.product.model import Product
from compliance.kinds.transmitter.model import Transmitter
from compliance.text import Text, verbatim


def combine_modes(product: Product, modes: Sequence[JudgedMode]) -> Together:
    unchecked = [
        (
            Text("Another radio in the same case: {name}", "同一筐体の他の無線設備: {name}", name=name),
            verbatim("other_radios"),
        )
        for name in product.other_radios or ()
    ]
    if product.one_at_a_time or len({mode.declaration.category for mode in modes}) == 1:
        return Together([{} for _ in modes], unchecked)
    judged = [(mode.declaration, mode.outcomes("power_density")) for mode in modes]
    worst: dict[str, float] = {}
    for transmitter, outcomes in judged:
        for share in _own_shares(transmitter, outcomes):
            worst[transmitter.category] = max(share, worst.get(transmitter.category, 0.0))
    changes = [_with_other_categories(transmitter, worst) for transmitter, _ in judged]
    return Together(changes, [*unchecked, *_left_out_of_the_sum(judged)])


def _own_shares(transmitter: Transmitter, outcomes: Sequence[Outcome]) -> Iterator[float]:
    """Of the law's limit, which is that of the first rule. An incomplete result keeps the product from passing."""
    typed = sum((transmitter.exposure and transmitter.exposure.other_ratios) or ())
    for outcome in outcomes:
        if outcome.source is outcomes[0].source and outcome.status != "incomplete" and outcome.value and outcome.limit:
            yield outcome.value.value / outcome.limit.value - typed


def _with_other_categories(transmitter: Transmitter, worst: Mapping[str, float]) -> dict[str, object]:
    others = [share for category, share in worst.items() if category != transmitter.category]
    if not (others and transmitter.exposure):
        return {}
    return {"/exposure/other_ratios": [*(transmitter.exposure.other_ratios or ()), *others]}


def _left_out_of_the_sum(judged: Sequence[tuple[Transmitter, Sequence[Outcome]]]) -> Iterator[tuple[Text, Text]]:
    """The categories with no rule on exposure, unless every sum has a typed share that can stand for them."""
    sums = [(transmitter, outcomes[0].source) for transmitter, outcomes in judged if outcomes]
    if sums and all(transmitter.exposure and transmitter.exposure.other_ratios for transmitter, _ in sums):
        return
    for category in dict.fromkeys(transmitter.category for transmitter, outcomes in judged if not outcomes):
        title = Text(
            "The exposure from {category}, which adds to that of the other modes",
            "他のモードと合算すべき {category} のばく露",
            category=category,
        )
        yield title, sums[0][1] if sums else verbatim("exposure.other_ratios")
