"""Local 5G."""

from tests.engine.doubt_cases.forms import blocks, warns
from tests.support import changed, template


@blocks("implausible-value", "local-5g.boundary", "/boundary/threshold")
def threshold_without_its_sign():
    return tuple(template("local-5g", boundary__threshold=each) for each in ("91 dBm", "-91 dBm"))


@blocks("implausible-value", "local-5g.areas", "/areas/0/threshold")
def area_without_its_sign():
    return tuple(template("factory", areas__0__threshold=each) for each in ("85 dBm", "-85 dBm"))


@warns("beyond-the-model", "local-5g.boundary", "/propagation")
def street_model_that_ends_at_715_m():
    street = template("local-5g", building=None, propagation="p1411-street-high-rise", boundary__distance="300 m")
    return changed(street, power="16 dBm"), changed(street, power="15 dBm")


@blocks("indoor-only", "local-5g.band", "/frequency")
def outdoors_below_4800_mhz():
    return tuple(template("local-5g", building=None, frequency=each) for each in ("4849 MHz", "4850 MHz"))


@warns("indoor-only", "local-5g.band", "/building")
def one_wall_beside_an_outdoor_station():
    walls = (
        {"class": "traditional", "entry_loss": "16 dB", "bearings": ["270 deg", to]} for to in ("89 deg", "90 deg")
    )
    return tuple(template("local-5g", building=wall, frequency="4700 MHz") for wall in walls)


def _outdoors(threshold, **antenna):
    """100 m of free space take 86.2 dB, which leaves -76.2 dBm before the antenna's gain."""
    plain = template("local-5g", building=None, feeder_loss=None, power="10 dBm", height="10 m", azimuth="0 deg")
    return changed(plain, boundary={"distance": "100 m", "threshold": threshold}, **antenna)


@warns("gain-from-beamwidth", "local-5g.boundary", "/model")
def pencil_beam_for_a_base_station():
    return tuple(
        _outdoors(each, gain=None, model="ieee-802.15.3c", beamwidth="65 deg") for each in ("-60 dBm", "-59 dBm")
    )


@warns("tilt-upward", "local-5g.boundary", "/tilt")
def base_station_tilted_with_a_minus_sign():
    sector = {"model": "sector", "gain": "17 dBi", "beamwidth": "65 deg", "vertical_beamwidth": "10 deg"}
    return tuple(_outdoors(each, tilt="-5 deg", **sector) for each in ("-60 dBm", "-59 dBm"))
