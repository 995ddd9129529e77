"""Coexistence studies: whether one system interferes with others, by a link budget for each victim.

The budget adds the interferer's power density and both antenna gains, and takes away the losses on the path. Say
-60 dBm/MHz leaves an isotropic antenna at 2560 MHz. 6 m of free space take 56.2 dB, which leaves -116.2 dBm/MHz, so a
victim that tolerates -114 dBm/MHz has a margin of 2.2 dB.

`link.py` gives the terms, `victims.py` the limit, and `sweep.py` the worst of several settings. `budget.py` puts them
together, and `explanation.py` words the result.
"""

from compliance.base.facts import FactType, Kind
from compliance.kinds.coexistence.facts import interference
from compliance.kinds.coexistence.model import Coexistence, Terms
from compliance.kinds.coexistence.second_readings import second_readings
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
    second_readings=second_readings,
)
