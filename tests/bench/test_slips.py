"""A slip that leaves a mark never gives a clean pass, and the same work without the slip does."""

import numpy as np
import pytest

from tests.bench import __main__ as command
from tests.bench.analyser import Setup, measure
from tests.bench.devices import bluetooth, with_a_spur
from tests.bench.limits import MHZ, UNWANTED
from tests.bench.planned import by_plan
from tests.bench.scoring import examine
from tests.bench.slips import SLIPS, can_hide, examine_slip, transmitter, with_carrier
from tests.support.slow import slow


@pytest.mark.parametrize("seeds", [[5, 12], slow(range(20))], ids=["short", "long"])
@pytest.mark.parametrize("name", SLIPS)
def test_a_slip_that_leaves_a_mark_gives_no_clean_pass(name, seeds, tmp_path):
    devices = {seed: with_a_spur(transmitter(seed), seed) for seed in seeds}
    found = [
        examine_slip(name, made, tmp_path / str(seed), seed) for seed, made in devices.items() if can_hide(name, made)
    ]
    assert any(each.marked and each.outcome.status != "fail" for each in found)
    assert [each.outcome.seed for each in found if each.is_missed] == []


@pytest.mark.parametrize("seeds", [range(3), slow(range(3, 20))], ids=["short", "long"])
def test_without_a_slip_a_device_in_hand_is_clean(seeds, tmp_path):
    outcomes = [examine(transmitter(seed), with_carrier, tmp_path / str(seed), seed) for seed in seeds]
    assert [each.seed for each in outcomes if each.is_in_hand]
    assert [each.seed for each in outcomes if each.is_in_hand and not each.is_clean] == []
    assert [verdict for each in outcomes for verdict in each.verdicts if verdict.is_false] == []


def test_the_carrier_seen_through_the_filter_fails_no_band_edge(tmp_path):
    made = bluetooth(15)
    at_the_edge = Setup(UNWANTED, 2400 * MHZ, 2400 * MHZ, MHZ, "rms", channel=made.channels[0])
    assert measure(made, at_the_edge, np.random.default_rng(0)).levels[0] > -16  # the limit is 25 µW
    outcome = examine(made, by_plan, tmp_path, 15)
    assert (outcome.is_in_hand, outcome.status, outcome.doubts) == (True, "pass", [])


def test_the_command_prints_a_row_for_each_slip(capsys):
    assert command.main(["--first", "3", "--devices", "1", "--slips", "transmitter_off"]) == 0
    assert "| Transmitter off | 1 | 0 | 1 (100.0 %) | 0 | 0 |" in capsys.readouterr().out
