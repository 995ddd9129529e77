"""A laboratory that follows the plan takes compliant equipment to a pass."""

import csv
import io
import json
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.planning import plan_for
from compliance.engine.rulebook import Rulebook
from compliance.reports.plan import RENDERERS
from compliance.reports.style import Style
from compliance.run import templates
from compliance.run.draft.command import run_draft
from tests.bench.analyser import NOISE_PEAKS, Setup
from tests.bench.devices import device
from tests.bench.laboratory import Laboratory
from tests.bench.procedures import _search as search_and_follow_up
from tests.bench.spectrum import decibels
from tests.bench.truth import margins
from tests.support import FIXTURES, changed, check, cli, reading, save, sweep, template, trace
from tests.support.laboratory import search
from tests.support.radios import humps, radio
from tests.support.slow import big_scenes_slow, slow

LISTS = ("in_band_emissions", "unwanted_emissions", "receiver_emissions", "leakage")
TEMPLATES = sorted(path.stem for path in (FIXTURES / "templates").glob("*.json"))
CLEARANCE = 11  # dB, as the plan's note advises


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def rendered(declaration, format, ports=None, **options):
    made = plan_for(Checker(Options(**options)), "test.json", json.dumps(declaration).encode(), "", ports)
    assert not made.report.errors
    return RENDERERS[format](made, Style(options.get("language", "en")))


def plan(declaration, **options):
    return json.loads(rendered(declaration, "json", **options))


def sweeps(declaration, **options):
    return [row for row in plan(declaration, **options)["measurements"] if row["start_hz"]]


def design(name, **changes):
    return template(name, **dict.fromkeys(LISTS), **changes)


def outcome(declaration):
    report = check(declaration)
    return report.status, sorted({doubt.code for result in report.results for doubt in result.doubts})


class Following(Laboratory):
    """It takes its settings and labels from the plan's rows."""

    def take(self, row, follows_up):
        self.row, made = row, self.device
        port = row["polarisation"] or made.ports[int(row["port"] or 1) - 1]
        is_peak, section = row["detector"] == "peak", row["pointer"][1:]
        # The bench asks for the mean noise within a burst.
        noise = row["noise_floor_dbm"] - CLEARANCE - (NOISE_PEAKS[1] if is_peak else decibels(made.duty_of(section)))
        settings = (row[key] for key in ("start_hz", "stop_hz", "rbw_hz", "detector", "points", "channel_hz"))
        setup = Setup(section, *settings, port, noise, gated=False)
        if follows_up and is_peak and row["again_above_dbm"] is not None:
            search_and_follow_up(self, setup, row["again_above_dbm"])
        else:
            self.save(self.measure(setup))

    def _labels(self, setup):
        return {key: value for key, value in self.row["keys"].items() if key not in ("rbw", "detector")}

    def _noise_note(self, *_):
        return {}

    @property
    def declaration(self):
        return json.loads(self.declare().read_bytes())


@pytest.fixture(scope="module")
def compliant():
    """The first device with 3 dB in hand of each category, with one path and with several."""
    found = {}
    for seed in range(150):
        made = device(seed)
        kind = made.category, "radiated" if made.polarised else "ports" if len(made.ports) > 1 else "one"
        if kind not in found and all(margin.to_the_edge >= 3 for margin in margins(made).values()):
            if made.polarised:
                eirp = float(made.paper["power"]["measured"][0].split()[0]) * 10 ** (made.gain / 10)
                made.paper["power"] |= {"plane": "eirp", "measured": [f"{eirp:.4f} mW"]}
            found[kind] = made
    return found


@pytest.mark.parametrize(
    ("category", "paths", "follows_up"),
    [
        *product(["60ghz-data"], ["one", "ports", "radiated"], [True, False]),
        *product(["satellite-if"], ["one"], [True, False]),
        slow("uwb-outdoor-wide", "one", True),
        slow("uwb-outdoor-wide", "one", False),
        ("uwb-indoor", "one", True),
        slow("uwb-indoor", "ports", False),
        ("uwb-outdoor-narrow", "one", True),
    ],
)
def test_the_bench_follows_the_plan_to_a_pass(compliant, category, paths, follows_up):
    """In one visit if it follows up its searches; otherwise the next plan says what is left."""
    lab = Following(compliant[category, paths], Path(), seed=1)
    for _ in range(1 if follows_up else 3):
        for row in plan(lab.declaration)["measurements"]:
            lab.take(row, follows_up)
    assert outcome(lab.declaration) == ("pass", [])
    assert plan(lab.declaration)["measurements"] == []


def with_noise(declaration, rows, over):
    """Each row as a trace of nothing but noise, so many dB over the stated floor."""
    for number, row in enumerate(rows):
        level = row["noise_floor_dbm"] + over
        points = np.linspace(row["start_hz"], row["stop_hz"], row["points"]).tolist()
        keys = {key: value for key, value in row["keys"].items() if key != "distance"}
        keys |= {"plane": "eirp"} if row["plane"] == "eirp" else {"notch": True}
        entry = trace(
            f"{number}.csv", [(f, level) for f in points], f"Note,{number}\nFrequency (Hz),Level (dBm)", **keys
        )
        declaration = declaration | {row["pointer"][1:]: [*declaration.get(row["pointer"][1:], []), entry]}
    return declaration


