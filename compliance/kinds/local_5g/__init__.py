"""A Local 5G base station: its channel, its walls, the level beyond its land and the areas that it reaches.

Every level is one link budget (`link`). For example, 20 dBm into 6 dBi, less 1.5 dB of feeder, 31.4 dB of wall, 79.2 dB
of free space (45 m at 4850 MHz) and 8 dB of body, is -94.1 dBm. `outside` finds the strongest place behind each wall,
`boundary` holds it to the threshold, and `areas` finds how far a threshold is reached on each bearing.
"""

from compliance.base.facts import Fact, FactType, Kind, Question, hertz, need
from compliance.kinds.local_5g.areas import area_facts
from compliance.kinds.local_5g.boundary import boundary_level
from compliance.kinds.local_5g.channel import channel
from compliance.kinds.local_5g.model import Local5G, Terms
from compliance.kinds.local_5g.second_readings import second_readings
from compliance.kinds.local_5g.walls import entry_loss, wall_material
from compliance.quantities import Dimension
from compliance.text import Text


def _declared(key: str) -> FactType:
    def derive(station: Local5G, _: Question[Terms]) -> list[Fact]:
        return [Fact(getattr(station, key) is not None, f"/{key}")]

    return FactType(derive, bool, Text("`{key}` is declared", "`{key}` の記載がある", key=key))


def _frequency(key: str) -> FactType:
    def derive(station: Local5G, _: Question[Terms]) -> list[Fact]:
        return [Fact(hertz(need(getattr(station, key), f"/{key}")), f"/{key}")]

    return FactType(derive, Dimension.FREQUENCY, Text("the declared `{key}`", "記載された `{key}`", key=key))


KIND = Kind(
    Local5G,
    Terms,
    {
        "frequency": _frequency("frequency"),
        "bandwidth": _frequency("bandwidth"),
        "building": _declared("building"),
        "boundary": _declared("boundary"),
        "areas": _declared("areas"),
        "area": FactType(
            area_facts,
            bool,
            Text("each of `areas` is calculated on every bearing", "`areas` の各区域を全方位で算出できる"),
            ("medians",),
        ),
        "channel": FactType(
            channel, Dimension.FREQUENCY, Text("frequency ± half the bandwidth", "周波数 ± 帯域幅の半分")
        ),
        "entry_loss": FactType(
            entry_loss,
            Dimension.DECIBELS,
            Text(
                "each wall's claimed loss; its limit is the measured loss, or else the standard median",
                "各壁の申告損失(上限は測定値、なければ標準値)",
            ),
            ("medians",),
            sets_limit=True,
        ),
        "wall_material": FactType(
            wall_material,
            bool,
            Text("each thermally efficient wall names its `material`", "断熱壁の `material` の記載"),
        ),
        "boundary_level": FactType(
            boundary_level,
            Dimension.POWER,
            Text(
                "power + gains − feeder, wall, path and body loss; its limit is `boundary.threshold`",
                "空中線電力 + 利得 − 給電線・壁・伝搬・人体の損失(上限は `boundary.threshold`)",
            ),
            ("medians",),
            sets_limit=True,
        ),
    },
    second_readings=second_readings,
)
