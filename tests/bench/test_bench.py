"""Simulated devices get the verdicts of their true spectra. `python -m tests.bench` runs many more."""

import ast

import numpy as np
import pytest
from pytest import approx

from tests.bench import __main__ as command
from tests.bench import laboratory, limits
from tests.bench.analyser import CABLE, Setup, measure
from tests.bench.devices import Device, Emission, device
from tests.bench.limits import GHZ, MHZ, UNWANTED
from tests.bench.procedures import careful, hurried
from tests.bench.scoring import examine, scalloping
from tests.bench.spectrum import LINE, Lobe, flat
from tests.bench.truth import margins
from tests.bench.workbook import by_workbook
from tests.support import ROOT
from tests.support.slow import slow

SHORT, LONG = range(9), range(20)  # nine devices have each family of categories with 3 dB in hand


@pytest.fixture(scope="module", params=[SHORT, slow(LONG)], ids=["short", "long"])
def outcomes(request, tmp_path_factory):
    return {
        procedure: [examine(device(seed), procedure, tmp_path_factory.mktemp("bench"), seed) for seed in request.param]
        for procedure in (careful, hurried, by_workbook)
    }


@pytest.mark.parametrize("procedure", [careful, hurried, by_workbook])
@pytest.mark.parametrize("status", ["pass", "fail"])
def test_no_verdict_is_false(outcomes, procedure, status):
    given = [(o.seed, verdict) for o in outcomes[procedure] for verdict in o.verdicts if verdict.status == status]
    assert given
    assert [(seed, verdict) for seed, verdict in given if verdict.is_false] == []


@pytest.mark.parametrize("procedure", [careful, by_workbook])
def test_careful_work_with_3_db_in_hand_passes_with_no_doubt(outcomes, procedure):
    in_hand = [outcome for outcome in outcomes[procedure] if outcome.is_in_hand]
    assert {device(outcome.seed).category[:3] for outcome in in_hand} == {"60g", "uwb", "sat"}
    assert [outcome for outcome in in_hand if not outcome.is_clean] == []


@pytest.mark.parametrize(("spur", "share", "status"), [(-28, 0, "pass"), (-32, 2, "fail")])
def test_the_bench_notices_a_false_verdict(spur, share, status, tmp_path, monkeypatch):
    """The laboratory misstates its cable's loss, which is 12 dB at the spur."""
    monkeypatch.setattr(laboratory, "CABLE", (CABLE[0], share * CABLE[1]))
    made = emitting(*flat(60 * GHZ, GHZ, 10), Lobe(110 * GHZ, LINE, 10 ** (spur / 10)))
    made.paper = {"format": 1, "kind": "transmitter", "category": "60ghz-data", "name": "dock"}
    made.paper["channels"] = [{"frequency": "60 GHz"}]
    assert [each.status for each in examine(made, careful, tmp_path, 0).verdicts if each.is_false] == [status]


def test_the_command_prints_its_figures(capsys, tmp_path):
    assert (
        command.main(["--devices", "1", "--keep", str(tmp_path), "--procedures", "careful", "hurried", "workbook"]) == 0
    )
    assert "| … **`pass` otherwise** | 0 | 0 | 0 |" in capsys.readouterr().out
    assert (tmp_path / "0-careful" / "declaration.json").exists()


def emitting(*lobes, duty=1.0):
    return Device(
        "60ghz-data", limits.sixty_ghz(60 * GHZ), {}, [60 * GHZ], duty=duty, emissions=[Emission(lobes, [1], True)]
    )


def highest(made, low, high, rbw, detector, points=1, **more):
    setup = Setup(UNWANTED, low * MHZ, high * MHZ, rbw * MHZ, detector, points, **{"noise_floor": -100} | more)
    return measure(made, setup, np.random.default_rng(0)).levels.max()


def test_the_truth_is_the_power_in_a_window():
    def margin(*lobes):
        return margins(emitting(*lobes))["60ghz.unwanted-emissions"]

    assert margin(*flat(56 * GHZ, 100 * MHZ, 10)) == approx((-6, -6), abs=0.05)  # -20 dBm/MHz against -26
    assert margin(Lobe(GHZ, LINE, 1e-3), Lobe(GHZ + 0.8 * MHZ, LINE, 1e-3)).inside == approx(-3.01, abs=0.01)
    assert margin(Lobe(55_620.25 * MHZ, LINE, 1e-3)) == approx((4, 0.75), abs=0.01)  # -30 dBm beside that limit's edge


def test_the_analyser_reads_as_a_gaussian_filter_does():
    line, noise = emitting(Lobe(GHZ, LINE, 1e-3, crest=10)), emitting(*flat(GHZ, 400 * MHZ, 10, crest=10, prf=MHZ))
    assert highest(line, 1000, 1000, 1, "rms") == approx(-30, abs=0.11)
    assert highest(line, 1000.5, 1000.5, 1, "rms") == approx(-33.01, abs=0.11)
    assert highest(line, 503, 1503, 1, "peak", 101) == approx(-20, abs=0.01)
    assert highest(line, 503, 1503, 1, "sample", 101) < -99
    assert highest(line, 500, 1500, 1, "rms", 101) == approx(-39.73, abs=0.11)  # 1.06 MHz of every 10
    assert highest(noise, 1000, 1000, 1, "rms") == approx(-26.02 + 0.27, abs=0.15)
    assert highest(noise, 1000, 1000, 1, "average") == approx(-26.02 + 0.27 - 2.51, abs=0.15)
    assert highest(noise, 1000, 1000, 10, "peak") - highest(noise, 1000, 1000, 1, "peak") == approx(20, abs=0.05)
    assert [round(scalloping(Setup(UNWANTED, 0, MHZ, MHZ, "rms", points)), 1) for points in (2, 3)] == [2.8, 0.9]


def test_noise_rises_with_the_band_and_with_averaging_over_gaps():
    silent = emitting(duty=0.1)
    assert highest(silent, 1000, 1000, 1, "rms", noise_floor=None) == approx(-92.2, abs=0.11)
    assert highest(silent, 40_000, 40_000, 1, "rms", noise_floor=None) == approx(-71, abs=0.11)
    assert highest(silent, 1000, 1000, 1, "rms", noise_floor=-150) == approx(-112, abs=0.11)
    assert highest(silent, 1000, 1000, 1, "rms", noise_floor=-150, gated=False) == approx(-102, abs=0.11)


def test_the_bench_uses_nothing_of_the_product_but_check_and_the_commands():
    sources = (path for path in (ROOT / "tests" / "bench").glob("*.py") if not path.name.startswith("test_"))
    nodes = [node for path in sources for node in ast.walk(ast.parse(path.read_bytes()))]
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    imported |= {name.name for node in nodes if isinstance(node, ast.Import) for name in node.names}
    ours = {name for name in imported if name.startswith(("compliance", "tests")) and "tests.bench" not in name}
    used = {n.attr for n in nodes if isinstance(n, ast.Attribute) and getattr(n.value, "id", "") == "compliance"}
    assert (ours, used) == ({"compliance", "compliance.cli"}, {"check"})
