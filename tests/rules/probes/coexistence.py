"""Probes of the victim presets."""

import math

from pytest import approx

from tests.rules.probes.forms import ENACTED, probe
from tests.support import template, verdict
from tests.support.stations import db

# The victims of the 60 GHz and satellite reports: band in MHz, gain less feeder loss, and dBm/MHz allowed.


def inr(noise_figure, ratio):
    return -173.8 + 60 + noise_figure + ratio


def cnr(wanted, ratio, megahertz, noise_figure):
    return db(10 ** ((wanted - ratio) / 10) - 10 ** ((-113.8 + db(megahertz) + noise_figure) / 10)) - db(megahertz)


def beam_gain(degrees):
    return 20 * math.log10(1.62 / math.sin(math.radians(degrees / 2)))


def car_echo(megahertz):
    return db(3) + 2 * 31.056 + db((299.792458 / megahertz) ** 2 * 10 / (4 * math.pi) ** 3 / 120**4)


BALCONY = cnr(-43.9, 18, 2500, 7)
WANTED = {name: {"criterion": {"wanted": "-55 dBm"}} for name in ("ieee-802.11ad", "wirelesshd")}
VICTIMS = {
    "n-star": (2505, 2535, 12.6, -124.9),
    "xgp-base": (2545, 2575, 17 - 5, -114),
    "xgp-repeater": (2545, 2575, 4, -112),
    "xgp-terminal": (2545, 2575, 4, -112),
    "wimax-base": (2595, 2645, 17 - 5, -114),
    "wimax-indoor-base": (2595, 2645, 4, -114),
    "wimax-repeater": (2595, 2645, 4, -112),
    "wimax-terminal": (2595, 2645, 4, -112),
    "fpu": (54_270, 55_270, beam_gain(3.3), inr(10, -20), 54.4),
    "entrance-link": (55_780, 59_000, 41.9, inr(10, -10), 26),
    "level-crossing-radar": (60_000, 61_000, 28.5, -131.7 + 60),
    "car-radar": (60_000, 61_000, beam_gain(5.2), cnr(car_echo(60_000), 3, 0.001, 10)),
    "ieee-802.11ad": (57_000, 66_000, beam_gain(15), cnr(-55, 8.5, 2160, 10)),
    "wirelesshd": (57_000, 66_000, beam_gain(19), cnr(-55, 2.5, 2160, 10)),
    "video-balcony": (57_000, 66_000, -20, BALCONY),
    "video-23dbi": (57_000, 66_000, 23, inr(15, -10), 34.5),
    "video-36dbi": (57_000, 66_000, 36, inr(15, -10), 6),
    "earth-exploration": (50_000, 63_000, 54, -169 + 30 - 20),
}
for name, (low, high, gain, allowed, *width) in VICTIMS.items():

    @probe("coexistence", "coexistence.interference", ENACTED)
    def _victim(checker, name=name, low=low, high=high, gain=gain, allowed=allowed, width=width):
        def judged(megahertz, excess=0, **more):
            power = allowed - gain + 20 * math.log10(4 * math.pi * 100 * megahertz / 299.792458) + excess
            interferer = {"frequency": f"{megahertz} MHz", "power": f"{power!r} dBm/MHz", "antenna": {"gain": "0 dBi"}}
            victim = {"preset": name, **WANTED.get(name, {})}
            study = template("coexistence", interferer=interferer | more, path={"distance": "100 m"}, victim=victim)
            return verdict(study, "coexistence.interference", checker=checker)

        assert (judged(low).status, judged(low).margin.value, judged(low, 0.001).status) == ("pass", 0, "fail")
        outside = [
            any("receives in" in note for note in judged(f).notes) for f in (low - 0.001, low, high, high + 0.001)
        ]
        assert outside == [True, False, False, True]
        if width:  # a 1 MHz signal fills only part of the receiver
            assert judged(low, bandwidth="1 MHz").margin.value == approx(db(width[0]))
