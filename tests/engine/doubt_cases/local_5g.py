"""Local 5G."""

from tests.engine.doubt_cases.forms import blocks, warns
from tests.support import changed, template


@blocks("implausible-value", "local-5g.areas", "/areas/0/threshold")
def area_without_its_sign():
    return tuple(template("factory", areas__0__threshold=each) for each in ("85 dBm", "-85 dBm"))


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


@warns("unusual-value", "local-5g.boundary", "/feeder_loss")
def long_feeder():
    return tuple(_outdoors("-80 dBm", gain="0 dBi", feeder_loss=loss) for loss in ("10.1 dB", "10 dB"))


@warns("unusual-value", "local-5g.boundary", "/boundary/body_loss")
def body_loss_over_20_db():
    return tuple(changed(_outdoors("-90 dBm", gain="0 dBi"), boundary__body_loss=loss) for loss in ("20.1 dB", "20 dB"))


@warns("unusual-value", "local-5g.boundary", "/gain")
def sector_with_too_little_gain_for_its_beamwidths():
    # 31,000 / (62 × 50) is 10 dBi.
    sector = {"model": "sector", "beamwidth": "62 deg", "vertical_beamwidth": "50 deg"}
    return tuple(_outdoors("-70 dBm", gain=gain, **sector) for gain in ("3.9 dBi", "4 dBi"))


def _area(**keys):
    plain = changed(_outdoors("-80 dBm"), boundary=None, areas=[{"name": "cover", "threshold": "-80 dBm"}])
    return changed(plain, **keys)


@warns("tilt-upward", "local-5g.areas", "/tilt")
def area_tilted_with_a_minus_sign():
    sector = {"model": "sector", "gain": "17 dBi", "beamwidth": "65 deg", "vertical_beamwidth": "10 deg"}
    return tuple(_area(tilt=tilt, **sector) for tilt in ("-5 deg", "5 deg"))


@warns("gain-from-beamwidth", "local-5g.areas", "/model")
def area_of_a_pencil_beam():
    return _area(gain=None, model="ieee-802.15.3c", beamwidth="65 deg"), _area(gain="17 dBi")


@warns("unusual-value", "local-5g.areas", "/feeder_loss")
def area_behind_a_long_feeder():
    return tuple(_area(feeder_loss=loss) for loss in ("10.1 dB", "10 dB"))


@warns("unusual-value", "local-5g.areas", "/areas/0/body_loss")
def area_with_a_body_loss_over_20_db():
    return tuple(_area(areas__0__body_loss=loss) for loss in ("20.1 dB", "20 dB"))


@warns("unusual-value", "local-5g.areas", "/gain")
def area_with_too_little_gain_for_its_beamwidths():
    sector = {"model": "sector", "beamwidth": "62 deg", "vertical_beamwidth": "50 deg"}
    return tuple(_area(gain=gain, **sector) for gain in ("3.9 dBi", "4 dBi"))


@warns("beyond-the-model", "local-5g.areas", "/propagation")
def hata_above_twice_its_highest_frequency():
    return tuple(_area(propagation="extended-hata-urban", frequency=each) for each in ("6.01 GHz", "6 GHz"))


@warns("beyond-the-model", "local-5g.boundary", "/propagation")
def p1411_below_half_its_lowest_frequency():
    site = _outdoors("-80 dBm", propagation="p1411-street-low-rise")
    return tuple(changed(site, frequency=each) for each in ("4.99 GHz", "5 GHz"))


@warns("beyond-the-model", "local-5g.boundary", "/propagation")
def wrong_model_where_free_space_would_pass():
    return tuple(_outdoors(each, gain="0 dBi", propagation="p1411-street-low-rise") for each in ("-77 dBm", "-76 dBm"))
