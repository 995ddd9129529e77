"""Stations and their antennas."""

from compliance import caps
from tests.engine.doubt_cases.forms import blocks, warns
from tests.support import emitter, station, template
from tests.support.antenna_cuts import SECTOR, lobe, pattern_file


@blocks("below-ground", "station.exposure", "/installation")
def buried_antenna_of_a_station_above_ground():
    return tuple(station(emitter(power="0.1 W", position=(3, 0, height))) for height in (-0.2, 0.2))


@blocks("touches-antenna", "station.exposure", "/accessible/0")
def place_within_10_cm_of_the_antenna():
    return tuple(station(emitter(power="0.1 W", position=(east, 0, 1))) for east in (0.09, 0.11))


@blocks("no-limit", "station.exposure", "/emitters/0/frequency")
def frequency_below_the_guideline():
    return tuple(station(emitter(frequency, "1 W"), at=(12_000, 0)) for frequency in ("10 kHz", "11 kHz"))


@blocks("unfinished-search", "station.exposure", "/accessible")
def search_that_runs_out_near_the_limit(monkeypatch):
    monkeypatch.setattr(caps, "SEARCH_PATCHES", 10)
    places = [(9, 4, 5), (11, -6, 5)]
    return tuple(station(*(emitter(power=power, position=p) for p in places), at=None) for power in ("600 W", "1 W"))


@blocks("near-field", "station.exposure", "/accessible")
def place_just_under_a_long_antenna():
    return tuple(station(emitter("800 MHz", "100 W", (0, 0, z), **SECTOR), at=(0, 1)) for z in (3.2, 9))


def panel_on_a_mast(power, vertical, header="GAIN 17 dBi", name="panel.msi", **keys):
    """Seen from 30 m, 15 degrees down."""
    keys = {"pattern": pattern_file(name, lobe(65), vertical, header), "azimuth": "0 deg", "gain": None, **keys}
    return station(emitter(power=power, position=(0, 0, 9), **keys), accessible=[{"at": ["0 m", "30 m"]}, FAR_OFF])


FAR_OFF = {"from": "1000 m"}


@blocks("pattern-implausible", "station.exposure", "/emitters/0/pattern")
def pattern_of_another_band():
    return tuple(panel_on_a_mast("2000 W", lobe(7), f"GAIN 17 dBi\nFREQUENCY {f}", f"{f}.msi") for f in (800, 3500))


@warns("tilt-twice", "station.exposure", "/emitters/0/tilt")
def electrical_tilt_given_as_mechanical():
    header = "GAIN 17 dBi\nELECTRICAL_TILT 14"
    return tuple(panel_on_a_mast("2000 W", lobe(7, 14), header, tilt=tilt) for tilt in ("14 deg", "12 deg"))


@warns("gain-below-pattern", "station.exposure", "/emitters/0/gain")
def gain_in_dbd_given_as_dbi():
    return tuple(panel_on_a_mast(power, lobe(7, 15), gain="14.85 dBi") for power in ("1300 W", "900 W"))


def pencil_beam(frequency="29.9 GHz", power="105 W", beamwidth="65 deg"):
    """With 17 dBi, 98 W reach the limit."""
    beam = {"gain": None, "model": "ieee-802.15.3c", "beamwidth": beamwidth, "azimuth": "0 deg"}
    return station(emitter(frequency, power, (0, 0, 1), **beam), at=(0, 10))


@warns("gain-from-beamwidth", "station.exposure", "/emitters/0/model")
def pencil_beam_for_a_sector():
    return pencil_beam(), pencil_beam("30 GHz")


@warns("gain-from-beamwidth", "station.exposure", "/emitters/0/model")
def pencil_beam_with_little_in_hand():
    return pencil_beam(), pencil_beam(power="95 W")


@warns("gain-from-beamwidth", "station.exposure", "/emitters/0/model")
def pencil_beam_as_wide_as_a_sector():
    return pencil_beam(), pencil_beam(power="3 W", beamwidth="5 deg")


@warns("tilt-upward", "station.exposure", "/emitters/0/tilt")
def downtilt_with_a_minus_sign():
    # Tilted down, the beam meets the place 20 m away, where about 400 W reach the limit.
    sources = (emitter(power=power, position=(0, 0, 8), tilt="-20 deg", **SECTOR) for power in ("600 W", "300 W"))
    return tuple(station(source, at=(0, 19)) for source in sources)


@warns("tilt-upward", "station.exposure", "/emitters/0/tilt")
def downtilt_that_only_the_near_field_would_stop():
    sector = SECTOR | {"vertical_beamwidth": "10 deg", "tilt": "-12 deg"}
    sources = (emitter(power=power, position=(0, 0, 3.5), **sector) for power in ("80 W", "20 W"))
    return tuple(station(source, accessible=[{"from": "5 m"}]) for source in sources)


@warns("no-reflection", "station.exposure", "/reflection")
def no_reflection_for_want_of_buildings():
    # 40π × 100 / 2.56 is 4909 W.
    sources = (emitter(power=power, position=(0, 0, 1)) for power in ("5000 W", "4900 W"))
    return tuple(station(source, at=(0, 10), reflection="none") for source in sources)