@pytest.mark.parametrize(
    "declaration",
    [
        design("60ghz-data"),
        design("60ghz-sensor-fmcw"),
        design("satellite-if"),
        design(
            "uwb-outdoor-wide", antennas=[{"gain": "2 dBi"}], power__duty="50 %", power__measured=["-50 dBm/MHz"] * 2
        ),
    ],
    ids=lambda declaration: declaration.get("category", "satellite-if"),
)
def test_the_noise_floor_is_the_highest_that_passes(declaration):
    rows = sweeps(declaration)
    rules = {limit["rule"] for row in rows for limit in row["limits"]}

    def statuses(over, rules):
        return {r.status for r in check(with_noise(declaration, rows, over)).results if r.rule in rules}

    assert statuses(0, rules) == {"pass"}
    # A search that serves two limits is tight against the lower one.
    assert "pass" not in statuses(0.1, rules - {"uwb.unwanted-peak"})


@pytest.mark.parametrize("name", big_scenes_slow(TEMPLATES))
def test_what_passes_needs_nothing(name):
    found = plan(template(name))
    assert (found["measurements"], found["declare"], found["doubts"]) == ([], [], [])


@pytest.mark.parametrize("name", [name for name in TEMPLATES if template(name).keys() & LISTS])
def test_a_design_holds_no_measurement_and_lacks_nothing_else(name):
    text = templates.template(name, Rulebook(), design=True)
    assert not any(word in text for word in ("measured", "occupied_bandwidth", "bandwidth_10db", "level"))
    found = plan(json.loads(text))
    assert (found["status"], found["declare"], found["doubts"], found["failures"]) == ("incomplete", [], [], [])


def test_a_sensor_of_unknown_bandwidth_is_swept_to_twice_the_top_of_its_band():
    rows = sweeps(design("60ghz-sensor-fmcw", channels=[{"frequency": "60.5 GHz"}]))
    assert max(row["stop_hz"] for row in rows) == 2 * 64e9
    assert outcome(with_noise(design("60ghz-sensor-fmcw"), rows, -3))[0] == "pass"


def test_only_a_gap_is_planned():
    entries = [reading("30 MHz", "900 MHz", "-70 dBm/100kHz"), reading("1 GHz", "140 GHz", "-60 dBm/MHz")]
    (row,) = plan(template("60ghz-data", receiver_emissions=entries))["measurements"]
    assert (row["state"], row["start_hz"], row["stop_hz"], row["rbw_hz"]) == ("receiving", 899.9e6, 1e9, 100e3)
    assert row["noise_floor_dbm"] == -53.98
    assert row["limits"][0]["limit"].startswith("4 nW/100kHz")


def test_a_noisy_entry_is_replaced():
    noisy = reading("30 MHz", "1 GHz", "-50 dBm/100kHz", noise_floor=True)
    found = plan(template("60ghz-data", receiver_emissions=[noisy, reading("1 GHz", "140 GHz", "-60 dBm/MHz")]))
    assert [(row["start_hz"], row["stop_hz"]) for row in found["measurements"]] == [(30e6, 1e9)]
    assert any("take that out of `receiver_emissions[0]`" in note for note in found["notes"])


def test_a_sweep_without_its_carrier_is_taken_again():
    silent = trace("off.csv", sweep(30, 130_000, 130, -70), detector="peak")
    found = plan(template("60ghz-data", unwanted_emissions=[silent]))
    assert [doubt.split(":")[0] for doubt in found["doubts"]] == ["no-carrier"]
    assert {row["start_hz"] for row in found["measurements"]} == {30e6, 55.62e9, 66e9, 67.5e9}


def test_a_signal_that_bounds_nothing_is_measured():
    declaration = template("60ghz-data")
    rows = sweep(2000, 2100, 1, -80, {2050: -40})
    declaration["receiver_emissions"].append(trace("spur.csv", rows, noise_floor=True))
    found = plan(declaration)["measurements"]
    assert any(row["detector"] == "rms" and row["start_hz"] < 2050e6 < row["stop_hz"] for row in found)


def test_a_search_lost_in_noise_is_repeated_more_quietly():
    noisy = trace("noisy.csv", sweep(1000, 140_000, 139, -40), detector="peak")
    entries = [reading("30 MHz", "1 GHz", "-70 dBm/100kHz"), noisy]
    found = plan(template("60ghz-data", receiver_emissions=entries))
    assert [(row["detector"], row["points"]) for row in found["measurements"]] == [("peak", 1001)]
    assert any("replaces noisy.csv" in note for note in found["notes"])


def test_a_bare_design_gets_every_measurement():
    bare = design("60ghz-data", channels=[{"frequency": "60.48 GHz"}], power={"rated": "100 mW"}, antennas=None)
    found = plan(bare, ports=2)
    assert {row["purpose"] for row in found["measurements"]} == {"power", "frequency", "bandwidth", "search"}
    assert {row["port"] for row in found["measurements"] if row["start_hz"]} == {"1", "2"}
    assert found["declare"] == ["supply `antennas`"]
    assert any('"waveguide"' in note for note in found["notes"])


