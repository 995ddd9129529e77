"""Seeded inputs of any size."""

import codecs
import json
import math
import random
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise, product
from pathlib import Path
from typing import Any, NamedTuple

from openpyxl import Workbook

FIXTURES = Path(__file__).parent.parent / "fixtures"


class Form(NamedTuple):
    """A way to save a trace."""

    header: str = "Frequency (Hz),Level (dBm)"
    row: str = "{},{}"
    mark: str = "."
    end: str = "\n"
    encoding: str = "utf-8"


FORMS = {
    "clean": Form(),
    "trailing commas": Form(row="{},{},,,"),
    "semicolons": Form("Frequency (Hz);Level (dBm)", "{};{};"),
    "decimal commas": Form("Frequency (Hz);Level (dBm)", "{};{}", mark=","),
    "quoted cells": Form('"Frequency (Hz)","Level (dBm)"', '"{}","{}"'),
    "padding spaces": Form(row="{:>14}, {:>10} "),
    "CRLF": Form(end="\r\n"),
    "blank lines": Form(end="\r\r\n"),  # as Python's csv module writes on Windows
    "tabs": Form("Frequency (Hz)\tLevel (dBm)", "{}\t{}"),
    "remarks": Form("Frequency (Hz),Level (dBm),Remark", "{},{},noise floor"),
    "UTF-16": Form("Frequency (Hz)\tLevel (dBm)", "{}\t{}", end="\r\n", encoding="utf-16"),
    "Shift_JIS": Form("周波数 (Hz),レベル (dBm)", end="\r\n", encoding="cp932"),
    "Shift_JIS remarks": Form("周波数 (Hz),レベル (dBm),備考", "{},{},暗雑音", end="\r\n", encoding="cp932"),
}


def _save(path: Path, declaration: dict[str, Any]) -> Path:
    path.write_text(json.dumps(declaration, indent=2), "utf-8")
    return path


def _dock() -> dict[str, Any]:
    declaration: dict[str, Any] = json.loads((FIXTURES / "templates" / "60ghz-data.json").read_bytes())
    del declaration["example"]
    return declaration


def typed(folder: Path) -> Path:
    return _save(folder / "typed.json", _dock())


def declarations(folder: Path, count: int) -> list[str]:
    """60 GHz declarations that differ in every measured value; about one in eight fails."""
    chance = random.Random(count)
    declaration = _dock()
    (folder / "batch").mkdir()
    names = [f"batch/{number:05}.json" for number in range(count)]
    for number, name in enumerate(names):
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
        _save(folder / name, declaration)
    return names


def written(points: Iterable[tuple[int, float]], form: Form) -> Iterator[bytes]:
    """A trace file, piece by piece."""
    rows = (form.row.format(hertz, f"{level:.2f}".replace(".", form.mark)) + form.end for hertz, level in points)
    return codecs.iterencode(
        chain([form.header + form.end], iter(lambda: "".join(islice(rows, 10_000)), "")), form.encoding
    )


def _sweep(path: Path, points: int, form: Form, seed: int) -> dict[str, str]:
    chance = random.Random(seed)
    step = 1_000_000_000 // (points - 1)
    with path.open("wb") as file:
        file.writelines(written(((2_224_000_000 + n * step, chance.gauss(-105, 3)) for n in range(points)), form))
    return {"file": path.name, "rbw": f"{max(step // 1000, 10)} kHz", "detector": "rms"}


def _booster(path: Path, leakage: list[dict[str, str]]) -> Path:
    return _save(path, {"format": 1, "kind": "satellite-if", "name": "booster", "leakage": leakage})


def long_trace(folder: Path, points: int, form: str = "clean") -> tuple[Path, Path]:
    """A satellite-IF declaration and its trace, all of which goes through the sliding window."""
    trace = folder / f"trace-{points}-{form}.csv"
    if not trace.exists():
        _booster(trace.with_suffix(".json"), [_sweep(trace, points, FORMS[form], points)])
    return trace.with_suffix(".json"), trace


def laboratory_set(folder: Path) -> tuple[Path, list[Path]]:
    """A 60 GHz transmitter with 3 channels and 2 ports, each swept in 10 traces of 10,001 points."""
    spans: dict[str, list[tuple[float, float]]] = {  # GHz
        "unwanted_emissions": [*pairwise((0.03, 1, 18, 40, 55.62, 57)), *pairwise((66, 67.5, 100, 130))],
        "receiver_emissions": [(0.03, 1), (1, 130)],
    }
    channels = [f"{centre} GHz" for centre in (58.32, 60.48, 62.64)]
    declaration: dict[str, Any] = _dock() | {section: [] for section in spans}
    declaration["channels"] = [
        {"frequency": each, "measured_frequency": each[:5] + "027 GHz", "occupied_bandwidth": "1.88 GHz"}
        for each in channels
    ]
    declaration["power"]["measured"] = ["46 mW", "45 mW"]
    traces: list[Path] = []
    for channel, port, section in product(channels, "12", spans):
        for low, high in spans[section]:
            chance, path = random.Random(len(traces)), folder / f"sweep-{len(traces):02}.csv"
            points = ((round((low + (high - low) * n / 10_000) * 1e9), chance.gauss(-72, 1.5)) for n in range(10_001))
            path.write_bytes(b"".join(written(points, FORMS["clean"])))
            rbw = "100 kHz" if section == "receiver_emissions" and high == 1 else "1 MHz"
            entry = {"file": path.name, "rbw": rbw, "detector": "peak", "channel": channel, "port": port}
            declaration[section].append(entry)
            traces.append(path)
    return _save(folder / "laboratory.json", declaration), traces


