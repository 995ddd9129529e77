"""Scenes: the share of places at which a link or a radar survives one interferer, with rays traced among surfaces.

A link budget knows one path, but in a room interference also comes by way of the walls. So the victim's receiver is
tried at every place of a grid, against every position and aim of the interferer. A place survives if S / (N + I) meets
the receiver's CNR. If 18 of 20 places survive the worst position at one aim, and all 20 at the only other aim, the
location rate is 95 %.

`layout.py` builds the surfaces and places, `study.py` traces the rays, and `rates.py` counts the places that survive.
`checks.py` and `estimates.py` ask what the rays may have missed. `explanation.py` and `figures.py` present the result.
"""

from compliance.base.facts import FactType, Kind
from compliance.kinds.scene.facts import location_rate
from compliance.kinds.scene.model import Scene
from compliance.kinds.scene.terms import Terms
from compliance.quantities import Dimension
from compliance.text import Text

KIND = Kind(
    Scene,
    Terms,
    {
        "location_rate": FactType(
            location_rate,
            Dimension.PERCENT,
            Text(
                "the share of receivers whose S / (N + I) meets `cnr`, at the interferer's worst position for each "
                "aim and set of beams, averaged over those; its limit is `required_rate`",
                "S / (N + I) が `cnr` を満たす受信点の割合を、放射方向と半値角の組合せごとに与干渉局の最悪位置で求めて"
                "平均した値(許容値は `required_rate`)",
            ),
            ("noise_density", "materials", "materials_source"),
            sets_limit=True,
            limit_form="at_least",
        )
    },
)
