"""Scales, shapes and legends that the drawings share."""

import math
from collections.abc import Callable, Sequence
from itertools import groupby

from compliance.base.figures import Curve
from compliance.reports.columns import width
from compliance.reports.markup import Markup, tag
from compliance.text import Text

Scale = Callable[[float], float]

LIMIT = Text("limit", "許容値")
WORST = Text("worst point", "最悪点")


def scale(low: float, high: float, start: float, end: float) -> Scale:
    return lambda value: start + (end - start) * (min(max(value, low), high) - low) / (high - low)


def ticks(low: float, high: float, most: int = 7) -> list[float]:
    rough = (high - low) / most
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    return [round(n * step, 12) for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def line(x1: float, y1: float, x2: float, y2: float, class_: str) -> Markup:
    return tag("line", x1=x1, y1=y1, x2=x2, y2=y2, class_=class_)


def box(left: float, top: float, right: float, bottom: float, class_: str = "", fill: str = "") -> Markup:
    return tag("rect", x=left, y=top, width=right - left, height=bottom - top, class_=class_, fill=fill)


def label(x: float, y: float, words: str, anchor: str = "middle", turn: int = 0) -> Markup:
    return tag("text", words, x=x, y=y, text_anchor=anchor, transform=f"rotate({turn} {x:.1f} {y:.1f})" if turn else "")


def dot(x: float, y: float) -> Markup:
    return tag("circle", cx=x, cy=y, r=3.5, class_="worst")


def stairs(curve: Curve, left: float, right: float, y: Scale, class_: str) -> Markup:
    """Even columns from left to right, broken where there is no level."""
    path, position, drawing = [], left, False
    for level, run in groupby(curve):
        end = position + (right - left) / len(curve) * len(list(run))
        if level is not None:
            path.append(f"V{y(level):.1f}H{end:.1f}" if drawing else f"M{position:.1f} {y(level):.1f}H{end:.1f}")
        position, drawing = end, level is not None
    return tag("path", d="".join(path), class_=class_) if path else Markup()


def legend(x: float, y: float, entries: Sequence[tuple[str, str]]) -> list[Markup]:
    shapes = []
    for class_, words in entries:
        if class_ == "worst":
            shapes.append(dot(x + 8, y - 3))
        elif class_ in ("uncovered", "skipped"):
            shapes.append(box(x, y - 8, x + 16, y + 1, class_))
        else:
            shapes.append(line(x, y - 3, x + 16, y - 3, class_))
        shapes.append(label(x + 20, y, words, "start"))
        x += 34 + 5.2 * width(words)
    return shapes


def svg(size: tuple[int, int], name: str, shapes: Sequence[Markup], class_: str = "") -> Markup:
    return tag("svg", *shapes, viewBox=f"0 0 {size[0]} {size[1]}", role="img", aria_label=name, class_=class_)
