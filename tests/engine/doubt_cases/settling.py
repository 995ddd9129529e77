"""What settles a peak. The searches show -25 dBm at 30.24 GHz, where the limit is -30 dBm."""

from tests.engine.doubt_cases.forms import warns
from tests.support import reading, sweep
from tests.support.laboratory import UNWANTED, dock, export, found_by_search, marker, search, spur

SECOND = "/unwanted_emissions/1"


def _settled(*entries):
    return dock(found_by_search(30240), *entries, without=["low"])


@warns("settled-too-low", UNWANTED, SECOND)
def zero_span_beside_the_line():
    """The floor, 25 dB down, adds 0.5 dB to the peak of -25 dBm."""
    return _settled(marker(30243, -40.6)), _settled(marker(30243, -40.4))


@warns("settled-too-low", UNWANTED, SECOND)
def zoom_with_the_transmitter_off():
    return _settled(export(spur(30240, -60))), _settled(export(spur(30240, -35)))


@warns("settled-too-low", UNWANTED, SECOND)
def old_typed_row():
    return tuple(_settled(reading("30 MHz", "55.62 GHz", f"{level} dBm/MHz")) for level in (-45, -35))


@warns("settled-too-low", UNWANTED, SECOND)
def burst_without_its_duty():
    return _settled(marker(30240, -45)), _settled(marker(30240, -45, duty="10 %"))


@warns("settled-too-low", UNWANTED, SECOND)
def typed_peak_and_typed_mean():
    peak = reading("30 MHz", "55.62 GHz", "-25 dBm/MHz", detector="peak")
    means = (reading("30 MHz", "55.62 GHz", f"{level} dBm/MHz") for level in (-41, -39))
    return tuple(dock(peak, mean, without=["low"]) for mean in means)


@warns("settled-too-low", UNWANTED, SECOND)
def one_polarisation_with_the_transmitter_off():
    def both(level):
        vertical = reading("30 MHz", "55.62 GHz", "-35 dBm/MHz", polarisation="v")
        again = marker(30240, level, polarisation="h")
        return dock(found_by_search(30240, polarisation="h"), again, vertical, without=["low"])

    return both(-60), both(-36)


def _behind_a_pad(again):
    return dock(search(sweep(30, 55620, 10, -60, {30240: -35}), correction="10 dB"), again, without=["low"])


@warns("settled-too-low", UNWANTED, SECOND)
def pad_forgotten_on_the_zoom():
    return _behind_a_pad(export(spur(30240, -39.9))), _behind_a_pad(export(spur(30240, -41), correction="10 dB"))


@warns("settled-too-low", UNWANTED, SECOND)
def pad_that_would_lift_the_mean_above_its_peak():
    return _behind_a_pad(marker(30240, -32.1)), _behind_a_pad(marker(30240, -31.9))
