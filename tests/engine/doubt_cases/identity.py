"""Whose evidence it is."""

from tests.engine.doubt_cases.forms import FIRST, MEAN_IN_BAND, PEAK_IN_BAND, SPECTRUM, blocks, warns
from tests.support import reading, sweep, template
from tests.support.laboratory import (
    CHANNELS,
    RECEIVER,
    TWO_PORTS,
    UNWANTED,
    anchor,
    anchor_rows,
    bare_dock,
    dock,
    dock_around,
    dock_spectrum,
    export,
    in_two_files,
    labelled,
    marker,
    quiet,
    search,
    signal,
    spur,
    table,
)


@blocks("power-contradicted", "60ghz.power-tolerance", SPECTRUM)
def trace_with_twice_the_measured_power():
    return dock(channels=[dock_spectrum(level=-9.8)]), dock(channels=[dock_spectrum(level=-10.2)])


@blocks("power-contradicted", "uwb.power-tolerance", "/in_band_emissions/0")
def in_band_level_over_the_measured_density():
    return tuple(anchor(power__measured=[f"{density} dBm/MHz"]) for density in (-47.7, -47.5))


@blocks("power-contradicted", "uwb.power-tolerance", "/in_band_emissions/0")
def density_through_a_narrow_rbw():
    def narrow(level):
        in_band = [export(anchor_rows(level, -90, step=0.1, start=7600, stop=8400), rbw=0.1)]
        return anchor(power__measured=["-50 dBm/MHz"], in_band_emissions=in_band)

    return narrow(-56.9), narrow(-57.1)


@blocks("power-contradicted", "uwb.power-tolerance", "/in_band_emissions/0")
def ports_that_show_too_much_together():
    in_band = [reading("7.25 GHz", "10.25 GHz", "-48 dBm/MHz", port=port) for port in "AB"]
    return tuple(anchor(power__measured=[f"{each} dBm/MHz"] * 2, in_band_emissions=in_band) for each in (-51.1, -50.9))


@blocks("no-carrier", UNWANTED, {FIRST, "/unwanted_emissions/1"})
def transmitter_off_in_a_sweep_of_two_files():
    floor = sweep(30, 132000, 30, -50)
    return tuple(
        bare_dock(*in_two_files(signal(floor, 60480, 6320, level), 60030), channels=CHANNELS) for level in (-50, -20)
    )


@blocks("no-carrier", "60ghz-sensor.unwanted-emissions", FIRST)
def sensor_off_under_a_floor_near_its_mean_density():
    floor = sweep(30, 132000, 30, -33)
    sweeps = [search(signal(floor, 60500, 5500, level)) for level in (-33, 5)]
    return tuple(template("60ghz-sensor-fmcw", unwanted_emissions=[each]) for each in sweeps)


@blocks("no-carrier", "uwb.peak-power", "/in_band_emissions/1")
def peak_under_the_mean_power_in_its_bandwidth():
    # -44.6 dBm/MHz is -27.6 dBm in 50 MHz.
    return tuple(anchor(in_band_emissions__1__level=f"{level} dBm/50MHz") for level in (-37.7, -37.5))


@blocks("no-carrier", "uwb.mean-power", "/in_band_emissions/0")
def carrier_notched_out_of_the_in_band_evidence():
    notched = reading("7.25 GHz", "10.25 GHz", "-80 dBm/MHz", notch=True)
    return tuple(anchor(in_band_emissions=[notched, *rest]) for rest in ([PEAK_IN_BAND], [MEAN_IN_BAND, PEAK_IN_BAND]))


@blocks("no-carrier", UNWANTED, FIRST)
def transmitter_off():
    floor = sweep(30, 132000, 30, -50)
    return tuple(bare_dock(search(signal(floor, 60480, 2000, level))) for level in (-44.1, -10))


@blocks("no-carrier", UNWANTED, FIRST)
def carrier_notched_out():
    floor = search(sweep(30, 132000, 30, -50))
    return bare_dock(floor), bare_dock(floor | {"notch": True})


@blocks("no-carrier", UNWANTED, FIRST)
def carrier_on_another_channel_than_the_label():
    seen = search(signal(sweep(30, 132000, 30, -50), 60480, 2000, -10))
    return tuple(dock(seen | {"channel": f"{mhz} MHz"}, channels=CHANNELS) for mhz in (58320, 60480))


@blocks("no-carrier", "uwb.mean-power", "/in_band_emissions/0")
def in_band_level_far_under_the_measured_density():
    return tuple(anchor(in_band_emissions__0__level=f"{level} dBm/MHz") for level in (-54.7, -54.5))


@blocks("wrong-channel", "60ghz.band", SPECTRUM)
def spectrum_of_the_next_channel():
    return dock(channels=[dock_spectrum(62640)]), dock(channels=[dock_spectrum(60480)])


@blocks("reused-file", UNWANTED, {FIRST, "/unwanted_emissions/1"})
def one_file_for_two_ports():
    def ports(second):
        sweeps = [search(sweep(30, 55620, 10, level), port=port) for port, level in (("A", -50), ("B", second))]
        rest = [*labelled(quiet("low"), port="A"), *labelled(quiet("low"), port="B")]
        return bare_dock(*sweeps, *rest, **TWO_PORTS)

    return ports(-50), ports(-51)


@blocks("reused-file", UNWANTED, FIRST)
def receive_sweep_handed_in_for_transmitting():
    def both(level):
        receiving = [search(sweep(1000, 50000, 10, -60)), *dock()["receiver_emissions"]]
        return dock(search(sweep(1000, 50000, 10, level)), receiver_emissions=receiving)

    return both(-60), both(-59)


