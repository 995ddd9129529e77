"""Two ways to measure a device. Each knows the limits and sees the device only through the analyser."""

from itertools import pairwise, product
from math import ceil

import numpy as np

from tests.bench.analyser import BAND_ENDS, QUIETEST, Setup
from tests.bench.limits import IN_BAND, KHZ, LEAKAGE, MHZ, bands, binding
from tests.bench.spectrum import decibels

_QUIET = 20  # dB from the mean noise up to the limit
_CLOSE = 3  # dB under a port's share of the limit, from where a level is measured again
_DENSE_SPAN = 1500 * MHZ  # up to this, an RMS sweep may stand in for the peak search


def careful(lab):
    """As "How to measure" in docs/reference/measuring.md has it."""
    device = lab.device
    searches, gated = lab.random.random() < 0.7, lab.random.random() < 0.5
    points = lab.random.choice([401, 691, 1001])
    for section, channel, port in _uses(device):
        limits = device.limits_of(section)
        for limit in (each for each in limits if not each.peak):
            share = limit.level - decibels(len(device.ports))
            rbw = min(limit.bandwidth, MHZ)
            floor = share - _QUIET - decibels(limit.bandwidth / rbw)
            # Averaging over the gaps between bursts costs range, which the lowest limits do not leave.
            gate = gated or floor + decibels(device.duty_of(section)) < QUIETEST
            setup = Setup(section, limit.low, limit.high, rbw, "peak", points, channel, port, floor, gate)
            has_peak_limit = any(each.peak for each in limits) and section != IN_BAND
            if section == LEAKAGE:
                lab.save(lab.measure(_stepped(setup, "rms", rbw / 2)))
            elif searches or has_peak_limit or (limit.high - limit.low) / rbw > _DENSE_SPAN / MHZ:
                _search(lab, setup, share - _CLOSE)
            else:
                _sweep_densely(lab, setup, share - _CLOSE)
        for limit in (each for each in limits if each.peak and section == IN_BAND):
            floor = limit.level - 2 * _QUIET
            lab.save(lab.measure(Setup(section, *limit[2:4], limit.bandwidth, "peak", points, channel, port, floor)))


def _search(lab, setup, line):
    """A peak search, and then the mean of whatever it shows over the line."""
    lab.save(search := lab.measure(setup))
    for first, last in _runs(search.levels > line):
        low, high = search.frequencies[[first, last]] + np.array([-0.5, 0.5]) * setup.step
        span = setup._replace(low=max(np.floor(low), setup.low), high=min(np.ceil(high), setup.high), follows_up=True)
        if last - first < 3:
            zoom = lab.measure(_stepped(span, "peak", setup.rbw / 4))
            found = _runs(zoom.levels > line)
            if all((stop - start) * zoom.setup.step < 4 * setup.rbw for start, stop in found):
                for start, stop in found:
                    _zero_span(lab, span, zoom.frequencies[start + zoom.levels[start : stop + 1].argmax()])
                continue
        _sweep_densely(lab, span, line)


def _sweep_densely(lab, setup, line):
    """An RMS sweep reads a line up to 0.9 dB low, so its highest points are measured again at zero span."""
    lab.save(trace := lab.measure(_stepped(setup, "rms", setup.rbw / 2)))
    levels = trace.levels.copy()
    for _ in range(3):
        if levels.max() > line:
            frequency = trace.frequencies[levels.argmax()]
            _zero_span(lab, setup, frequency)
            levels[abs(trace.frequencies - frequency) < 2 * setup.rbw] = -np.inf


def _zero_span(lab, setup, near):
    """Tune to the top of an emission, staying within the setup's range, and note its mean."""
    low, high = max(near - setup.rbw / 2, setup.low + KHZ), min(near + setup.rbw / 2, setup.high - KHZ)
    tuning = lab.measure(setup._replace(low=low, high=high, detector="sample", points=21))
    top = tuning.frequencies[tuning.levels.argmax()]
    lab.note(lab.measure(setup._replace(low=top, high=top, detector="rms", points=1)))


def hurried(lab):
    """One habit for the whole device: settings that save time, on ranges that need not end at a limit's edge."""
    device, random = lab.device, lab.random
    cut = random.choice([_whole, _at_the_analysers_bands, bands])
    detector = random.choice(["peak", "peak", "peak", "rms", "rms", "sample", "average"])
    rbw = random.choice([0.3, 1, 1, 1, 3, 10]) * MHZ
    points = random.choice([401, 1001])
    typed, located, follows_up = random.random() < 0.25, random.random() < 0.5, random.random() < 0.6
    cut = bands if typed else cut  # a test report has a line for each band
    quiet, gated = random.choice([None, 10, 20, 30]), detector == "average" or random.random() < 0.5
    for section, channel, port in _uses(device):
        limits = device.limits_of(section)
        for low, high in cut(limits):
            if not (own := binding(limits, low, high)):
                continue
            line = min(limit.level for limit in own) - decibels(len(device.ports))
            floor = quiet and line - quiet + decibels(rbw / MHZ)
            setup = Setup(section, low, high, rbw, "peak", points, channel, port, floor, gated)
            setups = [setup]
            if detector != "peak":
                dense = _stepped(setup, detector, rbw)
                if dense.points <= 4001:
                    setups = [dense, setup] if any(limit.peak for limit in own) else [dense]
                elif not typed:  # a typed level would not say that its sweep had holes
                    setups.append(setup._replace(detector=detector))
            for trace in map(lab.measure, setups):
                if typed:
                    lab.note(trace, located)
                else:
                    lab.save(trace)
                    if follows_up and trace.setup.detector == "peak":
                        _follow_up(lab, trace, [limit for limit in own if not limit.peak])


def _follow_up(lab, search, limits):
    """One reading at zero span for each of the first few stretches over a limit, where its peak is highest."""
    setup = search.setup
    for limit in limits:
        inside = (search.frequencies >= limit.low) & (search.frequencies <= limit.high)
        for first, last in _runs(inside & (search.levels > limit.level - decibels(len(lab.device.ports))))[:3]:
            top = search.frequencies[first + search.levels[first : last + 1].argmax()]
            reach = setup.step / 2 + setup.rbw
            low, high = max(top - reach, setup.low), min(top + reach, setup.high)
            span = setup._replace(low=low, high=high, rbw=min(limit.bandwidth, MHZ))
            zoom = lab.measure(_stepped(span, "peak", span.rbw))
            _zero_span(lab, span, found := zoom.frequencies[zoom.levels.argmax()])
            stretch = search.frequencies[[first, last]] + np.array([-0.5, 0.5]) * max(setup.step, setup.rbw)
            lab.unresolved.append((setup._replace(low=stretch[0], high=stretch[1]), found))


def _whole(limits):
    ranges = bands(limits)
    return [(ranges[0][0], ranges[-1][1])]


def _at_the_analysers_bands(limits):
    ((low, high),) = _whole(limits)
    return list(pairwise([low, *(end for end in BAND_ENDS if low < end < high), high]))


def _uses(device):
    for section in device.sections:
        yield from product([section], device.channels_of(section), device.ports)


def _stepped(setup, detector, step):
    return setup._replace(detector=detector, points=ceil((setup.high - setup.low) / step) + 1)


def _runs(flags):
    """The first and last index of each run of true flags."""
    return (np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2) - [0, 1]).tolist()
