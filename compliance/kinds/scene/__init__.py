"""The share of places at which a link or a radar survives one interferer, with rays traced through a scene."""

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
