"""Seeded inputs of any size."""

import json
import math
import random
from pathlib import Path
from typing import Any

FIXTURES = Path(__file__).parent.parent / "fixtures"


def _save(path: Path, declaration: dict[str, Any]) -> Path:
    path.write_text(json.dumps(declaration, indent=2), "utf-8")
    return path


def declarations(folder: Path, count: int) -> list[str]:
    """60 GHz declarations that differ in every measured value; about one in eight fails."""
    folder.mkdir()
    chance = random.Random(count)
    declaration = json.loads((FIXTURES / "templates" / "60ghz-data.json").read_bytes())
    for number in range(count):
        rated = chance.uniform(20, 160)
        declaration["name"] = f"dock {number}"
        declaration["power"] = {"rated": f"{rated:.3f} mW", "measured": [f"{rated * chance.uniform(0.5, 1.2):.3f} mW"]}
        declaration["antennas"][0]["gain"] = f"{chance.uniform(12, 21):.3f} dBi"
        for channel in declaration["channels"]:
            centre = float(channel["frequency"].split()[0])
            channel["measured_frequency"] = f"{centre * (1 + chance.uniform(-15e-6, 15e-6)):.8f} GHz"
            channel["occupied_bandwidth"] = f"{chance.uniform(1700, 2160):.2f} MHz"
        for entry in declaration["unwanted_emissions"]:
            entry["level"] = f"{chance.uniform(-50, -30.5):.3f} dBm/MHz"
        for entry, per in zip(declaration["receiver_emissions"], ("100kHz", "MHz"), strict=True):
            entry["level"] = f"{chance.uniform(0.1, 3.9):.4f} nW/{per}"
        _save(folder / f"{number:05}.json", declaration)
    return sorted(path.name for path in folder.iterdir())


def long_trace(folder: Path, points: int) -> tuple[Path, Path]:
    """A satellite-IF declaration and its trace, all of which goes through the sliding window."""
    chance = random.Random(points)
    step = 1_000_000_000 // (points - 1)
    trace = folder / f"trace-{points}.csv"
    with trace.open("w", encoding="ascii") as file:
        file.write("Frequency (Hz),Level (dBm)\n")
        file.writelines(f"{2_224_000_000 + n * step},{chance.gauss(-105, 3):.2f}\n" for n in range(points))
    entry = {"file": trace.name, "rbw": "10 kHz", "detector": "rms"}
    declaration = {"format": 1, "kind": "satellite-if", "name": "booster", "leakage": [entry]}
    return _save(folder / f"trace-{points}.json", declaration), trace


def site(folder: Path, emitters: int, point: bool = False) -> Path:
    """Patterned emitters around a mast, searched out to 100 m or at one point."""
    (folder / "panel.msi").write_bytes((FIXTURES / "evidence" / "panel.msi").read_bytes())
    listed = []
    for number in range(emitters):
        azimuth = 120 * (number % 3) + 7 * (number // 12)
        east, north = 0.8 * math.sin(math.radians(azimuth)), 0.8 * math.cos(math.radians(azimuth))
        listed.append(
            {
                "frequency": f"{(800, 1800, 2100, 3500)[number // 3 % 4]} MHz",
                "power": f"{480 / max(emitters, 12):.1f} W",
                "position": [f"{east:.3f} m", f"{north:.3f} m", f"{12 + number // 3 % 4 * 1.5} m"],
                "pattern": "panel.msi",
                "azimuth": f"{azimuth} deg",
                "tilt": f"{2 + number % 5} deg",
            }
        )
    place = {"at": ["20 m", "0 m"]} if point else {"from": "0 m", "to": "100 m"}
    declaration = {"format": 1, "kind": "station", "name": "mast", "installation": "above-ground"}
    return _save(folder / f"site-{emitters}-{point}.json", declaration | {"emitters": listed, "accessible": [place]})
