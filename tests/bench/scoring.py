"""The product's verdicts beside the truth."""

from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np

import compliance
from tests.bench.laboratory import Laboratory
from tests.bench.limits import MHZ, TRANSMITTING
from tests.bench.procedures import hurried
from tests.bench.spectrum import LINE, Lobe, decibels, filtered, swept_mean
from tests.bench.truth import Margin, margins

IN_HAND = 3.0  # dB

# What no reader of the files could know, in dB. A Gaussian filter reads a narrow emission up to 0.45 dB under the
# power in a rectangular window, and levels scatter by 0.1 dB.
READS_LOW = 0.6
# Against a mean limit it reads a wide one 0.27 dB high, and undeclared noise adds up to 0.46 dB. Against a peak limit
# that noise adds as a voltage.
READS_HIGH = {False: 0.9, True: 2.0}


class Verdict(NamedTuple):
    """Of one rule. `error` is how many dB the truth lies on the other side of the limit."""

    rule: str
    status: str
    truth: Margin
    tolerance: float
    unknowable: bool = False  # it is wrong, but nothing that was declared could show that

    @property
    def error(self):
        return {"pass": -self.truth.inside, "fail": self.truth.to_the_edge}.get(self.status, -inf)

    @property
    def is_false(self):
        return self.error > self.tolerance and not self.unknowable


class Outcome(NamedTuple):
    """Of one device, measured one way."""

    seed: int
    status: str
    doubts: list[str]
    verdicts: list[Verdict]

    @property
    def is_in_hand(self):
        return all(verdict.truth.to_the_edge >= IN_HAND for verdict in self.verdicts)

    @property
    def is_clean(self):
        return self.status == "pass" and not self.doubts


def examine(device, procedure, folder, seed):
    """Measure a device, leave its files and declaration in a folder, and check them."""
    lab = Laboratory(device, folder, seed)
    procedure(lab)
    (report,) = compliance.check(lab.declare()).declarations
    assert not report.errors, (seed, report.errors)
    verdicts = []
    for rule, truth in margins(device).items():
        limit = next(each for each in device.limits if each.rule == rule)
        status = max((r.status for r in report.results if r.rule == rule), key=["pass", "incomplete", "fail"].index)
        tolerance = READS_HIGH[limit.peak] if status == "fail" else READS_LOW
        if status == "pass" and procedure is hurried and not limit.peak:
            tolerance += max(scalloping(setup) for setup in lab.declared if setup.section == limit.section)
        verdict = Verdict(rule, status, truth, tolerance)
        verdicts.append(verdict._replace(unknowable=verdict.is_false and _is_unknowable(verdict, limit, lab)))
    doubts = sorted({doubt.code for result in report.results for doubt in result.doubts})
    return Outcome(seed, report.status, doubts, verdicts)


def _is_unknowable(verdict, limit, lab):
    """Two shortcuts leave no mark: one reading for two emissions, and a typed level that came from over an edge."""
    if verdict.status == "pass":
        seen = margins(_without_unresolved(lab.device, lab))
    else:
        typed = (setup.rbw for setup in lab.typed if setup.section == limit.section and setup.rbw > MHZ)
        seen = margins(lab.device, max(typed, default=None))
    return not verdict._replace(truth=seen[verdict.rule]).is_false


def _without_unresolved(device, lab):
    """The device less each spur that shares a stretch of a peak search with another one, which was read."""

    def is_hidden(emission):
        first, *others = emission.lobes
        return not others and any(
            (span.section in TRANSMITTING) == emission.transmitting
            and emission.channel in (None, span.channel)
            and span.low <= first.centre <= span.high
            and abs(first.centre - read) > span.rbw + first.sigma
            for span, read in lab.unresolved
        )

    return replace(device, emissions=[each for each in device.emissions if not is_hidden(each)])


def scalloping(setup):
    """How low a sweep reads a line halfway between two points, in dB. One with holes is owed nothing."""
    if setup.detector == "peak" or not 0 < setup.step <= setup.rbw:
        return 0.0
    line = [Lobe(0.0, LINE, 1.0)]
    if setup.detector == "sample":
        return -float(decibels(filtered(line, np.array([setup.step / 2]), setup.rbw))[0])
    return -float(decibels(swept_mean(line, np.array([0, setup.step]), setup.rbw))[0])
