"""Measuring one device, and writing the files and the declaration that say honestly what was done."""

import json
from random import Random

import numpy as np

from tests.bench import analyser
from tests.bench.analyser import CABLE, PREAMPLIFIER
from tests.bench.limits import GHZ, LEAKAGE, TRANSMITTING, binding
from tests.bench.spectrum import decibels

# A level is declared `noise_floor` if the noise comes within so many dB of a mean limit, or of a peak limit.
CLEAR_OF_NOISE = {False: 10, True: 14}
_HORN = np.array([2, 4]) * GHZ, np.array([28, 32])  # antenna factor in dB/m
_FIELD_OVER_LEAKAGE = 95.3  # dBµV/m at 3 m, over dBm
_DETECTORS = {"peak": "MAX PEAK", "rms": "RMS", "average": "AVERAGE", "sample": "SAMPLE"}


class Laboratory:
    """`measure` takes a trace, `save` and `note` put it in the declaration, and `declare` writes that."""

    def __init__(self, device, folder, seed):
        self.device, self.folder = device, folder
        self.random = Random(f"laboratory {seed}")
        self.with_results = None  # the declaration, where a workbook takes the place of entries
        self.declared = []  # the setups behind the entries
        self.typed = []  # the sweeps of which only the highest level is declared
        self.unresolved = []  # stretches of a search that one reading stands for, each with its frequency
        self._noise = np.random.default_rng(seed)
        self._lists = {section: [] for section in device.sections}
        self._plain_files = self.random.random() < 0.5
        self._channel_key = self.random.choice(["channel", "channel", "mode"])
        folder.mkdir(parents=True, exist_ok=True)
        self._write("cable.csv", "Frequency (Hz),Loss (dB)\n", *CABLE)
        if LEAKAGE in self._lists:
            self._write("horn.csv", "Frequency (Hz),Antenna factor (dB/m)\n", *_HORN)

    def measure(self, setup):
        return analyser.measure(self.device, setup, self._noise)

    def save(self, trace):
        """Export a trace, as a plain table or in the layout of R&S."""
        setup, name = trace.setup, f"{len(self.declared)}.csv"
        levels, unit = self._on_screen(trace)
        if self._plain_files:
            self._write(name, f"Frequency (Hz),Level ({unit})\n", trace.frequencies, levels)
            self._enter(trace, {"file": name, "rbw": _hertz(setup.rbw), "detector": setup.detector})
            return
        header = (
            f"Type;FSW-85;\nMode;ANALYZER;\nRBW;{setup.rbw:.0f};Hz\nVBW;{3 * setup.rbw:.0f};Hz\n"
            f"x-Unit;Hz;\ny-Unit;{unit};\nTrace;1;\n"
            f"Trace Mode;{'MAX HOLD' if setup.detector == 'peak' else 'CLR/WRITE'};\n"
            f"Detector;{_DETECTORS[setup.detector]};\nValues;{setup.points};\n"
        )
        self._write(name, header, trace.frequencies, levels, ";")
        self._enter(trace, {"file": name})

    def note(self, trace, located=True):
        """Type a trace's highest level: with its frequency alone at zero span, else with its band."""
        setup, top = trace.setup, trace.levels.argmax()
        entry = {"rbw": _hertz(setup.rbw), "detector": setup.detector}
        if setup.points > 1:
            self.typed.append(setup)
            entry["band"] = [_hertz(setup.low), _hertz(setup.high)]
        if located:  # on the band's edge, that may be under the next band's limit
            entry["frequency"] = _hertz(found := trace.frequencies[top])
            entry |= self._noise_note(trace, found - 1, found + 1)
        if setup.points == 1:
            levels, unit = self._on_screen(trace)
            self._enter(trace, entry | {"level": f"{levels[top]:.2f} {unit}"})
        else:  # the cable's loss differs over a band, so the highest level is sought after correction
            self._enter(trace, entry | {"level": f"{trace.levels[top]:.2f} dBm"}, corrected=True)

    def declare(self):
        path = self.folder / "declaration.json"
        path.write_text(json.dumps(self.with_results or self.device.paper | self._lists, indent=1), "utf-8")
        return path

    def _on_screen(self, trace):
        """Leakage comes through a horn at 3 m, and a device without a connector is measured as EIRP."""
        if trace.setup.section == LEAKAGE:
            return trace.shown + _FIELD_OVER_LEAKAGE - np.interp(trace.frequencies, *_HORN), "dBuV"
        return trace.shown + self.device.gain * self.device.polarised, "dBm"

    def _enter(self, trace, entry, corrected=False):
        setup = trace.setup
        entry |= self._labels(setup)
        if setup.section in TRANSMITTING and setup.detector != "peak":
            entry["duty"] = f"{100 * (1 if corrected else trace.duty):g} %"
        entry |= self._noise_note(trace, setup.low, setup.high)
        if not corrected:
            entry |= self._corrections(trace)
        elif setup.section == LEAKAGE:
            entry["plane"] = "eirp"
        if "outdoor" in self.device.category:
            entry["gain"] = f"{self.device.gain} dBi"
        self._lists[setup.section].append(entry)
        self.declared.append(setup)

    def _labels(self, setup):
        labels = {}
        if setup.channel and len(self.device.channels) > 1:
            labels[self._channel_key] = _hertz(setup.channel)
        if setup.port:
            labels["polarisation" if self.device.polarised else "port"] = setup.port
        return labels

    def _corrections(self, trace):
        chain = [{"loss": "cable.csv"}, *[{"gain": f"{PREAMPLIFIER} dB"}] * trace.amplified]
        if trace.setup.section == LEAKAGE:
            return {"correction": [*chain, "horn.csv"], "distance": "3 m"}
        if self.device.polarised:
            return {"correction": chain, "plane": "eirp", "gain": f"{self.device.gain} dBi"}
        return {"correction": chain}

    def _noise_note(self, trace, low, high):
        """`noise_floor`, if the noise could carry a level over a limit in this range that the detector can fail."""
        setup = trace.setup
        for limit in binding(self.device.limits_of(setup.section), low, high):
            scaling = decibels(limit.bandwidth / setup.rbw)
            noise = trace.noise + (min(2 * scaling, 0) if limit.peak else scaling) + decibels(len(self.device.ports))
            if limit.peak == (setup.detector == "peak") and noise > limit.level - CLEAR_OF_NOISE[limit.peak]:
                return {"noise_floor": True}
        return {}

    def _write(self, name, header, frequencies, levels, separator=","):
        cells = [None] * (2 * len(levels))
        cells[::2], cells[1::2] = frequencies.astype(np.int64).tolist(), levels.tolist()
        (self.folder / name).write_text(header + f"%d{separator}%.2f\n" * len(levels) % tuple(cells), "utf-8")


def _hertz(frequency):
    return f"{frequency:.0f} Hz"
