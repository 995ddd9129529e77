import pytest

from tests.support import reading
from tests.support.laboratory import CHANNELS, TWO_PORTS, bare_dock, clean, dock, labelled, marker, quiet, status_of

pytestmark = pytest.mark.usefixtures("here")


# Channels, polarisations and ports


@pytest.mark.parametrize(
    ("measured", "expected"),
    [
        ([58320, 62640], "pass"),
        ([58320, 60480, 62640], "pass"),
        ([58320, 60480], "incomplete"),
        ([60480, 62640], "incomplete"),
        ([60480], "incomplete"),
    ],
)
def test_the_lowest_and_highest_channels_must_be_covered(measured, expected):
    entries = [entry for mhz in measured for entry in labelled(quiet(), channel=f"{mhz} MHz")]
    assert status_of(bare_dock(*entries, channels=CHANNELS)) == expected


def test_a_spot_check_on_a_middle_channel_needs_no_coverage_but_can_fail():
    edges = [entry for mhz in (58320, 62640) for entry in labelled(quiet(), channel=f"{mhz} MHz")]
    for level, expected in [(-33, ("pass", 3)), (-29, ("fail", -1))]:
        assert clean(bare_dock(*edges, marker(30240, level, channel="60.48 GHz"), channels=CHANNELS)) == expected


def test_a_spot_check_needs_every_port_and_a_mode_of_its_own_full_coverage():
    edges = [entry for mhz in (58320, 62640) for entry in labelled(quiet(), channel=f"{mhz} MHz")]
    ports = [entry for port in "AB" for entry in labelled(edges, port=port)]
    first, second = (marker(30240, -35, channel="60.48 GHz", port=port) for port in "AB")
    assert status_of(bare_dock(*ports, first, channels=CHANNELS, **TWO_PORTS)) == "incomplete"
    assert clean(bare_dock(*ports, first, second, channels=CHANNELS, **TWO_PORTS)) == ("pass", 1.99)
    only_there = marker(30240, -35, channel="60.48 GHz", mode="beacon")
    assert status_of(bare_dock(*edges, only_there, channels=CHANNELS)) == "incomplete"


def test_entries_without_a_channel_belong_to_every_channel():
    skirts = [reading("55.62 GHz", "57 GHz", "-30 dBm/MHz", channel=f"{mhz} MHz") for mhz in (58320, 62640)]
    assert clean(dock(*skirts, without=["skirt"], channels=CHANNELS)) == ("pass", 4)
