"""Plans as GeoJSON (RFC 7946), a feature to a line. A declaration that cannot be placed has no geometry."""

import json
import math
import re
from collections.abc import Mapping, Sequence

from compliance.base.figures import Feature, Plan, Spot
from compliance.engine.report import DeclarationReport, Report
from compliance.engine.summary import Brief
from compliance.quantities import Dimension, Quantity
from compliance.reports import findings, phrases, totals
from compliance.reports.escaping import escape_ci_commands, printable
from compliance.reports.json import BRACKET
from compliance.reports.plans import ROLES, painted, plan_of
from compliance.reports.style import Style
from compliance.text import Text

SEPARATOR = ",\n"

_DECIMALS = 8  # about 1 mm
# A map joins corners by lines that are straight in degrees, which over this many metres bend by under 1 mm.
_LONGEST_EDGE = 100
_MOST_PIECES = 64
_TAG = re.compile("<(?=[A-Za-z/!?])")

Json = dict[str, object]


def part(declaration: DeclarationReport, style: Style) -> str:
    plan = plan_of(declaration.results)
    name = declaration.name or declaration.file
    about = {
        "declaration": name,
        "file": declaration.file,
        "status": declaration.status,
        "findings": " / ".join(_finding(each, style) for each in findings.findings(declaration, style)),
    }
    verdict = f"{name}: {style.word(declaration.status)}"
    if not (plan and plan.origin and plan.features):
        words = f"{verdict}; {style.say(_why_unmapped(declaration, plan))}"
        return _feature(None, {"name": name, "description": words, "role": "unmapped", **about})
    drawn = (r for r in declaration.results if any(isinstance(each, Plan) for each in r.drawings))
    about["notes"] = " / ".join(dict.fromkeys(note for result in drawn for note in result.notes))
    lines = []
    for feature, colour in painted(plan.features):
        words = f"{style.say(ROLES[feature.role])} ({verdict})"
        own = {"name": style.say(feature.name), "description": words, "role": feature.role}
        figures = dict(_column(*each) for each in (feature.figures or {}).items())
        lines.append(_feature(_geometry(feature, plan.origin), {**own, **figures, **about, **_paint(feature, colour)}))
    return SEPARATOR.join(lines)


def frame(report: Report, briefs: Sequence[Brief], style: Style) -> tuple[str, str]:
    run = {
        "status": report.status,
        "summary": totals.closing(report, briefs, style),
        "basis": totals.basis(report, style),
        "unchecked": [findings.cited(each) for pack in findings.unchecked(briefs, style).values() for each in pack],
    }
    return f'{{"type": "FeatureCollection", "compliance": {_dumped(run)}, "features": [\n', "\n]}\n"


def _finding(finding: findings.Finding, style: Style) -> str:
    head = f"{style.word(finding.label)} {finding.shown_code}".rstrip() + phrases.at_line(finding.line, style)
    return f"{head}: {'; '.join(findings.in_full(finding, style))}"


def _why_unmapped(declaration: DeclarationReport, plan: Plan | None) -> Text:
    if declaration.errors:
        return Text("not on the map: it cannot be read", "読み込めないため、地図に表示できません")
    if plan and not plan.origin:
        return Text("not on the map: add `location`", "地図に表示するには `location` を記載してください")
    return Text("not on the map: its results have no plan", "判定結果に平面図がないため、地図に表示しません")


def _dumped(value: object) -> str:
    return escape_ci_commands(json.dumps(value, ensure_ascii=False, allow_nan=False), BRACKET)


def _feature(geometry: Json | None, properties: Mapping[str, object]) -> str:
    # Web maps put properties into their pop-ups as HTML, and an entity would show as one in a desktop GIS.
    safe = {k: _TAG.sub("＜", printable(v)) if isinstance(v, str) else v for k, v in properties.items() if v != ""}
    return _dumped({"type": "Feature", "properties": safe, "geometry": geometry})


def _column(key: str, figure: Quantity) -> tuple[str, float | None]:
    """A figure as a plain number, with its unit in the property's name, so that a GIS can sort and style by it."""
    value, unit = (
        (figure.value / 1e6, "MHz") if figure.dimension is Dimension.FREQUENCY else (figure.value, figure.unit)
    )
    name = f"{key}_{unit}".replace("%", "percent").replace("/", "_per_").rstrip("_")
    return name, value if math.isfinite(value) else None


def _paint(feature: Feature, colour: str) -> Json:
    """Leaflet's options behind an underscore, as 地理院地図 reads them."""
    stroke: Json = {"_color": colour, "_opacity": 1, "_weight": 2}
    if feature.spot:
        fill = "#ffffff" if feature.role == "worst-place" else colour
        return stroke | {"_markerType": "CircleMarker", "_radius": 5, "_fillColor": fill, "_fillOpacity": 1}
    return stroke | {"_fillColor": colour, "_fillOpacity": {"over-limit": 0.5, "boundary": 0}.get(feature.role, 0.15)}


def _geometry(feature: Feature, origin: Spot) -> Json | None:
    if feature.spot:
        return {"type": "Point", "coordinates": _position(feature.spot, origin)}
    polygons = [
        [_ring(ring, origin, anticlockwise=index == 0) for index, ring in enumerate(polygon)]
        for polygon in feature.polygons
    ]
    if len(polygons) == 1:
        return {"type": "Polygon", "coordinates": polygons[0]}
    return {"type": "MultiPolygon", "coordinates": polygons} if polygons else None


def _ring(corners: Sequence[Spot], origin: Spot, anticlockwise: bool) -> list[Spot]:
    edges = list(zip(corners, [*corners[1:], corners[0]], strict=True))
    positions = []
    for (x, y), (to_x, to_y) in edges:
        pieces = min(math.ceil(math.hypot(to_x - x, to_y - y) / _LONGEST_EDGE), _MOST_PIECES)
        spots = ((x + (to_x - x) * n / pieces, y + (to_y - y) * n / pieces) for n in range(pieces))
        positions += [_position(spot, origin) for spot in spots]
    positions = [*positions, positions[0]] if positions else [_position(corners[0], origin)] * 4
    twice_the_area = sum(x * to_y - to_x * y for (x, y), (to_x, to_y) in edges)
    return positions if (twice_the_area > 0) == anticlockwise else positions[::-1]


def _position(spot: Spot, origin: Spot) -> Spot:
    """Longitude and latitude, at the spot's true bearing and distance from the origin."""
    from geographiclib.geodesic import Geodesic  # type: ignore[import-untyped]

    wanted = Geodesic.LATITUDE | Geodesic.LONGITUDE | Geodesic.LONG_UNROLL
    end = Geodesic.WGS84.Direct(*origin, math.degrees(math.atan2(*spot)), math.hypot(*spot), wanted)
    return round(end["lon2"], _DECIMALS), round(end["lat2"], _DECIMALS)
