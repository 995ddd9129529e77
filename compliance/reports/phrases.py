"""What every format shows of a result, and in which order."""

from collections.abc import Iterable, Sequence

from compliance.base.choices import glossed
from compliance.engine.report import STATUSES, Amount, Doubt, Result, Waiver
from compliance.engine.warnings import awaits_answer
from compliance.quantities.quantity import (
    Dimension,
    Quantity,
    Rounded,
    digits_to_tell_apart,
    figure,
    signed,
    significant,
)
from compliance.reports.style import Style
from compliance.text import Text

_ENGLISH = Style()


def stands_out(result: Result) -> bool:
    """Whether a result is shown as a finding of its own. One that awaits an answer is shown by its warning."""
    return result.is_finding and not awaits_answer(result)


def codes(result: Result) -> str:
    return ", ".join(dict.fromkeys(doubt.code for doubt in result.doubts))


def _blocking_codes(result: Result, style: Style) -> str:
    """The codes of the doubts that block, each with its line if that is not the result's."""
    places = dict.fromkeys((d.code, None if d.line == result.line else d.line) for d in result.doubts if d.blocks)
    return ", ".join(code + at_line(line, style) for code, line in places)


def at_line(line: int | None, style: Style) -> str:
    return f" ({style.word('line').lower()} {line})" if line else ""


def without_cell(doubt: Doubt) -> str:
    """Its message, for a table that shows the cell apart."""
    return doubt.message.removesuffix(f" [{doubt.cell}]")


def waived(waiver: Waiver, style: Style) -> str:
    return style.say(Text("until {day}: {reason}", "{day} まで: {reason}", day=waiver.expires, reason=waiver.reason))


def figures(result: Result, style: Style) -> dict[str, str]:
    """Value, limit and margin by their keys in `WORDS`, in the law's terms; blank where the result has none."""
    pair = result.value, result.limit
    value, limit = (
        shown(amount, beside)
        if stated is None
        else style.say(stated if isinstance(stated, Text) else glossed(str(stated)))
        for stated, amount, beside in zip(result.stated, pair, reversed(pair), strict=True)
    )
    return {"value": value, "limit": limit, "margin": margin(result.margin, style)}


def comments(result: Result, style: Style) -> list[tuple[str, str]]:
    """Source, doubts, help, notes and waiver, as labelled lines."""
    lines = [("source", result.source), ("doubts", _blocking_codes(result, style)), ("help", result.help or "")]
    if result.status != "pass" and not awaits_answer(result):
        lines.append(("warning", ", ".join(dict.fromkeys(doubt.code for doubt in result.doubts if not doubt.blocks))))
    lines += [("note", note) for note in result.notes]
    lines += [("waived", waived(result.waiver, style))] if result.waiver else []
    return labelled(lines, style)


def labelled(lines: Iterable[tuple[str, str]], style: Style) -> list[tuple[str, str]]:
    return [(style.word(label).lower(), text) for label, text in lines if text]


def particulars(result: Result, style: Style) -> list[tuple[str, str]]:
    """What follows a finding's sentence."""
    return labelled(figures(result, style).items(), style) + comments(result, style)


def table_columns(results: Sequence[Result], *more: str) -> list[str]:
    """The keys in `WORDS` of a table of margins."""
    doubts = ["doubts"] * any(result.doubts for result in results)
    return ["status", "rule", "subject", "value", "limit", "margin", *more, *doubts]


def table_row(result: Result, keys: Sequence[str], style: Style) -> list[str]:
    named = {"status": verdict(result, style), "rule": result.rule, "subject": result.subject or ""}
    named |= figures(result, style) | {"source": result.source, "doubts": codes(result)}
    return [named[key] for key in keys]


def verdict(result: Result, style: Style) -> str:
    flags = [style.word(flag) for flag, on in (("marginal", result.marginal), ("waived", result.waiver)) if on]
    return style.word(result.status) + (f" ({', '.join(flags)})" if flags else "")


