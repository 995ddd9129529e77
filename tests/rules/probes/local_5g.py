"""Probes of Local 5G."""

import math

from tests.rules.probes.forms import expect, limit
from tests.support import changed, template

# Local 5G: 無線設備規則 第49条の6の12 and 別表第二号 第12, and the 2024 note on entry loss

HALL = template("local-5g", building={"class": "traditional", "entry_loss": "0 dB"})
for centre, overrun in ((4650, -0.03), (4850, 0.03), (28_250, -0.12), (29_050, 0.12)):
    limit("local-5g.band", HALL, "frequency", *(f"{centre + overrun * share:.6f} MHz" for share in (1, 1.0001)))
    expect("local-5g.band", changed(HALL, frequency=f"{centre} MHz"), "pass")
# 4849.98 and 4850.01 MHz are on the NR raster.
for centre, status in (("4850.01", "pass"), ("4849.98", "pass"), ("4849.97", "pass"), ("4849.9699", "incomplete")):
    expect("local-5g.band", changed(HALL, building=None, frequency=f"{centre} MHz"), status)
for centre, allowed in (
    ("4850 MHz", (10, 15, 20, 25, 30, 40, 50, 60, 70, 80, 90, 100)),
    ("28.7 GHz", (50, 100, 200, 400)),
):
    for width in (*range(5, 105, 5), 200, 400):
        site = changed(HALL, frequency=centre, bandwidth=f"{width} MHz")
        expect("local-5g.bandwidth", site, "pass" if width in allowed else "fail")
for centre, medians in (("4850 MHz", (16.2, 31.4)), ("28.7 GHz", (20.1, 41.5))):
    for kind, median in zip(("traditional", "thermally-efficient"), medians, strict=True):
        site = changed(HALL, frequency=centre, building__class=kind)
        limit("local-5g.entry-loss", site, "building__entry_loss", f"{median} dB", f"{median + 0.001} dB")
for rule in ("local-5g.entry-loss", "local-5g.wall-evidence"):
    expect(rule, changed(HALL, building=None), "not-applicable")
expect("local-5g.wall-evidence", HALL, "not-applicable")
expect("local-5g.wall-evidence", changed(HALL, building__class="thermally-efficient"), "incomplete")
expect("local-5g.wall-evidence", template("local-5g"), "pass")
expect("local-5g.boundary", changed(HALL, boundary=None), "not-applicable")
expect("local-5g.areas", HALL, "not-applicable")
expect("local-5g.areas", template("factory"), "pass")
expect("local-5g.areas", template("factory", power=None), "incomplete")
LEVEL = 20 + 6 - 1.5 - 8 - 20 * math.log10(4 * math.pi * 45 * 4850e6 / 299_792_458)
limit("local-5g.boundary", HALL, "boundary__threshold", f"{LEVEL!r} dBm", f"{LEVEL - 0.001!r} dBm")
