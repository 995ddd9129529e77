import numpy as np
import pytest
from pytest import approx

from compliance.physics import gaseous_absorption

# From itur 0.4.0, which would bring astropy, scipy and pyproj: itu676.gamma_exact(GHz, hPa, g/m³, K), in version 12.
GIGAHERTZ = (1, 2.5, 8, 22.235, 28, 55.27, 58.32, 60.48, 62.64, 64.8, 79, 118.75, 183.31, 325, 557, 752, 1000)
ITUR = {
    (1013.25, 15, 7.5): """0.005439563 0.007256853 0.01141592 0.1922707 0.101756 5.027964 13.01239 15.11881 12.37312
        4.497784 0.3427258 1.948928 28.02047 37.89221 17107.15 11261.19 695.7722""",
    (700, -10, 1): """0.003736216 0.004372408 0.005175329 0.04049976 0.02036287 3.574357 11.56222 13.65313 10.47691
        2.896744 0.07869602 1.699501 6.004358 7.081834 3967.383 2546.414 81.82701""",
    (1000, 35, 25): """0.004734759 0.006898509 0.01908986 0.5743109 0.3009623 4.927833 11.40062 13.12921 11.28688
        4.630159 1.00086 3.302013 79.59434 115.4934 46609.91 31283.47 2143.488""",
    (5, -50, 0): """3.587673e-7 3.613026e-7 3.900457e-7 6.689259e-7 9.491155e-7 0.009751219 2.438867 0.1259958
        0.01182775 0.001173473 4.57939e-6 2.308335 8.655298e-7 1.893327e-6 4.695691e-6 9.481704e-6 1.135881e-5""",
}


@pytest.mark.parametrize("air", ITUR)
def test_absorption_agrees_with_itur(air):
    expected = approx([float(word) for word in ITUR[air].split()], rel=1e-6, abs=0)
    assert [gaseous_absorption(ghz * 1e9, *air) for ghz in GIGAHERTZ] == expected
    assert gaseous_absorption(np.array(GIGAHERTZ) * 1e9, *air) == expected


def test_the_air_broadcasts():
    assert gaseous_absorption(60.48e9, [1013.25, 700], [15, -10], [7.5, 1]) == approx([15.11881, 13.65313])


@pytest.mark.parametrize(
    "arguments", [(0.99e9,), (1001e9,), (6e10, 0), (6e10, 101_325), (6e10, 1000, 288), (6e10, 1000, 15, -1)]
)
def test_absorption_outside_its_range(arguments):
    with pytest.raises(ValueError, match="must be"):
        gaseous_absorption(*arguments)
