"""Probes of exposure around stations."""

from pytest import approx

from tests.rules.probes.forms import BOTH, ENACTED, expect, probe
from tests.support import changed, emitter, station, template, verdict
from tests.support.stations import by_hand, guideline


def by_calculation(declaration, margin, edition):
    expect(
        "station.exposure",
        declaration,
        "incomplete" if margin is None else "pass" if margin >= 0 else "fail",
        margin,
        [edition],
    )


for edition in BOTH:
    for edge in (0.01, 0.1, 3, 10, 30, 76, 300, 1000, 1500, 300_000):
        for f in (edge * 0.999, edge, edge * 1.001):
            for height in (2.2, 30):  # the maximum decides close by, and the mean far away
                site = station(emitter(f"{f!r} MHz", "5 W", (0, 0, height)))
                by_calculation(site, by_hand(f, 5, height, 4 if f < 76 else 2.56, edition), edition)
    for surface, k in (("water", 4), ("none", 1)):
        by_calculation(station(emitter(), reflection=surface), by_hand(3500, 10, 5, k, edition), edition)
for height, status in ((2.1, "pass"), (2.0999, "incomplete")):
    expect("station.exposure", station(emitter(power="50 mW", position=(0, 0, height))), status)
for power, status in (("20 mW", "not-applicable"), ("20.001 mW", "pass")):
    expect("station.exposure", station(emitter(power=power, feeder_loss="3 dB")), status)
    expect("station.exposure", station(emitter(power=power, duty="10 %")), status)
    for duty in ("100 %", "10 %"):
        buried = emitter(power=power, position=(0, 0, -1), duty=duty)
        expect("station.buried-method", template("buried", emitters=[buried]), status)


@probe("station", "station.exposure", ENACTED)
def _whole_guideline(checker):
    """Above 30 MHz no verdict uses E or H, so the table itself is held to the ordinance."""
    terms = checker.rulebook.pack("station", "ordinance").terms
    for f in (f * shift for f in (3, 30, 300, 1000, 1500) for shift in (0.999, 1, 1.001)):
        (row,) = [row for row in terms.guideline if row.band.holds(f * 1e6)]
        curves = (row.electric, row.magnetic, row.density, row.spatial_maximum)
        assert [curve and curve.at(f * 1e6) for curve in curves] == approx(guideline(f))
    assert (terms.instant.electric.at(1e6), terms.instant.magnetic.at(1e6)) == (83, 21)


@probe("station", "station.exposure", ENACTED)
def _deepest_null(checker):
    dish = emitter(position=(0, 0, 15), gain="45 dBi", model="itu-r-f.699", azimuth="0 deg")
    margin = verdict(station(dish), "station.exposure", checker=checker).margin.value
    assert margin == approx(by_hand(3500, 10, 15, 2.56, "ordinance") - 45 + 30)


def buried(frequency="3500 MHz", power="0.1 W", depth=0.1, **changes):
    return template("buried", emitters=[emitter(frequency, power, (0, 0, -depth))], **changes)


for f in (700, 3500):
    margin = by_hand(f, 0.1, -0.1, 10**0.6, "ordinance", fewest=7)
    expect("station.exposure", buried(f"{f} MHz"), "pass", margin, largest_coefficient=6 + margin)
for excess, status in ((1.799, "incomplete"), (1.801, "pass")):
    site = buried(power=f"{20 + margin - excess!r} dBm")
    expect("station.exposure", site, status, None, ENACTED)
    expect("station.exposure", site, "pass", excess, ["report"])
    expect("station.exposure", changed(site, correction="6 dB"), "pass", excess)
expect("station.exposure", buried(correction="5.999 dB"), "invalid")
SIDEWAYS = changed(
    buried(accessible=[{"at": ["0 m", "0 m"]}]),
    emitters__0__model="sector",
    emitters__0__beamwidth="50 deg",
    emitters__0__vertical_beamwidth="3 deg",  # so narrow that straight up is 30 dB down
    emitters__0__length="1 mm",  # and with no near field
    emitters__0__gain="30 dBi",
    emitters__0__azimuth="0 deg",
)
expect("station.exposure", SIDEWAYS, "fail", margin - 30, ENACTED)
expect("station.exposure", SIDEWAYS, "pass", margin, ["report"])
for site, inside in [
    *((buried(f"{f} MHz"), 700 <= f <= 4600) for f in (699.999, 700, 4600, 4600.001)),
    *((buried(depth=depth), depth >= 0.1) for depth in (0.1, 0.0999)),
    *((buried(handhole__size=f"H1-{n}"), 6 <= n <= 9) for n in range(5, 11)),
    (buried(handhole__material="metal"), False),
    (buried(handhole__cover="concrete"), False),
    (buried(handhole=None), False),
]:
    for rule in ("station.buried-method", "station.exposure"):
        expect(rule, site, "pass" if inside else "incomplete")
expect("station.buried-method", station(emitter()), "not-applicable")
