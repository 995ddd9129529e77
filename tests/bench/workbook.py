"""A laboratory that knows nothing but the plan's workbook. It fills that in, and types nothing else."""

import json
import re
from copy import deepcopy

import numpy as np
from openpyxl import load_workbook

from compliance.cli import commands
from tests.bench.analyser import NOISE_PEAKS, Setup
from tests.bench.limits import IN_BAND, LEAKAGE, MHZ, RECEIVER, UNWANTED
from tests.bench.procedures import _search, _stepped, _sweep_densely
from tests.bench.spectrum import decibels, linear

_CLEARANCE = 11  # dB under a row's limit, as the workbook advises
_SECTIONS = {"unwanted": UNWANTED, "in band": IN_BAND, "receiver": RECEIVER, "leakage": LEAKAGE}


def by_workbook(lab):
    """From the design, through `plan --format xlsx`, to a declaration that names the workbook."""
    device, path = lab.device, lab.folder / "results.xlsx"
    design = _design(device)
    (lab.folder / "design.json").write_text(json.dumps(design), "utf-8")
    ports = 1 if device.polarised else len(device.ports)
    arguments = ["plan", lab.folder / "design.json", "--isolated", "--ports", ports, "--format", "xlsx", "-o", path]
    assert commands.main(list(map(str, arguments)), standalone_mode=False) == 0
    fill_in(path, lambda row: _measure_levels(lab, row) if "Start" in row else [_read_off(device, row)])
    lab.with_results = design | {"results": [path.name]}


def fill_in(path, measure):
    """`measure` takes a row, by its headings without their units, and gives the cells to write for it.

    It gives a list: any after the first go into copies of the row, at the foot of the table.
    """
    book = load_workbook(path)
    for sheet in book:
        headings, *rows = [row for row in sheet.iter_rows() if any(cell.value is not None for cell in row[1:])]
        names = [cell.value.split(" (")[0] for cell in headings]
        for cells in rows:
            row = dict(zip(names, (cell.value for cell in cells), strict=True))
            first, *more = measure(row)
            for name, cell in zip(names, cells, strict=True):
                cell.value = first.get(name, cell.value)
            for each in more:
                sheet.append([each.get(name, row[name]) for name in names])
    book.save(path)


def _design(device):
    design = deepcopy(device.paper)
    if "channels" in design:
        design["channels"] = [{"frequency": each["frequency"]} for each in design["channels"]]
        del design["power"]["measured"]
        design["power"] |= {"plane": "eirp"} if device.polarised else {}
    return design


def _read_off(device, row):
    """The bench has no model of a counter or a power meter, so those values come from the device's paper."""
    power, unit = device.paper["power"]["measured"][int(row.get("Port") or 1) - 1].split()
    width = 560 if "dBm" in unit else 2160
    return {
        "Power": float(power) * (linear(device.gain) if device.polarised else 1),
        "Measured frequency": row["Channel"],
        "Occupied bandwidth": width,
        "10 dB bandwidth": width,
    }


def _measure_levels(lab, row):
    device = lab.device
    section, detector = _SECTIONS[row["Section"].lower()], row["Detector"].lower()
    gain = device.gain * (row.get("Plane") == "EIRP")
    port = row["Polarisation"].lower() if device.polarised else device.ports[int(row.get("Port") or 1) - 1]
    noise = row["Limit"] - gain - decibels(max(row["RBW"], 1)) - _CLEARANCE - NOISE_PEAKS[1] * (detector == "peak")
    channel = round(row["Channel"] * MHZ) if row.get("Channel") else None
    span, rbw = (round(row["Start"] * MHZ), round(row["Stop"] * MHZ)), row["RBW"] * MHZ
    setup = Setup(section, *span, rbw, detector, 1001, channel, port, noise)
    notebook = _Notebook(lab, gain)
    again = re.search(r"RMS too if over (\S+) dBm", row["Remarks"])
    if detector == "peak":
        _search(notebook, setup, float(again[1]) - gain if again else np.inf)
    elif rbw > MHZ:
        notebook.save(_summed(lab.measure(_stepped(setup._replace(rbw=MHZ), "rms", MHZ / 2)), rbw))
    else:
        _sweep_densely(notebook, setup, row["Limit"] - gain - 3)
    for cells in notebook.highest.values():
        if round(cells["Frequency"] * MHZ) in span:
            cells["Frequency"] = None
    return [notebook.highest[each] for each in ("peak", "rms") if each in notebook.highest]


def _summed(trace, window):
    """What the analyser's channel-power marker shows, moved along the sweep."""
    points = round(window / trace.setup.step)
    power = np.convolve(linear(trace.levels), np.ones(points), "valid") * window / points / trace.setup.rbw
    return trace._replace(frequencies=trace.frequencies[points // 2 :][: len(power)], levels=decibels(power))


class _Notebook:
    """Stands in for the laboratory in a procedure, and keeps only the highest level of each detector."""

    def __init__(self, lab, gain):
        self.measure, self._gain, self.highest = lab.measure, gain, {}

    def save(self, trace):
        top, detector = trace.levels.argmax(), trace.setup.detector
        level = round(float(trace.levels[top]) + self._gain, 2)
        if detector not in self.highest or level > self.highest[detector]["Level"]:
            frequency = float(trace.frequencies[top]) / MHZ
            self.highest[detector] = {"Level": level, "Frequency": frequency, "Detector": detector}

    note = save
