"""The drawing in docs/reference/bounds.md. Its bounds and verdicts come from the checker, so it stays true."""

from collections.abc import Iterator

import compliance
from compliance.evidence.bounds.measurements import Mask, Reading, Segment
from compliance.quantities import Interval

LIMIT = -30  # dBm in 1 MHz, for 60 GHz equipment below 55.62 GHz
READINGS = [("rms", 1e6, -33), ("rms", 1e5, -43), ("rms", 1e5, -36), ("peak", 1e6, -25), ("rms", 3e6, -23)]
RBWS = {1e5: "100 kHz", 1e6: "1 MHz", 3e6: "3 MHz"}
DETECTORS = {"rms": "RMS", "peak": "Peak"}
COLOURS = {"pass": "#1a7f37", "incomplete": "#9a6700", "fail": "#cf222e"}
INK = "#1f2328"
LOWEST, HIGHEST = -50, -20
TOP, ROW = 40, 44
BOTTOM = TOP + ROW * len(READINGS)


def _bounds(detector: str, rbw: float, level: float) -> tuple[float | None, float]:
    segment = Segment(Interval(30e6, 55.62e9), 30e6, 55.62e9, LIMIT, 1e6)
    lower, upper = Reading(0, detector, rbw, *segment.required, level=level).offsets(Mask((segment,)), segment)
    return None if lower is None else level + lower, level + upper


def _verdict(detector: str, rbw: float, level: float) -> str:
    entries = [
        {"band": ["30 MHz", "55.62 GHz"], "level": f"{level} dBm", "rbw": RBWS[rbw], "detector": detector},
        {"band": ["55.62 GHz", "57 GHz"], "level": "-50 dBm/MHz"},
        {"band": ["66 GHz", "126 GHz"], "level": "-50 dBm/MHz"},
    ]
    declaration = {"format": 1, "kind": "transmitter", "category": "60ghz-data", "name": "Example"}
    report = compliance.check(declaration | {"channels": ["60.48 GHz"], "unwanted_emissions": entries})
    results = report.declarations[0].results
    segments = (each for each in results if each.rule == "60ghz.unwanted-emissions")
    return next(each.status for each in segments if each.subject == "up to 55.62 GHz")


def _x(level: float) -> int:
    return round(270 + 13 * (level - LOWEST))


def _figure(level: float) -> str:
    return f"{round(level, 1):g}".replace("-", "−")


def _text(x: int, y: int, words: str, anchor: str = "start", colour: str = INK) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{words}</text>'


def _axis() -> Iterator[str]:
    for level in range(LOWEST, HIGHEST + 1, 10):
        yield f'<path d="M{_x(level)} {TOP}V{BOTTOM}" stroke="#d8dee4"/>'
        yield _text(_x(level), BOTTOM + 18, _figure(level), "middle")
    yield _text(_x((LOWEST + HIGHEST) / 2), BOTTOM + 40, "Mean power in 1 MHz (dBm)", "middle")
    yield f'<path d="M{_x(LIMIT)} {TOP - 6}V{BOTTOM}" stroke="{INK}" stroke-width="2"/>'
    yield _text(16, TOP - 14, "Detector, RBW and level read")
    yield _text(_x(LIMIT), TOP - 14, "Limit", "middle")
    yield _text(_x(HIGHEST) + 24, TOP - 14, "Verdict")


def _row(index: int, detector: str, rbw: float, level: float) -> Iterator[str]:
    y = TOP + ROW * index + 28
    (lower, upper), verdict = _bounds(detector, rbw, level), _verdict(detector, rbw, level)
    left, colour = _x(LOWEST if lower is None else lower), COLOURS[verdict]
    yield _text(16, y + 5, "ABCDE"[index])
    yield _text(40, y + 5, f"{DETECTORS[detector]}, {RBWS[rbw]}: {_figure(level)} dBm")
    yield f'<path d="M{left} {y}H{_x(upper)}" stroke="{colour}" stroke-width="10" stroke-linecap="round"/>'
    yield _text(_x(upper), y - 11, _figure(upper), "middle", colour)
    if lower is None:
        yield f'<path d="M{left - 14} {y}l16 -10v20z" fill="{colour}"/>'
        yield _text(left + 8, y - 11, "no lower bound", colour=colour)
    elif lower < upper:
        yield _text(left, y - 11, _figure(lower), "middle", colour)
    yield _text(_x(HIGHEST) + 24, y + 5, verdict, colour=colour)


def drawing() -> str:
    size = f'width="780" height="{BOTTOM + 54}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="14">',
        f'<rect {size} fill="#fff"/>',
        *_axis(),
        *(line for index, reading in enumerate(READINGS) for line in _row(index, *reading)),
        "</svg>",
    ]
    return "\n".join(lines) + "\n"