def site(folder: Path, emitters: int, where: str = "ground") -> Path:
    """Patterned emitters around a mast, searched on the `ground` to 100 m, on the `roof` below them or at a `point`."""
    # Without its frequency the one pattern earns credit in every band.
    (folder / "panel.msi").write_bytes(
        (FIXTURES / "evidence" / "panel.msi").read_bytes().replace(b"FREQUENCY", b"NOTE")
    )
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
    corners = [(-12, -8), (12, -8), (12, 3), (4, 3), (4, 8), (-12, 8)]
    place = {
        "point": {"at": ["20 m", "0 m"]},
        "ground": {"from": "0 m", "to": "100 m"},
        "roof": {"polygon": [[f"{x} m", f"{y} m"] for x, y in corners], "floor": "7 m"},
    }[where]
    declaration = {"format": 1, "kind": "station", "name": "mast", "installation": "above-ground"}
    return _save(folder / f"site-{emitters}-{where}.json", declaration | {"emitters": listed, "accessible": [place]})


def room(folder: Path, times: int) -> Path:
    """The meeting room, with its grid of receivers laid so many times, each a little farther east."""
    scene = json.loads((FIXTURES / "templates" / "meeting-room.json").read_bytes())
    receivers = scene["receivers"]
    step = receivers.pop("step")
    del receivers["from"], receivers["to"]
    receivers["grids"] = [
        {"from": [f"{100 + 9 * n} mm", "0.1 m"], "to": [f"{10_700 + 9 * n} mm", "6.1 m"], "step": step}
        for n in range(times)
    ]
    path = folder / f"room-{times}.json"
    path.write_text(json.dumps(scene), "utf-8")
    return path


_SEARCHES = ((30, 2387), (2387, 2400), (2483.5, 2496.5), (2496.5, 12_500))  # MHz


def results_workbook(folder: Path, rows: int) -> tuple[Path, Path]:
    """A Wi-Fi product of four modes, and its results. More rows divide the searches for emissions more finely."""
    chance = random.Random(rows)
    modes = ["11G", "11N", "11AC", "11AX"]
    voltages = (2.97, 3.3, 3.63)
    conditions = list(product(modes, (2412, 2442, 2472), voltages))
    labels = ["Mode", "Channel (MHz)", "Voltage (V)"]
    book = Workbook(write_only=True)

    sheet = book.create_sheet("Channels")
    sheet.append([*labels, "Measured frequency (MHz)", "Power (mW/MHz)", "Occupied bandwidth (MHz)"])
    for mode, channel, voltage in conditions:
        carrier, power = channel + chance.uniform(-0.02, 0.02), chance.uniform(4, 5)
        sheet.append([mode, channel, voltage, round(carrier, 4), round(power, 2), round(chance.uniform(17, 18), 2)])

    sheet = book.create_sheet("Receiver")
    sheet.append(["Voltage (V)", "Start (MHz)", "Stop (MHz)", "RBW", "Level (nW)"])
    received = list(product(voltages, ((30, 1000, "100 kHz"), (1000, 12_500, "1 MHz"))))
    for voltage, search in received:
        sheet.append([voltage, *search, round(chance.uniform(0.1, 1), 2)])

    sheet = book.create_sheet("Unwanted")
    sheet.append(
        [*labels, "Start (MHz)", "Stop (MHz)", "Frequency (MHz)", "Level (µW/MHz)", "Limit (µW/MHz)", "Verdict"]
    )
    searches = list(product(conditions, _SEARCHES))
    each, more = divmod(rows - len(conditions) - len(received), len(searches))
    for number, (condition, (low, high)) in enumerate(searches):
        parts = each + (number < more)
        for start, stop in pairwise(round(low + (high - low) * part / parts, 4) for part in range(parts + 1)):
            found, level = round(chance.uniform(start, stop), 4), round(chance.uniform(0.01, 0.5), 4)
            sheet.append([*condition, start, stop, found, level, 25 if high - low < 20 else 2.5, "PASS"])

    file = folder / f"results-{rows}.xlsx"
    book.save(file)
    declaration = {
        "format": 1,
        "kind": "product",
        "name": "Module",
        "category": "2.4ghz-data",
        "channels": ["2412-2472 MHz step 5 MHz"],
        "power": {"rated": "5 mW/MHz"},
        "antennas": [{"gain": "1.5 dBi"}],
        "features": {
            "enclosure": "sealed",
            "id_code_bits": 48,
            "modulation": "ofdm",
            "subcarrier_spacing": "312.5 kHz",
        },
        "supply": {"rated": "3.3 V"},
        "modes": [{"name": mode} for mode in modes],
        "results": [file.name],
    }
    return _save(file.with_suffix(".json"), declaration), file
