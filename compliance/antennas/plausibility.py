"""Signs that a pattern file holds something else than it should: gains, another convention or another band."""

from collections.abc import Iterator

import numpy as np

from compliance.base import thresholds
from compliance.base.facts import hertz
from compliance.physics.beams import Cut, TwoCuts
from compliance.readers.patterns import PatternFile
from compliance.text import Text


def front_loss(cut: Cut) -> float:
    """The dB by which the strongest direction of the front half lies under the cut's peak."""
    return float(cut.least(np.array([-90.0]), np.array([90.0]))[0])


def flaws_of(name: str, file: PatternFile, cuts: TwoCuts, frequency: float) -> Iterator[Text]:
    label = f" ({' '.join(file.name.split())})" if file.name else ""
    row = Text(", row {n}{label}", " の {n} 行目{label}", n=str(file.line), label=label) if file.line else ""
    for flaw in _flaws(file, cuts, frequency):
        yield Text("{name}{row}: {flaw}", "{name}{row}: {flaw}", name=name, row=row, flaw=flaw)


def _flaws(file: PatternFile, cuts: TwoCuts, frequency: float) -> Iterator[Text]:
    peak, stated = cuts.peak_depression, file.electrical_tilt or 0.0
    if abs(peak) > thresholds.STEEPEST_BEAM:
        yield Text(
            "its vertical cut peaks {angle:g}° from the horizon, as if it held gains or began at the zenith",
            "垂直面の最大方向が水平から {angle:g}° にあります。"
            "利得で記述されているか、角度の基準が異なる可能性があります",
            angle=abs(peak),
        )
    elif peak * stated < 0 and abs(peak) >= 1:
        yield Text(
            "its vertical cut peaks at {peak:g}°, but its header gives a tilt of {tilt:g}°, as if it were upside down",
            "垂直面の最大方向は {peak:g}° ですが、見出しのチルトは {tilt:g}° です。上下が逆の可能性があります",
            peak=peak,
            tilt=stated,
        )
    elif front_loss(cuts.vertical) > thresholds.AGREEMENT:
        yield Text(
            "its vertical cut is stronger behind than in front", "垂直面で、正面より背面の利得が高くなっています"
        )
    # A steered beam has a null at 0°, so each half counts by its strongest direction.
    if front_loss(cuts.horizontal) > thresholds.AGREEMENT:
        yield Text(
            "its horizontal cut is stronger behind than in front", "水平面で、正面より背面の利得が高くなっています"
        )
    if file.is_for_another_band(frequency):
        yield Text("it is for {f}", "{f} 用のパターンです", f=hertz(file.frequency or 0.0))
