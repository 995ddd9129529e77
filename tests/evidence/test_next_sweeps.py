"""Beside a carrier that stands close to the edge of its band."""

import json

import pytest

from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.planning import plan_for
from tests.support import reading, sweep, template, verdict
from tests.support.laboratory import clean, export, marker, search, status_of

pytestmark = pytest.mark.usefixtures("here")

RULE = "2.4ghz.unwanted-emissions"  # -16.02 dBm/MHz from 2387 to 2400 MHz
FILTERED = sweep(2387, 2400, 0.5, -50, {2399.5: -12, 2400: -6})


def beacon(*entries, channel=2401):
    rest = [reading("30 MHz", "2387 MHz", "-50 dBm/MHz"), reading("2483.5 MHz", "12.5 GHz", "-50 dBm/MHz")]
    channels = [{"frequency": f"{channel} MHz", "measured_frequency": f"{channel} MHz", "occupied_bandwidth": "1 MHz"}]
    return template("2.4ghz-data", channels=channels, unwanted_emissions=[*entries, *rest])


def narrow(level):
    """In 1 MHz it makes 15.23 dB more."""
    return export(sweep(2398, 2400, 0.01, level), rbw=0.03)


def planned(declaration):
    tasks = plan_for(Checker(Options()), "test.json", json.dumps(declaration).encode(), "").tasks
    return [(task.span, task.rbw, task.detector, *map(str, task.notes)) for task in tasks if task.span]


@pytest.mark.parametrize(
    "seen",
    [
        lambda: [export(FILTERED)],
        lambda: [search(FILTERED)],
        lambda: [export(sweep(2387, 2400, 0.5, -50)), marker(2399.6, -12)],
    ],
)
def test_only_a_narrower_sweep_decides_within_one_rbw_of_the_band(seen):
    result = verdict(beacon(*seen()), RULE)
    assert result.status == "incomplete"
    assert result.help.startswith("measure 2.398 GHz to 2.4 GHz with an RBW of 30 kHz, an RMS detector")
    assert ((2398e6, 2400e6), 30e3, "rms") in [task[:3] for task in planned(beacon(*seen()))]
    assert clean(beacon(*seen(), narrow(-45)), RULE)[0] == "pass"
    assert status_of(beacon(*seen(), narrow(-31)), RULE) == "fail"


def test_the_plan_keeps_the_sweep_that_saw_the_carrier():
    (task,) = planned(beacon(export(FILTERED)))
    assert not any("replaces" in note for note in task[3:])


def test_a_wider_sweep_clears_nothing():
    wider = export(sweep(2387, 2400, 0.5, -50), rbw=3)
    assert status_of(beacon(export(FILTERED), wider), RULE) == "incomplete"


@pytest.mark.parametrize(
    ("spur", "channel", "status"), [(2399.5, 2402, "incomplete"), (2399, 2402, "fail"), (2399.5, 2403, "fail")]
)
def test_a_point_that_no_carrier_reaches_still_fails(spur, channel, status):
    assert status_of(beacon(export(sweep(2387, 2400, 0.5, -50, {spur: -12})), channel=channel), RULE) == status


@pytest.mark.parametrize(("level", "status"), [(-17, "pass"), (-15, "fail")])
def test_the_rows_of_a_first_plan_decide_the_edge(level, status):
    rows = [task[:3] for task in planned(beacon())]
    assert rows == [((2387e6, 2399e6), 1e6, "peak"), ((2398e6, 2400e6), 30e3, "rms")]
    searched = reading("2387 MHz", "2399 MHz", "-30 dBm/MHz", detector="peak")
    summed = reading("2398 MHz", "2400 MHz", f"{level} dBm/MHz", frequency="2399.5 MHz")
    assert status_of(beacon(searched, summed), RULE) == status
