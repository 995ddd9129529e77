"""Cuts of antenna patterns, at each whole degree, and the geometry to read them with."""

from pathlib import Path

import numpy as np

from compliance.physics.beams import Cut, TwoCuts

DEGREES = np.arange(360)
SECTOR = {"model": "sector", "gain": "17 dBi", "beamwidth": "65 deg", "vertical_beamwidth": "7 deg", "azimuth": "0 deg"}


def lobe(width, towards=0, floor=30):
    return np.minimum(12 * (((DEGREES - towards + 180) % 360 - 180) / width) ** 2, floor)


def sector_loss(turn, down, across, vertical):
    """A parabola across, plus the peak envelope of ITU-R F.1336 with k = 0.7."""
    x, pole = abs(down) / vertical, 12 - 10 * np.log10(6.6) + 15 * np.log10(180 / vertical)
    far = np.interp(np.log(np.maximum(x, 4)), np.log([4, max(90 / vertical, 4.001)]), [12 - 10 * np.log10(0.825), pole])
    near = 12 - 10 * np.log10(np.maximum(x, 0.1) ** -1.5 + 0.7)
    envelope = np.select([x < 0.748**0.5, x <= 4], [12 * x**2, near], far)
    sides = np.minimum(12 * (turn / across) ** 2, 30) * np.interp(abs(down), [30, 90], [1, 0])
    return np.minimum(sides + envelope, 30)


def panel(chance):
    """A column of elements before a reflector, with an electrical tilt, nulls and a back lobe."""
    count, tilt, back = chance.integers(2, 13), chance.uniform(0, 12), chance.uniform(12, 35)
    phase = 2 * np.pi * 0.75 * (np.sin(np.radians(DEGREES)) - np.sin(np.radians(tilt)))
    column = abs(np.exp(1j * np.outer(phase, np.arange(count))).mean(axis=1))
    return lobe(chance.uniform(30, 100), floor=back), lobe(80, floor=back) - 20 * np.log10(column + 0.01) + 0.1


def joined(*cuts):
    return TwoCuts(*(Cut.circular(np.column_stack((DEGREES, cut))) for cut in cuts))


def pattern_file(name, horizontal, vertical, header="GAIN 17 dBi"):
    lines = [header]
    for title, cut in (("HORIZONTAL", horizontal), ("VERTICAL", vertical)):
        lines += [f"{title} 360", *(f"{angle} {level:.4f}" for angle, level in enumerate(cut))]
    Path(name).write_text("\n".join(lines))
    return name


def turned(turn, down, tilt):
    """A direction as an antenna sees it that is tilted down by `tilt`; all in degrees."""
    turn, down, tilt = np.radians(turn), np.radians(down), np.radians(tilt)
    upright = (np.cos(down) * np.cos(turn) + 1j * np.sin(down)) * np.exp(-1j * tilt)
    aside = np.cos(down) * np.sin(turn)
    return np.degrees(np.arctan2(aside, upright.real)), np.degrees(np.arcsin(np.clip(upright.imag, -1, 1)))
