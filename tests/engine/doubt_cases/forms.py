"""The decorators that register a case, and what the cases share."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from tests.support import reading, template


@dataclass(frozen=True)
class Case:
    code: str
    rule: str
    pointers: set[str]
    blocks: bool
    twin_status: str
    options: dict
    declarations: Callable[..., tuple[dict, dict]]


CASES = []


def _case(blocks, code, rule, pointer, twin="pass", **options):
    def register(declarations):
        pointers = {pointer} if isinstance(pointer, str) else pointer
        CASES.append(Case(code, rule, pointers, blocks, twin, options, declarations))
        return declarations

    return register


blocks = partial(_case, True)
warns = partial(_case, False)

FIRST = "/unwanted_emissions/0"
SPECTRUM = "/channels/0/spectrum"
MEAN_IN_BAND = reading("7.25 GHz", "10.25 GHz", "-44.6 dBm/MHz")
PEAK_IN_BAND = reading("7.25 GHz", "10.25 GHz", "-5 dBm/50MHz", detector="peak")


def _study(criterion, **interferer):
    """6 m of free space take 56.2 dB, which leaves -116.2 dBm/MHz."""
    sender = {"frequency": "2560 MHz", "power": "-60 dBm/MHz", "antenna": {"gain": "0 dBi"}, **interferer}
    victim = {"antenna": {"gain": "0 dBi"}, "bandwidth": "1 MHz", "noise_figure": "5 dB", "criterion": criterion}
    return template("coexistence", interferer=sender, path={"distance": "6 m"}, victim=victim)
