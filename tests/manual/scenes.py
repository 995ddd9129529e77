"""Rewrite the scenes' tables in validation.md: "
"`python -m tests.manual.scenes`. Too slow to be part of `tests.manual.generate`."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import compliance
from compliance import resources
from compliance.reports.markdown import table
from tests.manual.published import Comparison, Row

PAGE = Path(__file__).parents[2] / "docs" / "validation.md"
POWERS = ("10 dBm", "20 dBm", "25 dBm", "30 dBm")
CHANNELS = ("same", "adjacent", "next")
WORST_POSITION, MEAN, BY_BEAM = range(3)  # a result's tables

# Tables 3-5.9 and 3-5.15, by case, channel and power.
ROOM = {
    "A": ((93.95, 81.53, 71.55, 59.47), (99.83, 98.76, 97.31, 94.65), (99.97, 99.79, 99.39, 98.52)),
    "B": ((89.63, 73.11, 61.66, 49.08), (99.72, 97.9, 95.26, 90.78), (99.94, 99.65, 99.02, 97.51)),
    "C": ((87.36, 68.88, 56.13, 42.95), (99.33, 96.91, 93.72, 88.65), (99.74, 99.21, 98.3, 96.42)),
    "D": ((86.86, 68.78, 56.69, 44.41), (98.97, 96.27, 93.15, 88.13), (99.48, 98.84, 97.79, 95.77)),
    "E": ((84.42, 57.9, 41.4, 23.73), (99.5, 96.82, 93.14, 86.15), (99.88, 99.4, 98.46, 96.26)),
}
_TRANSMITTERS = {
    "A": (5.4, 3.1, 2.5),
    "B": (5.4, 0.1, 2.5),
    "C": (10.7, 3.1, 2.5),
    "D": (10.7, 0.1, 2.5),
    "E": (2.4, 3.1, 1),
}
# The last column of table 3-4.5, by elevation and beamwidth, then by power.
CROSSROADS = (
    (99.97, 99.06, 98.37, 97.76),
    (100, 99.27, 98.38, 97.03),
    (100, 99.97, 98.95, 96.9),
    (99.97, 99.41, 98.65, 98.05),
    (100, 99.39, 98.67, 97.13),
    (100, 99.97, 98.98, 97.01),
    (100, 100, 100, 100),
    (100, 100, 100, 100),
    (100, 100, 100, 98.95),
)


def _template(name: str) -> Any:
    return json.loads((resources.TEMPLATES / f"{name}.json").read_bytes())


def _rows(scene: dict[str, Any], which: int) -> Sequence[Any]:
    return compliance.check(scene).declarations[0].results[0].tables[which].rows


def room(
    cases: str = "ABCDE", material: str | None = None, sum_: str = "fields", rate: int = WORST_POSITION
) -> Comparison:
    rows = []
    for case in cases:
        scene = _template("meeting-room") | {"sum": sum_}
        scene["room"]["material"] = material or scene["room"]["material"]
        scene["wanted"]["position"] = [f"{metres} m" for metres in _TRANSMITTERS[case]]
        if case == "E":
            scene["wanted"]["beamwidths"] = beamwidths = ["19 deg", "33 deg", "61 deg"]
            scene["receivers"] |= {"from": ["8.7 m", "0.1 m"], "beamwidths": beamwidths, "cnr": "2.5 dB"}
        found = zip(CHANNELS, ROOM[case], _rows(scene, rate), strict=True)
        rows += [Row(f"{case}, {channel}", published, ours[1:]) for channel, published, ours in found]
    return Comparison("Tables 3-5.9 and 3-5.15: the fitted room", "%", ["Case, channel", *POWERS], rows)


def crossroads(**changes: object) -> Comparison:
    found = zip(CROSSROADS, _rows(_template("crossroads") | changes, BY_BEAM), strict=True)
    rows = [Row(f"{ours[1]}, {ours[2]}", published, ours[3:]) for published, ours in found]
    return Comparison("Table 3-4.5: the fitted crossroads", "%", ["Elevation, beamwidth", *POWERS], rows)


def worst_cell(rows: Sequence[Row]) -> float:
    return max(abs(ours - theirs) for row in rows for theirs, ours in zip(row.published, row.ours, strict=True))


def side_by_side(comparison: Comparison) -> str:
    rows = [
        [row.label, *(f"{theirs:g} / {ours:.2f}" for theirs, ours in zip(row.published, row.ours, strict=True))]
        for row in comparison.rows
    ]
    return table([comparison.columns, *rows], {1, 2, 3, 4})


def blocks() -> Iterator[str]:
    rooms = {
        "Fitted": (fitted_room := room()),
        "Without the fitted walls: concrete by ITU-R P.2040": room(material="concrete"),
        "Concrete, with powers added and positions averaged": room(material="concrete", sum_="powers", rate=MEAN),
    }
    rows = [[name, *(f"{worst_cell(each.rows[n::3]):.2f}" for n in range(3))] for name, each in rooms.items()]
    yield "The worst cell's deviation in points, with the fit and without. Every room keeps the fitted positions."
    yield table([["Room", "Same channel", "Adjacent", "Next"], *rows], {1, 2, 3})
    roads = {
        "Fitted": (fitted_roads := crossroads()).rows,
        "Without the fitted ground: concrete": crossroads(ground={"material": "concrete"}).rows,
        "Without buildings": crossroads(blocks=[]).rows,
        "Answering 100 % everywhere": [Row("", published, [100] * 4) for published in CROSSROADS],
    }
    yield table(
        [["Crossroads", "Worst cell"], *([name, f"{worst_cell(each):.2f}"] for name, each in roads.items())], {1}
    )
    for each in (fitted_room, fitted_roads):
        yield f"### {each.title}\n\nPublished / ours, in %.\n\n{side_by_side(each)}"


if __name__ == "__main__":
    before, start, rest = PAGE.read_text("utf-8").partition("<!-- scenes: start -->")
    _, end, after = rest.partition("<!-- scenes: end -->")
    PAGE.write_text("\n\n".join([before + start, *blocks(), end + after]), "utf-8", newline="\n")
