"""A laboratory that makes the sweeps which `plan` asks for, and asks again with those in hand."""

import json

from compliance.cli import commands
from tests.bench.analyser import NOISE_PEAKS, Setup
from tests.bench.limits import binding
from tests.bench.procedures import _search, _sweep_densely

_ROUNDS = 3
_CLEARANCE = 11  # dB under the highest noise that a row allows


def by_plan(lab):
    """For a device with one port."""
    done = set()
    for _ in range(_ROUNDS):
        rows = {setup: row for row in _sweeps(lab) if (setup := _setup(row)) not in done}
        if not rows:
            return
        for setup, row in rows.items():
            _follow(lab, setup, row["again_above_dbm"])
        done |= rows.keys()


def _sweeps(lab):
    path = lab.folder / "plan.json"
    commands.main(
        ["plan", str(lab.declare()), "--isolated", "--format", "json", "-o", str(path)], standalone_mode=False
    )
    rows = json.loads(path.read_bytes())["measurements"]
    return [row for row in rows if row["pointer"][1:] in lab.device.sections]


def _setup(row):
    noise = row["noise_floor_dbm"] - _CLEARANCE - NOISE_PEAKS[1] * (row["detector"] == "peak")
    sweep = row["start_hz"], row["stop_hz"], row["rbw_hz"], row["detector"], row["points"] or 1
    return Setup(row["pointer"][1:], *sweep, row["channel_hz"], None, noise)


def _follow(lab, setup, line):
    if setup.points == 1:
        lab.note(lab.measure(setup))
    elif setup.detector != "peak" or line is None:
        lab.save(lab.measure(setup))
    elif all(setup.rbw >= each.bandwidth for each in binding(lab.device.limits_of(setup.section), *setup[1:3])):
        _search(lab, setup, line)
    else:  # through a narrow filter, one reading at zero span does not fill the limit's bandwidth
        lab.save(search := lab.measure(setup))
        if search.levels.max() > line:
            _sweep_densely(lab, setup._replace(follows_up=True), float("inf"))
