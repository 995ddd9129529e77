"""Named channel offsets, and the presets of 60 GHz links and radars."""

import pytest
from pytest import approx

from compliance import resources
from compliance.base.channel_offsets import read_offsets
from tests.support import changed, cli, error, template, verdict
from tests.support.mutants import mutants

RULE = "coexistence.interference"
OFFSETS = {"same": 0, "adjacent": -21, "next": -30}
STUDY = template(
    "coexistence",
    interferer={"frequency": "60.48 GHz", "power": "10 dBm", "bandwidth": "2160 MHz", "antenna": {"gain": "0 dBi"}},
    victim={"preset": "video-23dbi"},
)


@pytest.mark.parametrize(("name", "offset"), [*OFFSETS.items(), (" Ｎｅｘｔ", -30), ("-12 dB", -12)])
def test_an_offset_by_name(name, offset):
    plain, shifted = (verdict(each, RULE) for each in (STUDY, changed(STUDY, interferer__mask_offset=name)))
    assert plain.margin.value - shifted.margin.value == approx(offset)


@pytest.mark.parametrize(("given", "words"), [("adjacant", '"adjacent"'), ("", "same, adjacent"), ("21", "unit")])
def test_an_offset_that_is_neither_name_nor_ratio(given, words):
    pointer, message = error(changed(STUDY, interferer__mask_offset=given))
    assert pointer == "/interferer/mask_offset"
    assert words in message


def test_no_change_to_an_offset_goes_unnoticed():
    def figures(text):
        return {name: offset.value for name, offset in read_offsets(text).items()}

    original = (resources.RULES / "presets" / "channel-offsets.toml").read_text("utf-8")
    assert figures(original) == OFFSETS
    assert [figures(text) == OFFSETS for _, _, text in mutants(original)] == [False] * 6


@pytest.mark.parametrize("preset", ["ieee-802.11ad", "wirelesshd"])
def test_a_link_preset_asks_for_its_wanted_signal(preset):
    result = verdict(changed(STUDY, victim={"preset": preset}), RULE)
    assert (result.status, result.pointer) == ("incomplete", "/victim/criterion/wanted")


def test_the_car_radar_hears_the_echo_of_the_report():
    assert verdict(changed(STUDY, victim={"preset": "car-radar"}), RULE).limit.value == approx(-85.36 - 3, abs=0.005)


def test_the_command_lists_the_offsets():
    assert "adjacent  -21 dB  Adjacent channel" in cli("presets").stdout
