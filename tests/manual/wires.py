"""Stores what NEC-2 gives for our models of Yagis and wires, in tests/physics/nec_wires.json.

Run `python -m tests.manual.wires`; it needs `nec2c`. Each antenna is in free space, fed with 1 W, and fires north.
"""

import json
import re
import subprocess
import tempfile
from pathlib import Path

import numpy as np

STORED = Path(__file__).parents[1] / "physics" / "nec_wires.json"
HEIGHTS = np.arange(1, 21) / 10
PLACES = 60


def yagi(count):
    """Each element's place along the boom and its length, in wavelengths. The second is fed."""
    return [(0, 0.49), (0.2, 0.47), *((0.35 + 0.28 * n, 0.435 - 0.004 * n) for n in range(count - 2))]


# The frequency in MHz, the elements, and whether they are level.
MODELS = {
    "Yagi, 3 level elements, 50 MHz": (50, yagi(3), True),
    "Yagi, 5 upright elements, 145 MHz": (145, yagi(5), False),
    "Yagi, 9 level elements, 145 MHz": (145, yagi(9), True),
    "Yagi, 12 upright elements, 435 MHz": (435, yagi(12), False),
    "Wire, level, λ/2, 7 MHz": (7, [(0, 0.48)], True),
    "Wire, level, 5λ/4, 21 MHz": (21, [(0, 1.25)], True),
    "Wire, upright, λ/2, 28 MHz": (28, [(0, 0.48)], False),
}


def run(cards):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in").write_text("\n".join(["CE", *cards, "EN", ""]))
        subprocess.run(["nec2c", "-iin", "-oout"], cwd=folder, check=True)
        return Path(folder, "out").read_text()


def rows(output, title):
    """The rows of numbers in every table with this title."""
    tables = (re.search(r"(\n +-?\d+\.\d+ +-?\d.*)+", part)[0] for part in output.split(title)[1:])
    return [[float(word) for word in re.findall(r"-?\d\S*", line)] for t in tables for line in t.strip().splitlines()]


def places_around(ends, wavelength, chance):
    """East, north and the antenna's height over the floor, with all of the body outside the reactive field."""
    metal = np.concatenate([np.linspace(*pair, 50) for pair in ends])
    found = []
    while len(found) < PLACES:
        distance, bearing = wavelength * 0.1 * 60 ** chance.random(), chance.uniform(0, 2 * np.pi)
        height = 1 + chance.uniform(0, 2) * wavelength * chance.random()
        place = np.round((distance * np.sin(bearing), distance * np.cos(bearing), height), 2)
        body = np.array([(*place[:2], each - place[2]) for each in HEIGHTS])
        if np.linalg.norm(body[:, None] - metal, axis=2).min() > max(wavelength / (2 * np.pi), 0.3):
            found.append(place.tolist())
    return found


def solve(megahertz, elements, is_level, chance):
    wavelength, axis = 299.792458 / megahertz, np.array((1, 0, 0) if is_level else (0, 0, 1))
    middle, is_wire = elements[-1][0] / 2, len(elements) == 1
    ends = wavelength * np.array(
        [[(0, y - middle, 0) + end * size * axis for end in (-0.5, 0.5)] for y, size in elements]
    )
    radius, places = 0.001 if is_wire else 0.002 * wavelength, places_around(ends, wavelength, chance)
    cards = [f"GW {n} 21 {' '.join(f'{v:.4f}' for v in pair.flat)} {radius:.4f}" for n, pair in enumerate(ends, 1)]
    cards += ["GE 0", f"FR 0 1 0 0 {megahertz} 0", f"EX 0 {1 if is_wire else 2} 11 0 1 0"]
    cards += ["RP 0 1 360 1000 90 90 0 -1", "RP 0 360 1 1000 90 90 1 0"]
    cards += [f"{card} 0 1 1 20 {x} {y} {0.1 - z:.2f} 0 0 0.1" for x, y, z in places for card in ("NE", "NH")]
    output = run(cards)
    watts = float(re.search(r"INPUT POWER *= *(\S+)", output)[1])
    gains = np.array([row[4] for row in rows(output, "RADIATION PATTERNS")])
    horizontal, vertical = np.minimum(gains.max() - gains, 60).round(1).reshape(2, 360).tolist()
    electric, magnetic = (
        (np.array(rows(output, f"NEAR {name} FIELDS"))[:, 3::2] ** 2).sum(axis=1) / 2 / watts  # from peak values
        for name in ("ELECTRIC", "MAGNETIC")
    )
    means = np.maximum(electric / 3770, magnetic * 37.7).reshape(PLACES, 20).mean(axis=1)
    return {
        "wavelength": wavelength,
        "length": elements[0][1] * wavelength if is_wire else None,
        "is_level": is_level and is_wire,
        "dbi": gains.max(),
        "horizontal": horizontal,
        "vertical": vertical,
        "places": places,
        "mean_densities": [float(f"{each:.4g}") for each in means],  # mW/cm², by the larger of E and H
    }


if __name__ == "__main__":
    chance = np.random.default_rng(1)
    lines = [f"{json.dumps(name)}: {json.dumps(solve(*model, chance))}" for name, model in MODELS.items()]
    STORED.write_text("{\n" + ",\n".join(lines) + "\n}\n")
