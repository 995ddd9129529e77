"""A company's own pack, added to a built-in category."""

from pathlib import Path

from tests.support import changed
from tests.support.docks import DOCK

HOUSE = """
format = 1
kind = "transmitter"
extends = ["60ghz-data"]

[[rule]]
id = "house.eirp"
title = { en = "EIRP", ja = "等価等方輻射電力" }
when = { rated_power = { above = "10 mW" } }
fact = "eirp"
at_most = "37 dBm"
source = "House standard 4"
"""


GAP = changed(DOCK, unwanted_emissions__3__band=["67.5 GHz", "110 GHz"], unwanted_emissions__3__frequency=None)


def packs(text):
    Path("house").mkdir(exist_ok=True)
    Path("house/limits.toml").write_text(text, "utf-8")
    return "house"
