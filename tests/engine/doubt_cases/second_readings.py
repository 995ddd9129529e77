"""Second readings of the input."""

from tests.engine.doubt_cases.forms import FIRST, warns
from tests.support import changed
from tests.support.laboratory import (
    UNWANTED,
    anchor,
    dock,
    dock_around,
    export,
    marker,
    spur,
)


@warns("duty-missing", UNWANTED, FIRST)
def bursts_averaged_over():
    bursts = {"power__measured": ["25 mW"], "power__duty": "25 %"}  # 6.02 dB
    return dock(marker(30240, -36), **bursts), dock(marker(30240, -36.1), **bursts)


@warns("negative-correction", UNWANTED, f"{FIRST}/correction")
def loss_typed_as_a_negative_number():
    return dock(marker(30240, -32, correction="-3 dB")), dock(marker(30240, -32, correction={"gain": "3 dB"}))


@warns("negative-correction", UNWANTED, f"{FIRST}/correction")
def negative_correction_that_decides():
    return tuple(dock(marker(30240, level, correction=["1 dB", "-3 dB"])) for level in (-33.9, -34.1))


@warns("offset-twice", UNWANTED, f"{FIRST}/correction")
def amplifier_taken_off_twice():
    def amplified(offset):
        return dock_around(export(spur(30240, -25), header=f"Level Offset;{offset};dB", correction={"gain": "20 dB"}))

    return amplified(-20), amplified(0)


@warns("gain-out-of-band", "uwb.unwanted-mean", "/unwanted_emissions/1")
def lossy_antenna_credited_at_a_spur():
    def lossy(level):
        tag = anchor(category="uwb-outdoor-wide", antennas__0__gain="-5 dBi")
        return changed(tag, unwanted_emissions__1__level=f"{level} dBm/MHz")  # 2.7 to 7.25 GHz

    return lossy(-69.9), lossy(-70.1)


@warns("measured-over-limit", "60ghz.power", "/power/measured")
def measured_power_over_the_limit():
    return tuple(dock(power={"rated": "200 mW", "measured": [power]}) for power in ("251 mW", "250 mW"))


@warns("measured-over-limit", "60ghz.eirp", "/power/measured")
def measured_eirp_over_the_limit():
    return tuple(dock(antennas__0__gain="20 dBi", power__measured=[power]) for power in ("101 mW", "100 mW"))


@warns("measured-over-limit", "60ghz.exposure", "/power/measured")
def measured_power_over_the_exposure_limit():
    # 10 W of EIRP gives 0.884 mW/cm² at 30 cm.
    near = {"antennas__0__gain": "20 dBi", "exposure__distance": "30 cm"}
    return tuple(dock(**near, power__measured=[power]) for power in ("114 mW", "113 mW"))


@warns("beyond-20-cm", "60ghz.exposure", "/exposure/distance")
def limit_halves_beyond_20_cm():
    # 1 mW/cm² at 20 cm is 37.01 dBm of EIRP.
    return tuple(dock(exposure__distance="20 cm", antennas__0__gain=gain) for gain in ("17.1 dBi", "17 dBi"))
