"""Gaps in the evidence."""

from tests.engine.doubt_cases.forms import FIRST, SPECTRUM, blocks
from tests.support import reading, sweep
from tests.support.laboratory import UNWANTED, dock, export, search, signal, table


@blocks("not-covered", UNWANTED, "/unwanted_emissions")
def evidence_short_of_the_second_harmonic():
    return tuple(dock(reading("67.5 GHz", top, "-40 dBm/MHz"), without=["high"]) for top in ("120.9 GHz", "120.96 GHz"))


def _skirt(entry, **changes):
    return dock(entry, without=["skirt"], **changes)


@blocks("unusable-trace", UNWANTED, FIRST)
def needed_trace_without_a_detector():
    unstated = export(sweep(55620, 57000, 1, -40), None)
    return _skirt(unstated), _skirt(unstated | {"detector": "rms"})


@blocks("sparse-trace", UNWANTED, FIRST)
def step_wider_than_the_rbw():
    return tuple(_skirt(export(sweep(55620, 57000, step, -40))) for step in (2, 1))


@blocks("peak-list", UNWANTED, FIRST)
def markers_in_place_of_a_sweep():
    return tuple(_skirt(search(sweep(55620, 57000, step, -40))) for step in (138, 10))


@blocks("unknown-gain", UNWANTED, FIRST)
def radiated_far_from_the_band():
    radiated = reading("67.5 GHz", "132 GHz", "-35 dBm/MHz", plane="eirp")
    return dock(radiated, without=["high"]), dock(radiated | {"gain": "3 dBi"}, without=["high"])


@blocks("beyond-correction", UNWANTED, FIRST)
def cable_table_that_ends_too_soon():
    cables = (table([(50000, 1), (top, 2)], "Frequency (MHz),Loss (dB)") for top in (56900, 57000))
    return tuple(_skirt(export(sweep(55620, 57000, 1, -40), correction=cable)) for cable in cables)


@blocks("omission-not-allowed", UNWANTED, FIRST)
def waveguide_omission_too_near_its_cutoff():
    def omitted(top):
        skipped = {"band": ["30 MHz", top], "omitted": "waveguide", "cutoff": "40 GHz"}
        return dock(skipped, reading(top, "55.62 GHz", "-40 dBm/MHz"), without=["low"])

    return omitted("28.1 GHz"), omitted("28 GHz")


@blocks("upper-bound", UNWANTED, FIRST, twin="fail")
def peak_over_a_mean_limit():
    return tuple(_skirt(reading("55.62 GHz", "57 GHz", "-25 dBm/MHz", detector=each)) for each in ("peak", "rms"))


@blocks("unusable-spectrum", "60ghz.band", SPECTRUM)
def spectrum_whose_ends_are_too_high():
    def channel(end):
        rows = signal(sweep(59380, 61580, 10, end), 60480, 2000, -13)
        return dock(channels=[{"frequency": "60.48 GHz", "spectrum": export(rows)}])

    return channel(-27.9), channel(-28)


@blocks("antenna-unknown", "60ghz.power-tolerance", "/power/plane", twin="fail")
def eirp_of_one_of_two_antennas():
    radiated = {"rated": "100 mW", "measured": ["37 dBm"], "plane": "eirp"}
    return tuple(dock(power=radiated, antennas=[{"gain": "12 dBi"}, {"gain": gain}]) for gain in ("17 dBi", "12 dBi"))


@blocks("near-body", "60ghz.exposure", "/exposure/distance")
def calculation_over_the_limit_near_the_body():
    return dock(exposure__distance="5 cm"), dock(exposure={"distance": "5 cm", "measured": "1.5 mW/cm2"})
