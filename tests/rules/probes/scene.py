"""Probes of scenes and their materials."""

from tests.rules.probes.forms import ENACTED, expect, probe
from tests.support import changed, check, small_scene
from tests.support.stations import db

# The interferer stands on one of 20 receivers, and is too weak to matter to the others.
ONE_LOST = small_scene(interferer__positions=[["2 m", "2 m", "1 m"]], interferer__power="-100 dBm")
expect("scene.location-rate", changed(ONE_LOST, required_rate="95 %"), "pass", 0, noise=-173.8 + db(2160e6) + 10)
expect("scene.location-rate", changed(ONE_LOST, required_rate="95.01 %"), "fail", -0.01)

# ITU-R P.2040: permittivity, c and d, and the range in GHz.
MATERIALS = {
    "concrete": (5.24, 0.0462, 0.7822, 1, 100),
    "plasterboard": (2.73, 0.0085, 0.9395, 1, 100),
    "wood": (1.99, 0.0047, 1.0718, 0.001, 100),
    "glass": (6.31, 0.0036, 1.3394, 0.1, 100),
    "ceiling-board": (1.48, 0.0011, 1.0750, 1, 100),
    "metal": (1, 1e7, 0, 1, 100),
}
for name, figures in MATERIALS.items():

    @probe("scene", "scene.location-rate", ENACTED)
    def _material(checker, name=name, figures=figures):
        permittivity, c, d, low, high = figures

        def at(gigahertz):
            keys = {"frequency": f"{gigahertz!r} GHz", "room__material": name, "receivers__bandwidth": "1 kHz"}
            return check(changed(ONE_LOST, **keys, reflections=0, interferer__azimuth_step="360 deg"), checker)

        for edge, beyond in ((low, low * 0.9999), (high, high * 1.0001)):
            (result,) = at(edge).results
            assert f"{name}: permittivity {permittivity}, conductivity {c * edge**d:.4g} S/m" in result.notes[
                1
            ].replace("10000000", "1e+07")
            assert at(beyond).status == "invalid"
