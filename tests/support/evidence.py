"""Readings that leave one segment of the 60 GHz mask to the test."""

from tests.support import changed, reading
from tests.support.docks import DOCK

SKIRT = ("55.62 GHz", "57 GHz")  # the limit is -26 dBm/MHz
QUIET = [reading("30 MHz", "55.62 GHz", "-90 dBm/MHz"), reading("66 GHz", "132 GHz", "-90 dBm/MHz")]


def dock_with(*entries, quiet=QUIET, **changes):
    return changed(DOCK, unwanted_emissions=[*entries, *quiet], **changes)


def skirt(level, **more):
    return reading(*SKIRT, level, **more)
