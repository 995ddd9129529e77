"""Careful work with one slip in it, which the declaration does not mention.

A slip takes a setup and gives the trace that is recorded for it. It leaves a mark where the files contradict each other
or the typed power by more than honest work can; the bench works that out from the true spectrum.
"""

from dataclasses import replace
from random import Random
from typing import NamedTuple

import numpy as np

from tests.bench import analyser
from tests.bench.devices import bluetooth, device
from tests.bench.limits import IN_BAND, MHZ, TRANSMITTING, UNWANTED, bands, binding
from tests.bench.planned import by_plan
from tests.bench.procedures import careful
from tests.bench.scoring import IN_HAND, READS_LOW, Outcome, examine
from tests.bench.spectrum import decibels, scaled
from tests.bench.truth import margins

# In dB, each with 1 dB for scatter: how far a mean may lie under its peak, and a carrier under its power.
_CREST, _CARRIER = 16, 11


def with_carrier(lab):
    """Careful work, and on each channel a peak sweep across the band, unless a limit there has asked for one."""
    made = lab.device
    (by_plan if made.category == "2.4ghz-data" else careful)(lab)
    if UNWANTED not in made.sections or IN_BAND in made.sections:
        return
    ranges = bands(made.limits_of(UNWANTED))
    low = max(low for low, _ in ranges if low < made.channels[0])
    high = min(high for _, high in ranges if high > made.channels[-1])
    floor = min(limit.level for limit in made.limits_of(UNWANTED)) - 30
    for channel in made.channels:
        for port in made.ports:
            lab.save(lab.measure(analyser.Setup(UNWANTED, low, high, MHZ, "peak", 1001, channel, port, floor)))


class Slip:
    """One laboratory's slip. `marked` says whether what it recorded can show that."""

    def __init__(self, made, seed):
        random = Random(f"slip {seed}")
        self.device, self.marked = made, False
        self._pad = random.choice([10, 20, 30])  # dB
        self._mistuning = random.choice([-1, 1]) * random.uniform(0.7, 3)  # in RBWs
        self._noise = np.random.default_rng(seed)

    def transmitter_off(self, setup):
        self.marked = True
        return self._silent(setup)

    def wrong_channel(self, setup):
        """The device stays on its first channel."""
        self.marked = True
        return self._true(setup._replace(channel=self.device.channels[0]))._replace(setup=setup)

    def attenuator_forgotten(self, setup):
        trace = self._attenuated(setup)
        if setup.low < setup.channel < setup.high:
            mean = self._true(setup._replace(low=setup.channel, high=setup.channel, detector="rms", points=1))
            self.marked |= mean.levels.max() - trace.levels.max() > _CARRIER
        return trace

    def transmitter_off_after_the_search(self, setup):
        return self._after_the_search(setup, self._silent)

    def attenuator_forgotten_after_the_search(self, setup):
        return self._after_the_search(setup, self._attenuated)

    def zero_span_beside_the_line(self, setup):
        return self._after_the_search(setup, self._mistuned)

    def _after_the_search(self, setup, slipped):
        true = self._true(setup)
        if not (setup.follows_up and setup.detector == "rms"):
            return true
        trace, peak = slipped(setup), self._true(setup._replace(detector="peak"))
        limits = binding(self.device.limits_of(setup.section), setup.low - 1, setup.high + 1)
        if any(true.levels.max() > each.level - decibels(len(self.device.ports)) for each in limits if not each.peak):
            self.marked |= peak.levels.max() - trace.levels.max() > _CREST
        return trace

    def _true(self, setup):
        return analyser.measure(self.device, setup, self._noise)

    def _silent(self, setup):
        return analyser.measure(replace(self.device, emissions=[]), setup, self._noise)

    def _attenuated(self, setup):
        """The analyser's own noise stays where it is."""
        share = 10 ** (-self._pad / 10)
        weaker = [each._replace(lobes=scaled(each.lobes, share)) for each in self.device.emissions]
        return analyser.measure(replace(self.device, emissions=weaker), setup, self._noise)

    def _mistuned(self, setup):
        """The frequency that is noted is the one that was tuned to."""
        beside = round(setup.low + self._mistuning * setup.rbw)
        return self._true(setup._replace(low=beside, high=beside) if setup.points == 1 else setup)


SLIPS = [name for name in vars(Slip) if not name.startswith("_")]


class Slipped(NamedTuple):
    outcome: Outcome
    marked: bool

    @property
    def is_missed(self):
        return self.marked and self.outcome.is_clean


def transmitter(seed):
    return device(seed) if seed % 3 else bluetooth(seed)


def can_hide(name, made):
    """Whether the device is over a limit while transmitting, and for no other reason could fail."""
    sections = {limit.rule: limit.section for limit in made.limits}
    found = [(sections[rule] in TRANSMITTING, margin) for rule, margin in margins(made).items()]
    return (
        any(transmits and margin.inside < -READS_LOW for transmits, margin in found)
        and all(transmits or margin.to_the_edge >= IN_HAND / 3 for transmits, margin in found)
        and (name != "wrong_channel" or len(made.channels) > 1)
    )


def examine_slip(name, made, folder, seed):
    slip = Slip(made, seed)

    def procedure(lab):
        honest = lab.measure
        lab.measure = lambda setup: (getattr(slip, name) if setup.section in TRANSMITTING else honest)(setup)
        with_carrier(lab)

    return Slipped(examine(made, procedure, folder, seed), bool(slip.marked))
