"""One system interfering with others."""

from compliance.base.facts import FactType, Kind
from compliance.kinds.coexistence.facts import interference
from compliance.kinds.coexistence.model import Coexistence, Terms
from compliance.quantities import Dimension
from compliance.text import Text

KIND = Kind(
    Coexistence,
    Terms,
    {
        "interference": FactType(
            interference,
            Dimension.POWER,
            Text(
                "density + mask offset + both gains − path, wall and feeder losses + 10 log(count × activity), "
                "for each victim; its limit follows from the victim's criterion",
                "各被干渉局での干渉電力: 電力密度 + マスク減衰 + 両空中線利得 − 伝搬・壁・給電線損失 "
                "+ 10 log(局数 × 稼働率)(許容値は被干渉局の基準による)",
            ),
            ("noise_density", "presets"),
            sets_limit=True,
        )
    },
)
