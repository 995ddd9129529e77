"""A channel's spectrum, with the edges of its band."""

from collections.abc import Sequence

from compliance.base.facts import hertz
from compliance.base.figures import ChannelSpectrum
from compliance.reports.markup import Markup, tag
from compliance.reports.plots.canvas import box, label, legend, line, scale, stairs, svg, ticks
from compliance.reports.style import Style
from compliance.text import Text

_DEEPEST = -80  # dB


def spectrum(drawing: ChannelSpectrum, limits: Sequence[float], name: str, style: Style) -> Markup:
    """`limits` are edges of the legal band. Only the marks that the sweep reaches are drawn."""
    left, right, top, bottom = 52, 690, 16, 130
    floor = max(min(-20, *(level for curve in drawing.curves for level in curve if level is not None)), _DEEPEST) - 3
    x, y = scale(drawing.low, drawing.high, left, right), scale(floor, 4, bottom, top)
    shapes = [label(12, (top + bottom) / 2, style.say(Text("dB from the peak", "ピーク比(dB)")), turn=-90)]
    for tick in ticks(floor, 4, 5):
        shapes += [line(left, y(tick), right, y(tick), "grid"), label(left - 4, y(tick) + 3, f"{tick:g}", "end")]
    for tick in (each for each in ticks(drawing.low, drawing.high, 8) if x(each) < right - 15):
        shapes += [line(x(tick), top, x(tick), bottom, "grid"), label(x(tick), bottom + 12, str(hertz(tick)))]
    shapes += [box(left, top, right, bottom, "frame"), *(stairs(c, left, right, y, "evidence") for c in drawing.curves)]

    entries = []
    for class_, words, frequencies in (
        ("edge", Text("occupied band", "占有周波数帯"), drawing.occupied),
        ("edge dotted", Text("10 dB band", "10 dB 帯域"), drawing.ten_decibel),
        ("ring dashed", Text("channel frequency", "チャネルの周波数"), [drawing.centre]),
        ("limit", Text("edge of the legal band", "周波数帯の端"), limits),
    ):
        if seen := [each for each in frequencies or () if drawing.low <= each <= drawing.high]:
            shapes += [line(x(each), top, x(each), bottom, class_) for each in seen]
            entries.append((class_, style.say(words)))
    if drawing.occupied:
        low, high = (str(hertz(float(f"{edge:.6g}"))) for edge in drawing.occupied)
        start, end = max(x(drawing.occupied[0]), 70), min(x(drawing.occupied[1]), right - 55)
        shapes.append(tag("g", label(start, top - 4, low, "end"), label(end, top - 4, high, "start"), class_="halo"))
    return svg((700, 164), name, [*shapes, *legend(left, 158, entries)])