@warns("height-from-roof", "station.exposure", "/emitters/0/position")
def height_taken_from_the_roof_with_the_street_listed():
    # 1 m over a head, 40π × 2 / 2.56 = 98.2 W reach the spatial maximum.
    places = [{"to": "9 m", "floor": "20 m"}, FAR_OFF]
    return tuple(station(emitter(power=power, position=(0, 0, 3)), accessible=places) for power in ("99 W", "98 W"))


@warns("height-from-roof", "station.exposure", "/emitters/0/position")
def low_antenna_beside_a_roof():
    places = [{"at": ["0 m", "0 m"], "floor": "20 m"}, FAR_OFF]
    return tuple(station(emitter(power="6 kW", position=(x, 0, 1)), accessible=places) for x in (10, 10.1))


@warns("floor-missing", "station.exposure", "/accessible/0")
def roof_without_its_floor():
    return tuple(
        station(emitter(), accessible=[{"name": "屋上", "to": "9 m", **key}]) for key in ({}, {"floor": "0 m"})
    )


@warns("floor-missing", "station.exposure", "/accessible/0")
def place_named_as_a_roof():
    return tuple(station(emitter(), accessible=[{"name": name, "to": "9 m"}]) for name in ("Roof A", "proofing yard"))


@warns("short-antenna", "station.exposure", "/emitters/0/length")
def length_in_the_wrong_unit():
    return tuple(station(emitter("800 MHz", "100 W", (0, 0, z), length="19 mm", **SECTOR), at=(0, 1)) for z in (3.2, 9))


@warns("places-left-out", "station.exposure", "/accessible")
def ring_that_ends_before_the_beam_lands():
    source = emitter(power="1000 W", position=(0, 0, 8), tilt="20 deg", **SECTOR)
    return station(source, accessible=[{"to": "3 m"}]), station(source, accessible=[{"to": "3 m"}, FAR_OFF])


@warns("places-left-out", "station.exposure", "/emitters/0/position")
def height_taken_from_the_roof():
    return tuple(station(emitter(position=(0, 0, z)), accessible=[{"to": "9 m", "floor": "20 m"}]) for z in (4, 24))


@warns("reactive-field", "station.exposure", "/emitters/0")
def place_close_to_a_short_wave_antenna():
    # λ/2π is 6.82 m, and a wire may reach 10.71 m more.
    return tuple(station(emitter("7 MHz", position=(0, 0, 2)), at=(east, 0)) for east in (17.5, 17.55))


@blocks("implausible-value", "station.exposure", "/measured/0")
def profile_taken_with_the_station_off():
    def measured(level):
        samples = [{"height": f"{10 * step} cm", "level": f"{level} mW/cm2"} for step in range(1, 21)]
        profile = {"at": ["0 m", "0 m"], "frequency": "3500 MHz", "samples": samples}
        return station(emitter(power="2000 W"), measured=[profile])

    # The formula gives 1.697 mW/cm2 at the lowest height.
    return measured(0.00169), measured(0.00171)


@blocks("partial-profile", "station.exposure", "/measured/0")
def profile_that_stops_short_of_2_m():
    def measured(count):
        samples = [{"height": f"{10 * step} cm", "level": "5 V/m"} for step in range(1, count + 1)]
        profile = {"at": ["0 m", "0 m"], "frequency": "3500 MHz", "samples": samples}
        return template("buried", handhole__material="metal", measured=[profile])

    return measured(19), measured(20)


@warns("height-from-roof", "station.exposure", "/emitters/0/position")
def antenna_that_people_on_the_roof_would_touch():
    places = [{"to": "9 m", "floor": "20 m"}, FAR_OFF]
    return tuple(station(emitter(position=(0, 0, z)), accessible=places) for z in (1.5, 24))


def ten_metres_from(power, **keys):
    """40π × 100 / 2.56 = 4909 W of EIRP reach the limit."""
    return station(emitter(power=power, position=(0, 0, 1), **keys), accessible=[{"from": "10 m"}])


@warns("unusual-value", "station.exposure", "/emitters/0/feeder_loss")
def feeder_loss_over_10_db():
    return tuple(ten_metres_from("10 kW", feeder_loss=loss) for loss in ("10.1 dB", "10 dB"))


@warns("unusual-value", "station.exposure", "/emitters/0/duty")
def duty_under_1_per_cent():
    return tuple(ten_metres_from("10 kW", duty=duty) for duty in ("0.99 %", "1 %"))


@warns("unusual-value", "station.exposure", "/emitters/0/duty")
def low_duty_that_would_pass_at_50_per_cent():
    return tuple(ten_metres_from(power, duty="0.75 %") for power in ("10 kW", "9.8 kW"))


@warns("unusual-value", "station.exposure", "/emitters/0/gain")
def gain_over_6_db_under_that_of_the_beamwidths():
    # 31,000 / (62 × 50) is 10 dBi.
    sector = SECTOR | {"beamwidth": "62 deg", "vertical_beamwidth": "50 deg"}
    return tuple(ten_metres_from("1 kW", **sector | {"gain": gain}) for gain in ("3.9 dBi", "4 dBi"))


@warns("unusual-value", "station.exposure", "/emitters/0/position/2")
def antenna_buried_over_2_m_deep():
    return tuple(template("buried", emitters__0__power="5 W", emitters__0__position__2=z) for z in ("-2.1 m", "-2 m"))
