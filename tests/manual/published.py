"""The figures that the sources publish, beside those that a declaration gives. Tests and validation.md use them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import compliance
from compliance.physics import building_entry_loss, gaseous_absorption
from compliance.physics.propagation import BuildingClass


class Row(NamedTuple):
    label: str
    published: Sequence[float]
    ours: Sequence[float]


class Comparison(NamedTuple):
    title: str
    unit: str
    columns: Sequence[str]  # the label's, then one for each figure
    rows: Sequence[Row]

    @property
    def pairs(self) -> list[tuple[float, float]]:
        return [pair for row in self.rows for pair in zip(row.published, row.ours, strict=True)]


def _study(preset: str, interferer: dict[str, Any], path: dict[str, Any], **more: Any) -> compliance.Result:
    declaration = {"format": 1, "kind": "coexistence", "name": preset, "victim": {"preset": preset}}
    return compliance.check(declaration | {"interferer": interferer, "path": path} | more).declarations[0].results[0]


def _separations(
    preset: str,
    frequency: str,
    absorption: str,
    sweep: dict[str, Sequence[float]],
    turn: str = "both",
    offset: float = 0,
) -> list[list[float]]:
    """A row for each beamwidth and angle of an IEEE 802.11ad interferer, and a column for each power."""
    units = {"power": "dBm", "beamwidth": "deg", "off_axis": "deg"}
    lists = {key: [f"{value} {units[key]}" for value in values] for key, values in sweep.items()}
    antenna = {"model": "ieee-802.15.3c"}
    interferer = {"frequency": frequency, "bandwidth": "2160 MHz", "antenna": antenna, "mask_offset": f"{offset} dB"}
    result = _study(preset, interferer, {"absorption": absorption}, sweep={**lists, "turn": turn})
    return [[cell for cell in row if isinstance(cell, float)] for row in result.tables[1].rows]


FPU_ANGLES = (0, 1, 2, 3, 4, 5, 6, 10)
_FPU = {
    10.5: """2822.6 2231.2 1701.7 1244.8 869.1  2673.8 2096.4 1583.7 1145.8 790.6  2247.0 1715.7 1256.6 878.5 585.0
        1610.6 1168.4 808.3 532.7 335.6  907.2 606.5 387.0 237.3 141.0  52.1 29.7 16.8 9.5 5.3
        45.5 25.9 14.7 8.3 4.7  20.7 11.7 6.6 3.7 2.1""",
    18.5: """2243.1 1712.2 1253.7 876.2 583.2  2116.1 1600.9 1160.2 801.9 528.0  1755.9 1290.6 905.6 605.5 386.3
        1231.4 858.4 569.9 361.4 220.4  676.1 436.4 270.1 161.7 94.5  37.0 21.0 11.9 6.7 3.8
        35.1 20.1 11.4 6.4 3.6  27.5 15.6 8.8 4.9 2.8""",
    33.5: """1705.2 1247.7 871.4 579.7 368.2  1596.4 1156.5 799.0 525.8 330.8  1292.9 907.6 606.9 387.3 237.4
        868.3 577.3 366.5 223.8 132.6  449.4 278.8 167.2 97.9 56.4  22.4 12.7 7.1 4.0 2.3
        22.1 12.5 7.0 4.0 2.2  20.4 11.6 6.5 3.7 2.1""",
    61: """1254.8 877.1 583.9 371.1 226.8  1163.8 804.8 530.1 333.8 202.5  915.5 612.8 391.5 240.2 142.9
        584.9 371.9 227.3 134.8 78.3  284.5 170.8 100.1 57.7 32.9  13.1 7.3 4.1 2.3 1.3
        13.0 7.3 4.1 2.3 1.3  12.7 7.1 4.0 2.3 1.3""",
}


def _rows(labels: Sequence[str], published: Sequence[Sequence[float]], ours: Sequence[Sequence[float]]) -> list[Row]:
    return [Row(*row) for row in zip(labels, published, ours, strict=True)]


def fpu() -> tuple[Comparison, Comparison]:
    """The cells with the victim's main lobe, and those with its side lobes."""
    powers = (30, 25, 20, 15, 10)
    figures = [float(word) for block in _FPU.values() for word in block.split()]
    sweep: dict[str, Sequence[float]] = {"power": powers, "beamwidth": list(_FPU), "off_axis": FPU_ANGLES}
    ours = _separations("fpu", "55.27 GHz", "5 dB/km", sweep, offset=-30)
    cells = [(width, angle) for width in _FPU for angle in FPU_ANGLES]
    rows = _rows([f"{w}°, {a}°" for w, a in cells], [figures[i : i + 5] for i in range(0, 160, 5)], ours)
    columns = ["Beamwidth, angle", *(f"{power} dBm" for power in powers)]
    main, side = (
        [row for row, (_, a) in zip(rows, cells, strict=True) if (a <= 4) == inside] for inside in (True, False)
    )
    title = "60 GHz report, table 3-2.2: separation from an FPU, "
    return Comparison(title + "main lobe", "m", columns, main), Comparison(title + "side lobes", "m", columns, side)