def shown(amount: Amount | None, beside: Amount | None = None) -> str:
    """With enough digits to tell it from what it stands `beside`: its limit, or the value that it limits."""
    if amount is None:
        return ""
    more = digits_to_tell_apart(amount.value, beside.value, amount.unit) if beside else 0
    if amount.unit.startswith("dB"):
        return f"{amount.value:.{2 + more}f} {amount.unit}"
    if amount.unit == "MHz":
        return str(Rounded(Quantity(amount.value * 1e6, Dimension.FREQUENCY), more))
    return f"{figure(amount.value, significant(amount.value, more=more))} {amount.unit}".rstrip()


def margin(amount: Amount | None, style: Style = _ENGLISH) -> str:
    """The difference between two percentages is in points."""
    if amount is None:
        return ""
    if amount.unit == "bit" and amount.value % 1 == 0:
        return f"{amount.value:+.0f} bit"
    return f"{signed(amount.value)} {style.word('points') if amount.unit == '%' else amount.unit}"


# Details that a reader looks for, each rounded to its safe side; the others are in their result's sentence.
_DETAILS = {
    "compliance_distance": (Text("compliance distance", "適合距離"), Quantity.rounded_up),
    "fence_distance": (Text("fence distance", "立入制限距離"), Quantity.rounded_up),
    "largest_coefficient": (Text("largest coefficient that passes", "適合する最大の係数"), Quantity.rounded_down),
    "highest_power": (Text("highest power that passes", "適合する最大の電力"), Quantity.rounded_down),
    "near_field_ratio": (Text("near-field bound", "近傍界の上限値"), Quantity.rounded_up),
    "range": (Text("distance to the threshold", "しきい値となる距離"), Quantity.rounded_up),
    "separation": (Text("separation distance", "離隔距離"), Quantity.rounded_up),
    "required_improvement": (Text("required improvement", "所要改善量"), Quantity.rounded_up),
}
_DIMENSIONS = {dimension.unit: dimension for dimension in Dimension}


def named_figures(result: Result, style: Style, *only: str) -> list[tuple[str, str]]:
    return [
        (style.say(name), str(rounded(Quantity(amount.value, _DIMENSIONS[amount.unit]))))
        for key, (name, rounded) in _DETAILS.items()
        if (amount := result.details.get(key)) and (key in only or not only)
    ]


def key_figures(result: Result, style: Style, *only: str) -> str:
    return "; ".join(f"{name} {value}" for name, value in named_figures(result, style, *only))


def remarks(results: Sequence[Result], style: Style) -> list[tuple[str, str]]:
    """Each rule's key figures and notes once, leaving out the notes that its findings show."""
    found = [
        (result.rule, f"{result.subject}: {words}" if result.subject else words)
        for result in results
        if (words := key_figures(result, style))
    ]
    quiet = (r for r in results if not stands_out(r) and not r.has_omission)
    return list(dict.fromkeys(found + [(result.rule, note) for result in quiet for note in result.notes]))


def worst_places(results: Sequence[Result], style: Style) -> list[tuple[str, str]]:
    """Where each passing rule comes closest to its limit."""
    tightest = {r.rule: r for r in reversed(tightest_first(results)) if r.where and r.status != "not-applicable"}
    return [
        (rule, style.say(Text("tightest: {where}", "最悪点: {where}", where=result.where)))
        for rule, result in sorted(tightest.items())
        if result.margin and not result.is_finding
    ]


def tightest_first(results: Sequence[Result]) -> list[Result]:
    return sorted(results, key=lambda result: tightness(result, result.margin))


def tightness(result: Result, margin: Amount | None) -> tuple[int, int, float]:
    """Findings, then margins in dB, then other margins by their share of the limit, then the rest."""
    rank = -STATUSES.index(result.status)
    if margin is None:
        return rank, 2, awaits_answer(result)
    if margin.unit == "dB":
        return rank, 0, margin.value
    return rank, 1, margin.value / (abs(result.limit.value) or 1 if result.limit else 1)
