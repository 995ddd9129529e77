"""Values that no real site gives."""

from collections.abc import Iterator

from compliance.base import thresholds
from compliance.base.doubts import Effect, Observation, doubt
from compliance.quantities import Quantity
from compliance.text import Text


@doubt(
    "implausible-value",
    Effect.BLOCKS,
    when=Text(
        "A measured profile lies 30 dB under the calculation throughout, or a threshold or criterion is above 0 dBm",
        "測定値が全ての高さで算出値より 30 dB 以上低い、又はしきい値若しくは許容干渉レベルが 0 dBm を超える",
    ),
    settled_by=Text("Correcting the value", "値を訂正する"),
)
def implausible_value(
    pointer: str, *, shortfall: float = 0.0, threshold: Quantity | None = None
) -> Iterator[Observation]:
    if shortfall >= thresholds.IMPLAUSIBLY_LOW:
        yield Observation(
            pointer,
            Text(
                "this profile lies {gap} dB or more under the calculation at every height: check the unit and the "
                "meter's range, and that the station was at full power",
                "測定値が全ての高さで算出値より {gap} dB 以上低くなっています。"
                "単位、測定器のレンジ、最大出力での測定であることを確認してください",
                gap=thresholds.IMPLAUSIBLY_LOW,
            ),
        )
    if threshold and threshold.value > 0:
        yield Observation(
            pointer,
            Text(
                "{value} is far above what any receiver tolerates: is a minus sign missing?",
                "{value} は受信レベルとして高すぎます。負号が抜けていませんか",
                value=threshold,
            ),
        )