_WIDTHS = (15, 30, 60)
_TWO_POWERS: dict[str, Sequence[float]] = {"power": (10, 25), "beamwidth": _WIDTHS}


def entrance_link() -> Comparison:
    sweep: dict[str, Sequence[float]] = {"power": (10, 25), "beamwidth": [30], "off_axis": (0, 10)}
    facing, turned = _separations("entrance-link", "58.32 GHz", "13 dB/km", sweep, turn="victim")
    labels = ["10 dBm, facing", "25 dBm, facing", "25 dBm, victim turned 10°"]
    rows = _rows(labels, [[1369], [2204], [606]], [facing[:1], facing[1:], turned[1:]])
    return Comparison("60 GHz report, 3-3-2: separation from an entrance link", "m", ["Case", "Separation"], rows)


def entrance_link_turned() -> Comparison:
    sweep: dict[str, Sequence[float]] = {"power": [25], "beamwidth": [30], "off_axis": [40]}
    ours = _separations("entrance-link", "58.32 GHz", "13 dB/km", sweep, turn="interferer")
    title = "60 GHz report, 3-3-2: the same, with the interferer turned away"
    return Comparison(title, "m", ["Case", "Separation"], _rows(["25 dBm, 40°"], [[776]], ours))


def absorption() -> Comparison:
    typed = {55.27: 5, 58.32: 13, 60.48: 15}
    rows = [Row(f"{ghz} GHz", [figure], [gaseous_absorption(ghz * 1e9)]) for ghz, figure in typed.items()]
    return Comparison("60 GHz report: absorption, beside ITU-R P.676", "dB/km", ["Frequency", "Absorption"], rows)


def level_crossing() -> Comparison:
    ours = _separations("level-crossing-radar", "60.5 GHz", "15 dB/km", _TWO_POWERS)
    rows = _rows([f"{width}°" for width in _WIDTHS], [(32.3, 148.5), (16.8, 83.8), (8.8, 46.3)], ours)
    title = "60 GHz report, table 3-4.7: separation from a level-crossing radar"
    return Comparison(title, "m", ["Beamwidth", "10 dBm", "25 dBm"], rows)


def balcony() -> Comparison:
    published = [(0, 0, 0)] * 3 + [(14, 8, 3), (17, 0, 0), (0, 0, 0), (16, 13, 10), (27, 15, 0), (32, 0, 0)]
    published += [(18, 16, 13), (32, 25, 18), (50, 21, 0)]
    labels, ours = [], []
    for power in (10, 20, 25, 30):
        for width in _WIDTHS:
            sweep: dict[str, Sequence[float]] = {"power": [power], "beamwidth": [width], "off_axis": range(91)}
            by_angle = _separations("video-balcony", "60.48 GHz", "0 dB/km", sweep, turn="interferer")
            labels.append(f"{power} dBm, {width}°")
            ours.append([next(a for a, (needed,) in enumerate(by_angle) if needed <= metres) for metres in (2, 4, 6)])
    title = "60 GHz report, table 3-5.17: the least whole angle that spares a video link"
    return Comparison(title, "°", ["Power, beamwidth", "2 m", "4 m", "6 m"], _rows(labels, published, ours))


def video_relay() -> Comparison:
    published = [(524.4, 1096.9), (354.6, 849.0), (228.3, 635.4), (1010.9, 1707.4), (771.2, 1418.4), (567.5, 1155.7)]
    ours = [row for g in (23, 36) for row in _separations(f"video-{g}dbi", "60.48 GHz", "15 dB/km", _TWO_POWERS)]
    labels = [f"{gain} dBi, {width}°" for gain in (23, 36) for width in _WIDTHS]
    title = "60 GHz report, table 3-5.19: separation from a video relay"
    return Comparison(title, "m", ["Victim's gain, beamwidth", "10 dBm", "25 dBm"], _rows(labels, published, ours))


def earth_exploration() -> Comparison:
    crowd = {"frequency": "60 GHz", "power": "24 dBm", "bandwidth": "2160 MHz", "count": 56_250_000}
    result = _study(
        "earth-exploration", crowd | {"antenna": {"gain": "0 dBi"}}, {"distance": "833 km", "losses": ["160 dB"]}
    )
    row = Row("56,250,000 devices", [65.219], [-result.details["required_improvement"].value])
    return Comparison(
        "60 GHz report, 参考資料3: margin of an Earth-exploration sounder", "dB", ["Case", "Margin"], [row]
    )