@warns("ports-unlabelled", UNWANTED, FIRST)
def two_ports_without_labels():
    def ports(level):
        return dock_around(*(export(spur(30240, level, floor)) for floor in (-60, -61)), **TWO_PORTS)

    return ports(-32.9), ports(-33.1)


@warns("ports-unlabelled", UNWANTED, FIRST)
def two_ports_swept_over_unequal_spans():
    def ports(level):
        return dock(*(export(sweep(55620, stop, 1, level)) for stop in (57000, 57500)), without=["skirt"], **TWO_PORTS)

    return ports(-28.9), ports(-29.1)


@warns("ports-unlabelled", UNWANTED, {FIRST, "/unwanted_emissions/2"})
def two_ports_in_each_polarisation():
    def ports(level):
        rows = [sweep(55620, 57000, 1, -60 - number, {56900: level}) for number in range(4)]
        files = [export(each, polarisation=side) for each, side in zip(rows, "hhvv", strict=True)]
        return dock(*files, without=["skirt"], **TWO_PORTS)

    return ports(-31.9), ports(-32.1)


@warns("ports-unlabelled", UNWANTED, FIRST)
def two_ports_typed_without_labels():
    def ports(level):
        return dock(*[reading("55.62 GHz", "57 GHz", f"{level} dBm/MHz")] * 2, without=["skirt"], **TWO_PORTS)

    return ports(-28.9), ports(-29.1)


@warns("ports-unlabelled", UNWANTED, FIRST)
def two_spurs_are_ports_only_at_one_frequency():
    return tuple(dock(marker(30240, -31), marker(other, -32), **TWO_PORTS) for other in (30240, 45360))


@warns("ports-unlabelled", UNWANTED, FIRST)
def a_column_for_each_port():
    def ports(level):
        rows = [(hertz, first, first - 0.02) for hertz, first in spur(30240, level)]
        file = table(rows, "Frequency (Hz),Ant1 (dBm),Ant2 (dBm)")
        return dock_around({"file": file, "rbw": "1 MHz", "detector": "rms"}, **TWO_PORTS)

    return ports(-32.9), ports(-33.1)


@warns("polarisations-unlabelled", UNWANTED, FIRST)
def two_polarisations_without_labels():
    def radiated(level):  # 17.5 dBi comes off, and the limit is -26 dBm/MHz
        files = (export(sweep(55620, 57000, 1, floor, {56900: level}), plane="eirp") for floor in (-40, -41))
        return dock(*files, without=["skirt"])

    return radiated(-11.4), radiated(-11.6)


@warns("polarisations-unlabelled", UNWANTED, FIRST)
def only_radiated_readings_have_polarisations():
    return tuple(dock(*[marker(30240, -31, plane=plane, gain="0 dBi")] * 2) for plane in ("eirp", "port"))


@blocks("ports-missing", RECEIVER, "/receiver_emissions")
def fewer_receivers_than_transmitters():
    def receivers(ports):
        entries = [reading("30 MHz", "132 GHz", "-70 dBm/MHz", port=port) for port in ports]
        return dock(receiver_emissions=entries, **TWO_PORTS)

    return receivers("A"), receivers("ABC")


@blocks("ports-missing", UNWANTED, "/unwanted_emissions")
def more_transmitters_than_powers():
    entries = [*labelled(quiet(), port="A"), *labelled(quiet(), port="B")]
    return bare_dock(*entries), bare_dock(*entries, **TWO_PORTS)


@blocks("ports-missing", UNWANTED, "/unwanted_emissions")
def one_port_of_two():
    first, second = labelled(quiet(), port="A"), labelled(quiet(), port="B")
    return bare_dock(*first, **TWO_PORTS), bare_dock(*first, *second, **TWO_PORTS)


@warns("channels-unmeasured", UNWANTED, "/unwanted_emissions")
def one_mode_for_three_channels():
    entries = labelled(quiet(), mode="channel 2")
    return bare_dock(*entries, channels=CHANNELS), bare_dock(*entries)


def _modes(**channels):
    uses = ((mode, CHANNELS[index]["frequency"]) for mode, indices in channels.items() for index in indices)
    entries = (entry for mode, channel in uses for entry in labelled(quiet(), mode=mode, channel=channel))
    return bare_dock(*entries, channels=CHANNELS)


@warns("channels-unmeasured", UNWANTED, "/unwanted_emissions")
def second_mode_on_one_edge():
    return _modes(slow=[0, 2], fast=[0, 1]), _modes(slow=[0, 2], fast=[0, 2])


@warns("channels-unmeasured", UNWANTED, "/unwanted_emissions")
def modes_that_only_name_channels():
    return _modes(slow=[0, 2], fast=[1]), _modes(low=[0], middle=[1], high=[2])


@warns("port-left-out", "60ghz.power-tolerance", "/channels/1/measured_power")
def one_port_forgotten_on_a_channel():
    def powers(last):  # the tolerance ends at 150 mW
        channels = [CHANNELS[0] | {"measured_power": ["50 mW", "50 mW"]}, CHANNELS[1] | {"measured_power": [last]}]
        return dock(channels=channels, power__measured=None)

    return powers("76 mW"), powers("74 mW")


@warns("power-per-channel", "60ghz.power-tolerance", "/power/measured")
def one_power_for_each_channel():
    return tuple(dock(channels=CHANNELS[:2], power__measured=[each, each]) for each in ("29 mW", "31 mW"))
