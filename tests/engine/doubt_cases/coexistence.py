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


@warns("positive-inr", "coexistence.interference", "/victim/criterion/inr")
def inr_without_its_sign():
    # The interference is 7.4 dB under the noise.
    return tuple(_study({"inr": each}) for each in ("8 dB", "7 dB"))


@warns("rare-entry-loss", "coexistence.interference", "/path/building/probability")
def probability_taken_for_a_confidence():
    study = _study({"level": "-130 dBm/MHz"})
    return tuple(changed(study, path__building={"class": "traditional", "probability": p}) for p in ("95 %", "50 %"))


@warns("other-band", "coexistence.interference", "/interferer/frequency")
def absorption_of_the_interferers_band():
    # Over 1 km, the air takes 15 dB at 60.48 GHz and under 5 dB in the victim's band.
    studies = (_study({}, frequency="60.48 GHz", power=each) for each in ("-21 dBm/MHz", "-28 dBm/MHz"))
    path = {"distance": "1 km", "absorption": "itu-r-p.676"}
    return tuple(changed(study, path=path, victim={"preset": "fpu"}) for study in studies)


@warns("other-band", "coexistence.interference", "/interferer/frequency")
def frequency_in_the_wrong_unit():
    studies = (_study({}, frequency=each, power="-70 dBm/MHz") for each in ("2560 GHz", "2560 MHz"))
    slip, twin = (changed(study, victim={"preset": "xgp-base"}) for study in studies)
    return changed(slip, interferer__power="-69 dBm/MHz"), twin


@warns("wider-victim", "coexistence.interference", "/interferer/bandwidth")
def narrow_signal_beside_a_wide_victim():
    # The victim receives -120.2 dBm in the signal's bandwidth, and -117.2 dBm in its own.
    return tuple(_study({"level": each}, bandwidth="500 kHz", mask_offset="-1 dB") for each in ("-118 dBm", "-117 dBm"))


@warns("wider-victim", "coexistence.interference", "/interferer/bandwidth")
def narrow_signal_outside_the_victims_channel():
    return tuple(_study({"level": "-118 dBm"}, bandwidth="500 kHz", mask_offset=each) for each in ("-1 dB", "same"))


@warns("nearest-interferer", "coexistence.interference", "/path/distance")
def sparse_ring():
    studies = (_study({"level": each}, density="200 /km2") for each in ("-117 dBm/MHz", "-116 dBm/MHz"))
    return tuple(changed(study, path__outer_distance="1 km") for study in studies)


@blocks("impossible-bandwidth", "coexistence.interference", "/interferer/bandwidth")
def signal_in_the_wrong_unit():
    return tuple(_study({"level": "-100 dBm/MHz"}, bandwidth=each) for each in ("20 GHz", "7.5 GHz"))


@blocks("impossible-bandwidth", "coexistence.interference", "/victim/bandwidth")
def receiver_in_the_wrong_unit():
    return tuple(changed(_study({"inr": "-6 dB"}), victim__bandwidth=each) for each in ("20 GHz", "20 MHz"))


PENCIL = {"model": "ieee-802.15.3c", "beamwidth": "65 deg"}


@warns("gain-from-beamwidth", "coexistence.interference", "/interferer/antenna/model")
def pencil_beam_for_an_interfering_sector():
    return tuple(_study({"level": each}, antenna=PENCIL) for each in ("-100 dBm/MHz", "-99 dBm/MHz"))


@warns("gain-from-beamwidth", "coexistence.interference", "/victim/antenna/model")
def pencil_beam_for_a_receiving_sector():
    return tuple(changed(_study({"level": each}), victim__antenna=PENCIL) for each in ("-100 dBm/MHz", "-99 dBm/MHz"))


@warns("unusual-value", "coexistence.interference", "/victim/feeder_loss")
def feeder_loss_without_its_point():
    study = _study({"level": "-120 dBm/MHz"})
    return tuple(changed(study, victim__feeder_loss=each) for each in ("10.1 dB", "10 dB"))


@warns("positive-inr", "coexistence.interference", "/victim/1/criterion/inr")
def second_victims_inr_without_its_sign():
    first = _study({"inr": "6 dB"})
    return tuple(changed(first, victim=[first["victim"], _study({"inr": each})["victim"]]) for each in ("8 dB", "7 dB"))


@warns("wider-victim", "coexistence.interference", "/interferer/bandwidth")
def narrow_signal_given_as_a_total_power():
    # -63 dBm in 500 kHz is -60 dBm/MHz, so the victim would receive -117.2 dBm in its own bandwidth.
    signal = {"power": "-63 dBm", "bandwidth": "500 kHz", "mask_offset": "-1 dB"}
    return tuple(_study({"level": each}, **signal) for each in ("-118 dBm", "-117 dBm"))
