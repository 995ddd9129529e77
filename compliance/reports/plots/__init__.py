"""The drawings of the HTML report, as inline SVG.

Each function takes a record of numbers, such as a `MaskPanel` with a level for each of 200 columns, and returns
markup. The SVG is written directly, with no plotting library, so that the same input gives the same bytes.
"""

from pathlib import Path

from compliance.reports.plots.cuts import antennas
from compliance.reports.plots.exposure import exposure_map
from compliance.reports.plots.masks import mask
from compliance.reports.plots.plan import plans
from compliance.reports.plots.profile import height_profile
from compliance.reports.plots.scene import scene_map
from compliance.reports.plots.spectra import spectrum

__all__ = ["STYLESHEET", "antennas", "exposure_map", "height_profile", "mask", "plans", "scene_map", "spectrum"]

STYLESHEET = Path(__file__).with_name("plots.css")
