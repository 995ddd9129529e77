"""The margins of a report as the page shows them: one bar for each condition, and the figures that people look for."""

from collections.abc import Sequence
from typing import NamedTuple

from compliance.engine.report import Amount, Result
from compliance.kinds.station.explanation import HIGHEST_POWER
from compliance.reports import phrases, product
from compliance.reports.style import Style
from compliance.text import Text

_FULL_BAR = 20.0  # dB
_POWER = "highest_power"
_IN_ALL = Text(
    "mean power of all emitters; the table below gives each one's", "全送信空中線の平均電力の合計(個別の値は下の表)"
)


class Condition(NamedTuple):
    worst: Result
    others: list[Result]


class KeyFigure(NamedTuple):
    name: str
    value: str
    about: str
    result: Result


def least_margin(result: Result) -> Amount | None:
    return result.bound_margin or result.margin


def _closeness(result: Result) -> tuple[object, ...]:
    rank, *closeness = phrases.tightness(result, least_margin(result))
    return rank, result.waiver is not None, not result.marginal, closeness


def conditions(results: Sequence[Result]) -> list[Condition]:
    """Tightest first. They go by title, as in a product's matrix."""
    by_title: dict[str, list[Result]] = {}
    for result in sorted(results, key=_closeness):
        by_title.setdefault(result.title, []).append(result)
    return [Condition(worst, others) for worst, *others in by_title.values()]


def tightest(results: Sequence[Result]) -> Result | None:
    """The least margin in dB, unless only a margin in another unit fails."""
    ranked = (
        ((result.status != "fail", *phrases.tightness(result, margin)[1:]), place)
        for place, result in enumerate(results)
        if (margin := least_margin(result))
    )
    best = min(ranked, default=None)
    return results[best[1]] if best else None


def by_alternative(results: Sequence[Result]) -> list[Result]:
    """Of each condition, the tightest result whose margin is to another limit than the one in a product's matrix."""
    differing = [
        result
        for result in results
        if (tabled := product.row_of(result).margin) and result.margin and tabled.unit == result.margin.unit
        if phrases.margin(tabled) != phrases.margin(result.margin)
    ]
    return [each.worst for each in conditions(differing)]


def bar(result: Result) -> float | None:
    """From -1 to 1, where 0 is the limit. A full bar is 20 dB, or in another unit as much as the limit itself."""
    if (margin := least_margin(result)) is None:
        return None
    full = _FULL_BAR if margin.unit == "dB" else abs(result.limit.value) if result.limit else 0
    return max(-1.0, min(margin.value / (full or 1), 1.0))


def tone(result: Result) -> str:
    """A pass with an open warning does not get the colour of a clean one."""
    is_warned = result.status == "pass" and any(not doubt.answer for doubt in result.doubts)
    return "warning" if is_warned else product.tone(result)


def key_figures(results: Sequence[Result], style: Style) -> list[KeyFigure]:
    """Where several walls each allow a highest power, only the lowest passes them all. It comes first."""
    detailed = sorted((each for each in results if each.details), key=_closeness)
    powered = [each for each in detailed if _POWER in each.details]
    lowest = sorted(powered, key=lambda each: each.details[_POWER].value)[:1]
    powers = [figure for each in lowest for figure in _power_figures(each, style)]
    return powers + [
        KeyFigure(name, value, each.subject or "", each)
        for each in detailed
        for name, value in phrases.named_figures(each, style)
        if (name, value) not in phrases.named_figures(each, style, _POWER)
    ]


def _power_figures(result: Result, style: Style) -> list[KeyFigure]:
    """A station's figure is a sum, which is not what one types. So a single emitter's own power takes its place."""
    ((name, value),) = phrases.named_figures(result, style, _POWER)
    column = style.say(HIGHEST_POWER)
    rows = next((table.rows for table in result.tables if table.columns[-1] == column), None)
    if rows is None:
        return [KeyFigure(name, value, result.subject or "", result)]
    if len(rows) > 1:
        return [KeyFigure(name, value, style.say(_IN_ALL), result)]
    about = Text("for each branch; mean power in all: {power}", "1 ブランチ当たり(平均電力の合計 {power})", power=value)
    return [KeyFigure(name, f"{rows[0][-1]:g} W", style.say(about), result)]


def is_minimum(result: Result) -> bool:
    """Whether the safe side of the limit is above it."""
    value, limit, margin = result.value, result.limit, result.margin
    if not (value and limit and margin) or value.unit != limit.unit:
        return False
    return (value.value - limit.value) * margin.value > 0
