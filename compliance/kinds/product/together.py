"""Radios in one case: their exposure adds, and those that are not declared are not judged.

Modes of one category take turns. Modes of different categories are taken to transmit together, so each counts the worst
share of the limit that every other category uses, as if that had been typed into `exposure.other_ratios`. A 60 GHz mode
at 70 % and a UWB mode at 40 % then both come to 110 %, and fail.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from compliance.base.parts import JudgedMode, Outcome, Together
from compliance.kinds.product.model import Product
from compliance.kinds.transmitter.model import Transmitter
from compliance.text import Text, verbatim


class _Share(NamedTuple):
    """How much of its limit one result uses."""

    category: str
    ratio: float
    is_upper_bound: bool  # calculated near a body, where the formula can pass but not fail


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
    own_shares = [list(_own_shares(transmitter, outcomes)) for transmitter, outcomes in judged]
    shares = [share for own in own_shares for share in own]
    changes = [
        _with_other_categories(mode.declaration, own, shares) for mode, own in zip(modes, own_shares, strict=True)
    ]
    return Together(changes, [*unchecked, *_left_out_of_the_sum(judged)])


def _typed_share(transmitter: Transmitter) -> float:
    return sum((transmitter.exposure and transmitter.exposure.other_ratios) or ())


def _own_shares(transmitter: Transmitter, outcomes: Sequence[Outcome]) -> Iterator[_Share]:
    """Of the law's limit, which is that of the first rule. An incomplete result keeps the product from passing."""
    for outcome in outcomes:
        if outcome.source is outcomes[0].source and outcome.status != "incomplete" and outcome.value and outcome.limit:
            is_calculated = not (transmitter.exposure and transmitter.exposure.measured is not None)
            is_near_a_body = outcome.limit != outcome.written_limit
            ratio = outcome.value.value / outcome.limit.value - _typed_share(transmitter)
            yield _Share(transmitter.category, ratio, is_calculated and is_near_a_body)


def _worst_of_each_category(shares: Iterable[_Share]) -> list[float]:
    worst: dict[str, float] = {}
    for share in shares:
        worst[share.category] = max(share.ratio, worst.get(share.category, 0.0))
    return list(worst.values())


def _with_other_categories(
    transmitter: Transmitter, own: Sequence[_Share], every: Sequence[_Share]
) -> dict[str, object]:
    """An upper bound fails no other mode. Its own mode has the whole sum, and is then incomplete."""
    theirs = [share for share in every if share.category != transmitter.category]
    others = _worst_of_each_category(theirs)
    total = sum([*_worst_of_each_category(own), _typed_share(transmitter), *others])
    if total > 1 and not any(share.is_upper_bound for share in own):
        others = _worst_of_each_category(share for share in theirs if not share.is_upper_bound)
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
