"""The strongest place on and beyond the boundary, behind one wall."""

from dataclasses import dataclass
from functools import cached_property

from compliance.base.link_budget import Line
from compliance.kinds.local_5g.link import Link, Place, Receiver
from compliance.kinds.local_5g.model import Boundary
from compliance.kinds.local_5g.outlines import bearings_for
from compliance.kinds.local_5g.walls import Side


@dataclass(frozen=True)
class Outside:
    """The land on and beyond the boundary, on one side."""

    link: Link
    boundary: Boundary
    side: Side

    @cached_property
    def strongest(self) -> Place:
        path, side, polygon = self.link.path, self.side, self.boundary.polygon
        radius = side.distance or self.boundary.distance or 0.0
        if not polygon and not self.link.beams:
            return Place(None, min([radius, *(d for d in path.jumps if d > radius)], key=path.loss))
        from compliance.physics.coverage import Coverage, beyond_circle, beyond_polygon

        bearings = side.first, side.last
        land = beyond_polygon(polygon, *bearings) if polygon else beyond_circle(radius, *bearings)
        return Place(*Coverage(self.link.beams, path).strongest(land))

    @cached_property
    def lines(self) -> list[Line]:
        return self.link.lines(Receiver.at(self.boundary), self.side.credited, self.strongest)

    @cached_property
    def level(self) -> float:
        return sum(line.value for line in self.lines)

    def reach(self) -> float:
        link, side = self.link, self.side
        bearings = [side.first, side.last, *(filter(side.holds, bearings_for(link, ())) if link.beams else ())]
        return max(link.reach(Receiver.at(self.boundary), bearings, [side.credited] * len(bearings)))