def satellite() -> Comparison:
    cases = [
        ("n-star", 2505, 0, 43.2),
        ("xgp-base", 2545, 0, 11.4),
        ("xgp-base", 2545, 15, 2.0),
        ("xgp-repeater", 2545, 0, 3.6),
        ("xgp-terminal", 2545, 0, 3.6),
        ("wimax-base", 2595, 0, 11.1),
        ("wimax-base", 2595, 15, 2.0),
        ("wimax-indoor-base", 2595, 0, 4.4),
        ("wimax-repeater", 2595, 0, 3.5),
        ("wimax-terminal", 2595, 0, 3.5),
    ]
    rows = []
    for preset, megahertz, box, published in cases:
        booster = {"frequency": f"{megahertz} MHz", "power": "-64.4 dBm/MHz", "antenna": {"gain": "0 dBi"}}
        separation = _study(preset, booster, {"losses": [f"{box} dB"]}).details["separation"]
        rows.append(Row(preset + ", booster in a box" * bool(box), [published], [separation.value]))
    return Comparison("Satellite report: separation from a booster at the limit", "m", ["Victim", "Separation"], rows)


def slant_paths() -> tuple[Comparison, Comparison]:
    """The margin under a booster 10 m high, and where the booster must be for a margin of zero."""
    cities = [
        ("Sapporo", 39.4, -10.2, (28.9, 33.4)),
        ("Tokyo", 47.8, -11.5, (33.5, 29.0)),
        ("Fukuoka", 50.9, -11.9, (35.0, 27.2)),
    ]
    booster = {"frequency": "2505 MHz", "power": "-49.1 dBm/33.7561MHz", "antenna": {"gain": "0 dBi"}}
    margins, places = [], []
    for city, degrees, margin, place in cities:
        found = _study("n-star", booster, {"elevation": f"{degrees} deg", "interferer_height": "10 m"}).details
        label = f"{city}, {degrees}°"
        margins.append(Row(label, [margin], [-found["required_improvement"].value]))
        places.append(Row(label, place, [found[key].value for key in ("required_height", "horizontal_separation")]))
    title = "Satellite report: a booster in line with N-STAR, "
    return (
        Comparison(title + "10 m high", "dB", ["Elevation", "Margin"], margins),
        Comparison(title + "at zero margin", "m", ["Elevation", "Height", "Horizontal distance"], places),
    )


def measured_booster() -> Comparison:
    booster = {"frequency": "2505 MHz", "field_strength": {"level": "33.9 dBuV/m/33.7561MHz", "distance": "3 m"}}
    row = Row("33.9 dBµV/m at 3 m", [10.5], [_study("n-star", booster, {}).details["separation"].value])
    return Comparison("Satellite report: N-STAR and the worst booster measured", "m", ["Field", "Separation"], [row])


def entry_loss() -> Comparison:
    published: dict[tuple[float, BuildingClass], Sequence[float]] = {
        (4.7, "traditional"): (4.2, 6.0, 8.8, 16.2),
        (4.7, "thermally-efficient"): (13.3, 16.6, 21.0, 31.4),
        (27.5, "traditional"): (4.8, 6.9, 10.6, 20.1),
        (27.5, "thermally-efficient"): (15.0, 19.4, 26.2, 41.5),
    }
    rows = [
        Row(f"{ghz} GHz, {building}", figures, building_entry_loss(ghz * 1e9, [0.05, 0.1, 0.2, 0.5], building).tolist())
        for (ghz, building), figures in published.items()
    ]
    return Comparison("Local 5G note: building entry loss", "dB", ["Building", "5 %", "10 %", "20 %", "50 %"], rows)


def device_exposure() -> Comparison:
    rows = []
    for label, dbm, dbi, aperture, metres, published in [
        ("Access point at 1 m", 24, 16, 16, 1, 0.0796),
        ("PC at 30 cm", 24, 16, 16, 0.3, 0.884),
        ("Phone at 7 mm", 17, 15, 12, 0.007, 77),
    ]:
        device = {
            "format": 1,
            "kind": "transmitter",
            "category": "60ghz-data",
            "name": label,
            "channels": [{"frequency": "60 GHz"}],
            "power": {"rated": f"{dbm} dBm"},
            "antennas": [{"gain": f"{dbi} dBi", "aperture": f"{aperture} mm"}],
            "exposure": {"distance": f"{metres} m"},
        }
        results = compliance.check(device, edition="report").declarations[0].results
        rows.append(Row(label, [published], [r.value.value for r in results if r.rule == "60ghz.exposure" and r.value]))
    return Comparison("60 GHz report, table 5-2.2: power density", "mW/cm²", ["Case", "Density"], rows)


def comparisons() -> list[Comparison]:
    return [
        *fpu(),
        entrance_link(),
        entrance_link_turned(),
        absorption(),
        level_crossing(),
        balcony(),
        video_relay(),
        earth_exploration(),
        device_exposure(),
        satellite(),
        *slant_paths(),
        measured_booster(),
        entry_loss(),
    ]
