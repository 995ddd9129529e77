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
