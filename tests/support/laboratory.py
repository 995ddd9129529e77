"""What a laboratory hands in: analyser exports, and declarations that pass until something is added to them."""

from hashlib import sha256
from pathlib import Path

from tests.support import changed, outcome, reading, results, sweep, template, verdict

UNWANTED = "60ghz.unwanted-emissions"
RECEIVER = "60ghz.receiver-emissions"
LEAKAGE = "satellite-if.leakage"
HOUSE = {"rules": (Path("house"),)}
TWO_PORTS = {"power__measured": ["50 mW", "50 mW"]}

# The analyser's floor, 10 dB under the 60 GHz mask, by the segment that it covers.
QUIET = {
    "low": reading("30 MHz", "55.62 GHz", "-40 dBm/MHz", noise_floor=True),
    "skirt": reading("55.62 GHz", "57 GHz", "-36 dBm/MHz", noise_floor=True),
    "upper": reading("66 GHz", "67.5 GHz", "-36 dBm/MHz", noise_floor=True),
    "high": reading("67.5 GHz", "132 GHz", "-40 dBm/MHz", noise_floor=True),
}
CHANNELS = [
    {"frequency": f"{mhz} MHz", "measured_frequency": f"{mhz} MHz", "occupied_bandwidth": "2 GHz"}
    for mhz in (58320, 60480, 62640)
]


def stored(text, suffix=".csv"):
    """Write a file in the working folder, named after its content."""
    name = sha256(text.encode()).hexdigest()[:8] + suffix
    Path(name).write_text(text, "utf-8")
    return name


def export(rows, detector="RMS", rbw=1, *, mode="CLR/WRITE", unit="dBm", header="", **keys):
    """The entry for an R&S export. The RBW is in MHz, and `header` holds further lines of settings."""
    lines = ["Type;FSW-67;", "Mode;ANALYZER;", f"RBW;{rbw * 1e6:.0f};Hz", *header.splitlines()]
    lines += ["x-Unit;Hz;", f"y-Unit;{unit};", "Trace;1;", f"Trace Mode;{mode};"]
    lines += [f"Detector;{detector};"] if detector else []
    lines += [f"Values;{len(rows)};", *(f"{hertz};{level}" for hertz, level in rows), ""]
    return {"file": stored("\n".join(lines), ".dat"), **keys}


def search(rows, rbw=1, **more):
    """A peak search under maximum hold."""
    return export(rows, "MAXPEAK", rbw, mode="MAX HOLD", **more)


def table(rows, header="Frequency (Hz),Level (dBm)"):
    return stored("".join(f"{line}\n" for line in (header, *(",".join(map(str, row)) for row in rows))))


def signal(rows, centre, width, level):
    """The rows with a flat signal in them. Frequencies are in MHz."""
    return [(hertz, level if abs(hertz / 1e6 - centre) <= width / 2 else floor) for hertz, floor in rows]


def spur(frequency, level, floor=-60):
    """Rows 1 MHz apart, 50 to each side of a spur."""
    return sweep(frequency - 50, frequency + 50, 1, floor, {frequency: level})


def marker(frequency, level, **keys):
    """A reading at one frequency, in MHz and dBm/MHz."""
    return {"frequency": f"{frequency} MHz", "level": f"{level} dBm/MHz", **keys}


def labelled(entries, **labels):
    return [entry | labels for entry in entries]


def quiet(*without):
    return [entry for segment, entry in QUIET.items() if segment not in without]


def dock(*entries, without=(), **changes):
    """A 60 GHz device of 100 mW and 17.5 dBi on one channel, with `entries` before its quiet readings."""
    usual = {"channels": CHANNELS[1:2], "power__measured": ["100 mW"]}
    return changed(template("60ghz-data", **usual, unwanted_emissions=[*entries, *quiet(*without)]), **changes)


def bare_dock(*entries, **changes):
    return dock(*entries, without=QUIET, **changes)


def dock_around(*entries, **changes):
    """A dock whose quiet readings leave 30.2 to 30.28 GHz to the entries."""
    around = [reading("30 MHz", "30.2 GHz", "-50 dBm/MHz"), reading("30.28 GHz", "55.62 GHz", "-50 dBm/MHz")]
    return dock(*entries, *around, without=["low"], **changes)


def in_two_files(rows, at):
    """A search that changes waveguide at a frequency in MHz."""
    return search([row for row in rows if row[0] <= at * 1e6]), search([row for row in rows if row[0] >= at * 1e6])


def dock_spectrum(centre=60480, level=-13, floor=-60, **keys):
    """A channel with a trace of a signal 2 GHz wide. At -13 dBm/MHz it holds 100 mW."""
    rows = signal(sweep(centre - 2000, centre + 2000, 10, floor), centre, 2000, level)
    return {"frequency": "60.48 GHz", "measured_frequency": "60.48 GHz", "spectrum": export(rows, **keys)}


def house_pack(kind, category, rule):
    """Write a pack with one rule, `house.rule`, in the folder that `HOUSE` adds."""
    Path("house").mkdir(exist_ok=True)
    head = f'format = 1\nkind = "{kind}"\nextends = ["{category}"]\n[[rule]]\nid = "house.rule"\n'
    Path("house/pack.toml").write_text(
        f'{head}title = {{ en = "Own", ja = "社内" }}\nsource = "House"\n{rule}', "utf-8"
    )


def anchor(*entries, category="uwb-indoor", **changes):
    """A UWB device of -44.6 dBm/MHz and 2 dBi at 7987.2 MHz, with `entries` before its quiet unwanted readings."""
    usual = template(category)
    return changed(usual, **{"unwanted_emissions": [*entries, *usual["unwanted_emissions"]], **changes})


def anchor_rows(level=-44.6, floor=-80, width=560, step=1, start=7250, stop=10250):
    return signal(sweep(start, stop, step, floor), 7987, width, level)


def booster(*entries, **changes):
    return template("satellite-if", leakage=list(entries), **changes)


def clean(declaration, rule=UNWANTED, **options):
    """The status and margin of a rule that raises no doubt."""
    assert [doubt for result in results(declaration, rule, **options) for doubt in result.doubts] == []
    return outcome(declaration, rule, **options)


def status_of(declaration, rule=UNWANTED, **options):
    return verdict(declaration, rule, **options).status


def found_by_search(*spurs, **keys):
    """A search of the lowest segment in bins of 10 MHz, with peaks 5 dB over the limit."""
    return search(sweep(30, 55620, 10, -50, dict.fromkeys(spurs, -25)), **keys)
