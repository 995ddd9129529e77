"""Probes of satellite IF equipment."""

from tests.rules.probes.forms import ENACTED, expect, limit, mask
from tests.support import changed, reading, template
from tests.support.stations import db

# Satellite IF: 無線設備規則 第24条第30項

BOOSTER = template("satellite-if")
mask("satellite-if.leakage", BOOSTER, "leakage", [(2224.41, 3223.25, -49.1)], "[", per="33.7561MHz", editions=ENACTED)
mask("satellite-if.leakage", BOOSTER, "leakage", [(2505, 2645, -49.1)], "[]", per="33.7561MHz", editions=["report"])
limit("satellite-if.leakage", BOOSTER, "leakage__0__level", "46.2 dBuV/m/33.7561MHz", "46.201 dBuV/m/33.7561MHz")
expect("satellite-if.leakage", changed(BOOSTER, leakage__0__distance="30 m"), "fail", 46.2 - 37.5 - 20)
PER_MHZ = [reading("2224.41 MHz", "3223.25 MHz", "-64.4 dBm/MHz")]
expect("satellite-if.leakage", changed(BOOSTER, leakage=PER_MHZ), "pass", 15.3 - db(33.7561))
PER_MHZ = [reading("2224.41 MHz", "3223.25 MHz", "-64 dBm/MHz")]
expect("satellite-if.leakage", changed(BOOSTER, leakage=PER_MHZ), "incomplete", None, ENACTED)
expect("satellite-if.leakage", changed(BOOSTER, leakage=PER_MHZ), "fail", 14.9 - db(33.7561), ["report"])
