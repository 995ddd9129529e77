"""The declaration as a whole, and what its pack cannot judge."""

from tests.engine.doubt_cases.forms import blocks, warns
from tests.support.laboratory import dock, search
from tests.support.radios import channel, humps, radio


def _tested_on(days, **calibration):
    return dock(filing={"test_date": days, "instruments": [{"name": "analyser", **calibration}]})


@warns("calibration-expired", "60ghz.band", "/filing/instruments/0/calibration_due")
def calibration_ran_out_during_the_test():
    days = ["2026-04-01", "2026-03-30"]
    return _tested_on(days, calibration_due="2026-03-31"), _tested_on(days, calibration_due="2026-04-01")


@warns("calibration-expired", "60ghz.band", "/filing/instruments/0/calibration_date")
def calibrated_only_after_the_test():
    day = "2026-04-01"
    return _tested_on(day, calibration_date="2026-04-02"), _tested_on(day, calibration_date=day)


@blocks("wrong-form", "2.4ghz.power", "/power/rated")
def density_where_the_limit_is_a_total():
    return tuple(radio("gfsk", rated, channel(2440, 2.1)) for rated in ("8 mW/MHz", "8 mW"))


@blocks("flat-spectrum", "2.4ghz.total-power", "/power/rated")
def density_that_may_add_up_to_too_much():
    return tuple(radio("ds", rated, channel(2437, 20)) for rated in ("29.1 mW/MHz", "29 mW/MHz"))


@blocks("neighbours-spectrum", "2.4ghz.band", "/channels/1/spectrum")
def trace_of_channel_12_for_channel_13():
    def traced(centre):
        highest = channel(2472, spectrum=search(humps(2447, 2492, 0.1, [centre], 17, 0), 0.1))
        return radio("ofdm", "8 mW/MHz", channel(2467, 17), highest)

    return traced(2467), traced(2471)
