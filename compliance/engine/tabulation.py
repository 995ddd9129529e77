"""A verdict as a laboratory would put it in a table: 71.58 against "≤ 25" in µW/MHz, not -11.45 dBm/MHz."""

import re

from compliance.base.facts import MEGAHERTZ, Explanation
from compliance.engine import wording
from compliance.engine.judge import Verdict
from compliance.engine.report import Amount, Tabulated
from compliance.engine.rules import Case
from compliance.quantities import Dimension, Interval, Quantity
from compliance.quantities.quantity import digits_to_tell_apart, figure, significant
from compliance.quantities.watts import in_unit, watts_in
from compliance.text import Language, Subject, Text, joined

# The parts of a subject that have columns of their own.
_CHANNEL_OR_VOLTAGE = re.compile(r"(?:channel|チャネル) [0-9.]+ [MG]Hz|[0-9.]+ V")
_NO_DATA = Text("no data", "データなし")
_ASSUMED = Text("not measured; taken from another channel", "未測定(他のチャネルの値による)")


def tabulated(verdict: Verdict, explanation: Explanation, rated: str | None, language: Language) -> Tabulated:
    """`rated` is the rated power as it was written, whose unit the measured power takes."""
    shown = _plain_way(verdict)
    facts = (name for case in reversed(verdict.rule.cases) for name in case.facts)  # the general case is the last
    row = Tabulated(item=next(facts, ""), subject=_rest_of_subject(verdict, language))
    case, fact = shown.case, shown.fact
    if case is None or fact.exempt:
        return row
    if fact.value is None and verdict.status == "incomplete":
        row.value = _NO_DATA.render(language)
    if verdict.margin and shown.margin:
        row.margin = _in_own_unit(shown.margin)
    if case.title:
        row.subject = joined(filter(None, (row.subject, case.title))).render(language)
    if case.form in ("required", "one_of"):
        value, row.limit = (_said(each, language) for each in wording.for_a_table(shown))
        row.value = value or _said(fact.value, language) or row.value
    else:
        _add_figures(row, shown, case, language)
        _add_what_was_read(row, verdict, explanation, rated)
    return row


def _add_figures(row: Tabulated, shown: Verdict, case: Case, language: Language) -> None:
    fact, comparison = shown.fact, shown.comparison
    limit = fact.limit or case.limit
    watts = case.watts.get(limit) if case.watts and limit else None
    if comparison and comparison.value and comparison.limit:
        own, allowed = _in_own_unit(comparison.value, watts), _in_own_unit(comparison.limit, watts)
        row.more_digits = _digits_apart(own, allowed)
    if case.intervals:
        row.limit = joined(_range(span, language) for span in case.intervals).render(language)
        row.unit = _in_own_unit(Quantity(0, case.intervals[0].dimension)).unit
    elif limit:
        bound = _in_own_unit(wording.rounded_limit(case, fact, comparison) or limit, watts)
        row.limit, row.unit = f"{'≥' if case.form == 'at_least' else '≤'} {number(bound, row.more_digits)}", bound.unit
    if comparison and comparison.value:
        judged = _in_own_unit(comparison.value, watts)
        row.value, row.unit = judged.value, judged.unit
        if fact.other_end and isinstance(fact.value, Quantity):
            low, high = (measurement(_in_own_unit(end, watts), row.more_digits) for end in (fact.value, fact.other_end))
            row.value = _from_to(low, high, language)


def _digits_apart(value: Amount, limit: Amount) -> int:
    return digits_to_tell_apart(value.value, limit.value, "dB" if _has_decimals(value) else value.unit)


def _has_decimals(amount: Amount) -> bool:
    return amount.unit.startswith("dB") or amount.unit in ("%", "ppm")


def measurement(amount: Amount, more: int = 0) -> str:
    """A width or an edge found in a trace is rounded to what was measured."""
    if amount.unit == "MHz":
        amount = Amount(float(figure(amount.value, significant(amount.value, True, more))), "MHz")
    return number(amount, more)


def number(amount: Amount, more: int = 0) -> str:
    """With no exponent. A frequency keeps the digits that a counter gives."""
    if amount.unit == "MHz":
        return f"{amount.value:.{6 + more}f}".rstrip("0").rstrip(".")
    if _has_decimals(amount):
        return f"{round(amount.value, 2 + more) + 0.0:.{2 + more}f}".rstrip("0").rstrip(".")
    digits = figure(amount.value, significant(amount.value, more=more))
    if 1e-9 <= abs(amount.value) < 1e-3:
        return f"{float(digits):.{15 + more}f}".rstrip("0")
    return digits


def _plain_way(verdict: Verdict) -> Verdict:
    """Of alternative limits the first is the plain one, such as the power rather than the EIRP."""
    return verdict.ways[0] if verdict.ways and verdict.ways[0].status == "pass" else verdict


def _add_what_was_read(row: Tabulated, verdict: Verdict, explanation: Explanation, rated: str | None) -> None:
    details, subject = explanation.details or {}, verdict.fact.subject
    if found := details.get("worst_frequency"):
        row.frequency = found.value / MEGAHERTZ
    if row.item == "power_deviation" and (power := details.get("measured")):
        row.measured = _in_own_unit(power, watts_in(rated) if rated else None)
    channel = subject.channel if isinstance(subject, Subject) else None
    if row.unit == "ppm" and channel and isinstance(row.value, float):
        row.measured = Amount(channel * (1 + row.value / 1e6) / MEGAHERTZ, "MHz")


def _in_own_unit(quantity: Quantity, watts: str | None = None) -> Amount:
    if quantity.dimension is Dimension.FREQUENCY:
        return Amount(quantity.value / MEGAHERTZ, "MHz")
    if watts and quantity.dimension is Dimension.POWER:
        return Amount(*in_unit(quantity, watts))
    return Amount(float(quantity.value), quantity.unit)


def _said(words: object, language: Language) -> str:
    return words.render(language) if isinstance(words, Text) else "" if words is None else str(words)


def _from_to(low: str, high: str, language: Language) -> str:
    return Text("{low} to {high}", "{low}～{high}", low=low, high=high).render(language)


def _range(span: Interval, language: Language) -> str:
    low, high = (number(_in_own_unit(Quantity(end, span.dimension))) for end in (span.low, span.high))
    if span.low == -span.high:
        return f"±{high}"
    if high == "inf":
        return f"{'≥' if span.low_included else '>'} {low}"
    if low == "-inf" or (span.low == 0 and span.dimension is Dimension.FREQUENCY):
        return f"{'≤' if span.high_included else '<'} {high}"
    return _from_to(low, high, language)


def _rest_of_subject(verdict: Verdict, language: Language) -> str:
    """Without its channel and voltage, and with a segment of a mask in MHz."""
    subject = verdict.fact.subject
    if subject is None:
        return ""
    comma = joined(["", ""]).render(language)
    pieces = subject.render(language).split(comma)
    if isinstance(subject, Subject) and (subject.channel or subject.voltage):
        pieces = [piece for piece in pieces if not _CHANNEL_OR_VOLTAGE.fullmatch(piece)]
    if isinstance(subject, Subject) and subject.is_assumed:
        pieces.append(_ASSUMED.render(language))
    segments = _segments(verdict.case, language) if verdict.case else {}
    return comma.join(segments.get(piece, piece) for piece in pieces)


def _segments(case: Case, language: Language) -> dict[str, str]:
    return {span.in_words().render(language): f"{_range(span, language)} MHz" for span, _ in case.mask}
