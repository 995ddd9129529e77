"""Coexistence studies."""

from tests.engine.doubt_cases.forms import _study, blocks, warns
from tests.support import changed


@blocks("implausible-value", "coexistence.interference", "/victim/criterion/level")
def criterion_without_its_sign():
    return tuple(_study({"level": each}) for each in ("114 dBm/MHz", "-114 dBm/MHz"))


@blocks("implausible-value", "coexistence.interference", "/victim/criterion/wanted")
def wanted_signal_without_its_sign():
    return tuple(_study({"cnr": "18 dB", "wanted": each}) for each in ("44 dBm", "-44 dBm"))


@warns("single-activity", "coexistence.interference", "/interferer/activity")
def activity_of_one_interferer():
    return tuple(_study({"level": each}, activity="5 %") for each in ("-117 dBm/MHz", "-116 dBm/MHz"))


@warns("single-activity", "coexistence.interference", "/interferer/activity")
def activity_that_leaves_less_than_one_interferer():
    return tuple(_study({"level": each}, activity="5 %", count=2) for each in ("-117 dBm/MHz", "-116 dBm/MHz"))


def _in_air(frequency, level, **path):
    return changed(_study({"level": f"{level} dBm/MHz"}, frequency=frequency), path=path)


@warns("absorption-overclaimed", "coexistence.interference", "/path/absorption")
def absorption_of_another_channel():
    return tuple(_in_air(each, -200, distance="1 km", absorption="15 dB/km") for each in ("64.8 GHz", "60.48 GHz"))


@warns("thin-air", "coexistence.interference", "/path/absorption")
def sea_level_air_up_to_a_satellite():
    return tuple(_in_air("60 GHz", -300, distance=each, absorption="itu-r-p.676") for each in ("833 km", "10 km"))
