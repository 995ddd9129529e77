"""Scenes."""

from tests.engine.doubt_cases.forms import blocks, warns
from tests.support import changed, small_scene, template


@warns("coarse-azimuths", "scene.location-rate", "/interferer/azimuth_step")
def interferer_that_turns_past_the_receivers():
    return tuple(small_scene(interferer__azimuth_step=step) for step in ("31 deg", "30 deg"))


@warns("few-paths", "scene.location-rate", "/paths")
def fewer_paths_than_the_walls_give():
    return small_scene(paths=6), small_scene(paths=7)


@warns("few-places", "scene.location-rate", "/receivers")
def rate_from_a_handful_of_places():
    return small_scene(receivers__to=["4 m", "4 m"]), small_scene()


@warns("few-places", "scene.location-rate", "/receivers")
def twenty_receivers_at_nearly_one_place():
    return tuple(
        small_scene(receivers__to=[f"{1000 + 19 * step} mm", "1 m"], receivers__step=f"{step} mm") for step in (1, 100)
    )


@warns("unlikely-figure", "scene.location-rate", "/receivers/cnr")
def sensitivity_typed_as_the_cnr():
    return small_scene(receivers__cnr="-31 dB"), small_scene(receivers__cnr="-30 dB")


@warns("unlikely-figure", "scene.location-rate", "/interferer/power")
def interferer_under_the_noise_of_70_dbm():
    return small_scene(interferer__power="-71 dBm"), small_scene(interferer__power="-70 dBm")


@warns("unlikely-figure", "scene.location-rate", "/interferer/mask_offset")
def offset_that_silences_the_interferer():
    return small_scene(interferer__mask_offset="-81 dB"), small_scene(interferer__mask_offset="-80 dB")


@warns("unlikely-figure", "scene.location-rate", "/interferer/bandwidth")
def interferer_wider_than_the_band():
    return small_scene(interferer__bandwidth="15 GHz"), small_scene(interferer__bandwidth="14 GHz")


@warns("unlikely-figure", "scene.location-rate", "/wanted/power")
def wanted_power_of_a_broadcaster():
    return small_scene(wanted__power="71 dBm"), small_scene(wanted__power="70 dBm")


@warns("unlikely-figure", "scene.location-rate", {"/radar/range", "/radar/cross_section"})
def radar_with_a_vast_target_at_its_nose():
    def radar(distance, area):
        return template("crossroads", radar__range=distance, radar__cross_section=area, reflections=2)

    return radar("0.99 m", "10001 m2"), radar("1 m", "10000 m2")


def _partitioned(east, height):
    wall = {"from": [f"{east} m", "0 m", "0 m"], "to": [f"{east + 0.1} m", "5 m", height], "material": "plasterboard"}
    return small_scene(blocks=[wall], interferer__positions=[["7 m", "2.2 m", "1 m"]], required_rate="50 %")


@blocks("shadowed-interferer", "scene.location-rate", "/interferer/positions/0")
def interferer_behind_a_partition():
    return _partitioned(6.5, "2.7 m"), _partitioned(6.5, "0.5 m")


@blocks("long-wavelength", "scene.location-rate", "/frequency")
def megahertz_typed_for_gigahertz():
    # Five wavelengths at 555.2 MHz are the room's height.
    wooden = small_scene(room__material="wood", receivers__bandwidth="1 MHz")
    return changed(wooden, frequency="555 MHz"), changed(wooden, frequency="556 MHz")


def _from_the_ceiling(**changes):
    """Aimed down, the interferer takes about 6 % of the places."""
    grid = {"receivers__from": ["0.25 m", "0.25 m"], "receivers__to": ["7.75 m", "4.75 m"], "receivers__step": "0.5 m"}
    above = {"interferer__positions": [["5 m", "2.5 m", "2.6 m"]], "interferer__beamwidths": ["15 deg"]}
    return small_scene(**(grid | above | {"receivers__height": "0.8 m", "required_rate": "98 %"} | changes))


@warns("aimed-away", "scene.location-rate", "/interferer/elevations")
def interferer_that_is_level_by_default():
    return _from_the_ceiling(), _from_the_ceiling(interferer__elevations=["0 deg"])


@warns("aimed-away", "scene.location-rate", "/interferer/elevations")
def downward_aim_without_its_sign():
    return tuple(_from_the_ceiling(interferer__elevations=["30 deg"], required_rate=each) for each in ("98 %", "85 %"))
