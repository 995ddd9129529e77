"""One 60 GHz device for each outcome. The tightest margin of `DOCK` is EIRP, by 2.5 dB."""

from tests.support import changed, template

DOCK = template("60ghz-data")
LOUD = changed(DOCK, antennas__0__gain="21 dBi")
UNFINISHED = changed(DOCK, exposure=None)
WARNED = changed(DOCK, example=True)
