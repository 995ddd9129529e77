import math

import pytest
from pytest import approx

from compliance.physics import extended_hata_loss, p1411_loss


@pytest.mark.parametrize(
    ("scene", "gigahertz", "distance", "loss"),
    [  # Ofcom's reference values
        ("street-los", 0.8, 200, 75.937035),
        ("street-los", 73, 5, 83.334276),
        ("street-high-rise", 0.8, 660, 120.694681),
        ("street-high-rise", 38, 715, 161.655135),
        ("street-low-rise", 10, 200, 131.952118),
        ("street-low-rise", 73, 30, 107.701457),
        ("street-residential", 20, 50, 96.870318),
        ("street-residential", 38, 170, 118.638033),
        ("rooftop-los", 2.2, 660, 99.879041),
        ("rooftop-los", 73, 1200, 135.634379),
        ("rooftop-high-rise", 2.2, 715, 126.909757),
        ("rooftop-high-rise", 66.5, 715, 160.958933),
    ],
)
def test_p1411(scene, gigahertz, distance, loss):
    assert p1411_loss(distance, gigahertz * 1e9, scene) == approx(loss, abs=1e-5)
    assert p1411_loss([distance], gigahertz * 1e9, scene) == approx([loss], abs=1e-5)


def test_extended_hata():
    # At 2 GHz, from 30 m to 1.5 m: 137.744 dB at 1 km and 35.225 dB a decade; the floor is 72.245 dB at 40 m.
    distances = [40, math.sqrt(40 * 100), 100, 1000]
    assert extended_hata_loss(distances, 2e9, "urban", 30) == approx([72.245, 87.382, 102.519, 137.744], abs=0.005)
    assert extended_hata_loss(1000, 2e9, "suburban", 15) == approx(137.744 - 12.27 + 6.021, abs=0.005)
    assert extended_hata_loss([100, 1000], 2e9, "open", 30) == approx([78.760, 137.744 - 32.52], abs=0.005)


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (p1411_loss, (4.9, 5e9, "street-los")),
        (p1411_loss, (661, 5e9, "street-los")),
        (p1411_loss, (100, 9e9, "street-low-rise")),
        (p1411_loss, (100, 5e9, "field")),
        (extended_hata_loss, (20_001, 3e9, "open", 30)),
        (extended_hata_loss, (100, 1.9e9, "open", 30)),
        (extended_hata_loss, (100, 3e9, "open", 0)),
        (extended_hata_loss, (100, 3e9, "sea", 30)),
    ],
)
def test_medians_refuse_what_they_do_not_cover(function, arguments):
    with pytest.raises(ValueError, match="must be"):
        function(*arguments)