def test_a_users_own_pack_is_planned():
    Path("own.toml").write_text(
        'format = 1\nkind = "transmitter"\ncategory = "own"\ntitle = { en = "Own", ja = "独自" }\n'
        '[[rule]]\nid = "own.spurs"\ntitle = { en = "Spurs", ja = "不要発射" }\nsource = "house rule"\n'
        'fact = "unwanted_emissions"\nmask = { "[1 GHz, 2 GHz]" = "-40 dBm/10MHz" }\n',
        "utf-8",
    )
    (row,) = sweeps({"format": 1, "kind": "transmitter", "category": "own", "name": "x"}, rules=(Path(),))
    assert (row["detector"], row["rbw_hz"], row["points"], row["noise_floor_dbm"]) == ("rms", 1e6, 2001, -50)


def test_users_text_stays_text():
    entries = [reading("30 MHz", "1 GHz", "-70 dBm/100kHz", port="=1|<b>")]
    declaration = template("60ghz-data", name="<b>\x1b[2J", receiver_emissions=entries)
    cells = [cell for row in csv.reader(io.StringIO(rendered(declaration, "csv"))) for cell in row]
    assert "'=1|<b>" in cells
    assert not any(words in rendered(declaration, "markdown") for words in ("<b>", "1|"))
    assert "\x1b" not in rendered(declaration, "text")


def test_the_command_takes_settings_and_writes_a_file():
    Path("compliance.toml").write_text('lang = "ja"\nformat = "html"\n', "utf-8")
    assert cli("plan", save("a.json", design("satellite-if")), "-o", "plan.txt").returncode == 0
    assert "必要な測定: 1 件" in Path("plan.txt").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["none.json"], "none.json"), (["bad.json"], "bad.json:"), (["a.json", "-o", "a.json"], "an input")],
)
def test_bad_input_is_refused(arguments, cause):
    save("a.json", design("60ghz-data"))
    save("bad.json", changed(design("60ghz-data"), power__rated="200"))
    done = cli("plan", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr


@pytest.mark.parametrize(
    ("name", "modulation", "rated", "centres", "width"),
    [
        (None, "ofdm", "8 mW/MHz", (2412, 2472), 17),
        (None, "gfsk", "8 mW", (2402, 2480), 1),
        (None, "fh", "0.1 mW/MHz", (2441,), 78),
        ("2.4ghz-data-ch14", None, "8 mW/MHz", (2484,), 19),
        ("60ghz-sensor-cs", None, "100 mW", (60480,), 2000),
    ],
)
def test_a_radio_goes_from_its_plan_through_a_draft_to_a_pass(name, modulation, rated, centres, width):
    channels = [{"frequency": f"{centre} MHz"} for centre in centres]
    planned = radio(modulation, rated, *channels, power__measured=None, **dict.fromkeys(LISTS))
    if name:
        planned = design(name, channels=channels, power={"rated": rated})
    found = plan(planned)
    assert (found["declare"], found["doubts"], found["failures"]) == ([], [], [])
    Path("lab").mkdir()
    for number, row in enumerate(found["measurements"]):
        centre, pointer = (row["channel_hz"] or 0) / 1e6, row["pointer"][1:].replace("/", "__")
        if row["purpose"] == "power":
            assert row["rbw_hz"] == (1e6 if "/" in rated else None)
            planned = changed(planned, **{pointer: [rated]})
        elif row["purpose"] == "frequency":
            planned = changed(planned, **{pointer: f"{centre} MHz"})
        elif row["purpose"] == "bandwidth":
            rows = humps(centre - width - 1, centre + width + 1, (width + 1) / 500, [centre], width, 0)
            Path(search(rows, row["rbw_hz"] / 1e6)["file"]).rename(f"lab/obw_{centre:.0f}MHz.dat")
        else:
            points = np.linspace(row["start_hz"], row["stop_hz"], row["points"]).tolist()
            rows = [(hertz, row["noise_floor_dbm"] - CLEARANCE - number / 10) for hertz in points]
            state = f"tx_{centre:.0f}MHz" if centre else "rx"
            Path(search(rows, row["rbw_hz"] / 1e6)["file"]).rename(f"lab/{state}_no{number}.dat")
    shoulders = {(r["start_hz"], r["stop_hz"]) for r in found["measurements"] if r["noise_floor_dbm"] == -16.03}
    whole, short_of_the_edge = {(2387e6, 2400e6), (2483.5e6, 2496.5e6)}, {(2387e6, 2399e6), (2484.5e6, 2496.5e6)}
    assert name or shoulders == (whole | short_of_the_edge if len(centres) > 1 else whole)
    run_draft(Path("lab"), None, Path("draft.json"), Options(), Path(save("design.json", planned)))
    assert outcome(json.loads(Path("draft.json").read_bytes())) == ("pass", [])
