"""Second readings of the input."""

from tests.engine.doubt_cases.forms import FIRST, warns
from tests.support import changed, template
from tests.support.laboratory import UNWANTED, anchor, dock, dock_around, export, marker, spur
from tests.support.radios import channel, radio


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


@warns("measured-over-limit", "2.4ghz.total-power", "/power/measured")
def measured_density_over_the_total_limit():
    # 0.58 W over 20 MHz is 29 mW/MHz.
    powers = ("29.1 mW/MHz", "28.9 mW/MHz")
    return tuple(radio("ofdm", "28 mW/MHz", channel(2437, 20), power__measured=[each]) for each in powers)


@warns("measured-over-limit", "2.4ghz.beamwidth", "/power/measured")
def measured_power_needs_a_narrower_beam():
    # 6 mW/MHz into 12.14 dBi is 6 times the omnidirectional EIRP, so the beam may be 60° wide.
    antennas = [{"gain": "12.14 dBi", "beamwidth": "60 deg", "vertical_beamwidth": "30 deg"}]
    usual = radio("ofdm", "5.5 mW/MHz", channel(2437, 18), antennas=antennas)
    return tuple(changed(usual, power__measured=[each]) for each in ("6.1 mW/MHz", "5.9 mW/MHz"))


@warns("power-averaged", "60ghz-sensor.power-tolerance", "/power/duty")
def sensor_measured_with_an_averaging_meter():
    # 4 mW is rated, so the tolerance ends at 6 mW.
    return tuple(template("60ghz-sensor-fmcw", power__duty=duty) for duty in ("66 %", "67 %"))


@warns("plane-unstated", "uwb.peak-power", "/in_band_emissions/2")
def radiated_peak_credited_with_a_lossy_antenna():
    def tag(level):
        power = {"rated": "-41.6 dBm/MHz", "measured": ["-44.6 dBm/MHz"], "plane": "eirp"}
        lossy = anchor(category="uwb-outdoor-narrow", antennas__0__gain="-3 dBi", power=power)
        return changed(lossy, in_band_emissions__2__level=f"{level} dBm/50MHz")

    return tag(0.1), tag(-0.1)


@warns("plane-unstated", "2.4ghz.unwanted-emissions", "/unwanted_emissions/3")
def erp_taken_for_the_level_at_the_port():
    # An ERP of 20 µW from 0 dBi is 32.8 µW at the port, and the limit is 25.
    usual = radio("gfsk", "5 mW", channel(2480, 1), antennas__0__gain="0 dBi", power__plane="erp")
    slip = changed(usual, unwanted_emissions__3__level="20 uW/MHz")
    return slip, changed(slip, unwanted_emissions__3__plane="port")


@warns("beyond-20-cm", "60ghz.exposure", "/exposure/distance")
def limit_halves_beyond_20_cm():
    # 1 mW/cm² at 20 cm is 37.01 dBm of EIRP.
    return tuple(dock(exposure__distance="20 cm", antennas__0__gain=gain) for gain in ("17.1 dBi", "17 dBi"))
