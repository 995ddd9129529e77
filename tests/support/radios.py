"""Wi-Fi and Bluetooth radios, and traces of their shapes."""

import math

from tests.support import changed, reading, sweep

SHOULDERS = [reading("2387 MHz", "2400 MHz", "10 uW/MHz"), reading("2483.5 MHz", "2496.5 MHz", "8 uW/MHz")]
SPURIOUS = [reading("30 MHz", "2387 MHz", "0.5 uW/MHz"), reading("2496.5 MHz", "12.5 GHz", "0.4 uW/MHz")]


def channel(megahertz, width=None, **more):
    typed = {"occupied_bandwidth": f"{width} MHz"} if width else {}
    return {"frequency": f"{megahertz} MHz", "measured_frequency": f"{megahertz} MHz", **typed, **more}


def radio(modulation, rated, *channels, **changes):
    """A compliant radio of 2 dBi, if its power and channels are."""
    features = {"enclosure": "sealed", "modulation": modulation, "carrier_sense": True, "id_code_bits": 48}
    features |= {"subcarrier_spacing": "312.5 kHz"}
    if modulation and "fh" in modulation:
        features |= {"dwell_time": "2.9 ms", "dwell_total": "0.31 s"}
    whole = {
        "format": 1,
        "kind": "transmitter",
        "category": "2.4ghz-data",
        "name": "radio",
        "channels": channels,
        "power": {"rated": rated, "measured": [rated]},
        "antennas": [{"gain": "2 dBi"}],
        "features": features,
        "unwanted_emissions": [*SPURIOUS, *SHOULDERS],
        "receiver_emissions": [reading("30 MHz", "1 GHz", "1 nW/100kHz"), reading("1 GHz", "12.5 GHz", "5 nW/MHz")],
    }
    return changed(whole, **changes)


def humps(start, stop, step, centres, width, level, floor=-60):
    """Rows of flat-topped signals whose skirts fall 30 dB in a megahertz, over a floor. Frequencies are in MHz."""

    def at(hertz):
        beyond = max(min(abs(hertz / 1e6 - centre) for centre in centres) - width / 2, 0)
        return round(10 * math.log10(10 ** (max(level - 30 * beyond, -200) / 10) + 10 ** (floor / 10)), 2)

    return [(hertz, at(hertz)) for hertz, _ in sweep(start, stop, step, floor)]
