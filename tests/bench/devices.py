"""Seeded devices, most of them within a few dB of a limit."""

from dataclasses import dataclass, field
from math import inf
from random import Random
from typing import NamedTuple

from tests.bench import limits, truth
from tests.bench.limits import GHZ, IN_BAND, LEAKAGE, MHZ, TRANSMITTING, UNWANTED
from tests.bench.spectrum import LINE, Lobe, decibels, flat, linear, scaled

_SIGMAS_IN_99_PERCENT = 5.152
_UWB_CHANNELS = {
    "uwb-indoor": [7_987_200e3, 8_486_400e3, 8_985_600e3, 9_484_800e3],
    "uwb-outdoor-narrow": [7_987_200e3],
    "uwb-outdoor-wide": [7_987_200e3, 8_486_400e3],
}


class Emission(NamedTuple):
    lobes: list[Lobe]
    shares: list[float]  # of its power, for each port
    transmitting: bool
    channel: float | None = None  # None if it is there on every channel


@dataclass
class Device:
    """`paper` is its declaration without the emission lists."""

    category: str
    limits: list[limits.Limit]
    paper: dict = field(default_factory=dict)
    channels: list[float] = field(default_factory=list)
    ports: list[str | None] = field(default_factory=lambda: [None])
    polarised: bool = False  # it has no connector, and its `ports` are the two polarisations
    gain: float = 0.0
    duty: float = 1.0
    emissions: list[Emission] = field(default_factory=list)

    @property
    def sections(self):
        return list(dict.fromkeys(limit.section for limit in self.limits))

    def limits_of(self, *sections):
        return [limit for limit in self.limits if limit.section in sections]

    def channels_of(self, section):
        return self.channels if section in TRANSMITTING else [None]

    def duty_of(self, section):
        return self.duty if section in TRANSMITTING else 1.0

    def lobes(self, section, channel, port=None):
        """What leaves a port, or all of them together, in the state that a section is measured in."""
        return [
            lobe
            for each in self.emissions
            if each.transmitting == (section in TRANSMITTING) and each.channel in (None, channel)
            for lobe in (scaled(each.lobes, each.shares[self.ports.index(port)]) if port else each.lobes)
        ]


def device(seed):
    random = Random(seed)
    made = random.choices([_sixty_ghz, _uwb, _satellite_if], [2, 2, 1])[0](random)
    made.paper = {"format": 1, "name": f"device {seed}", **made.paper}
    return made


def bluetooth(seed):
    """Bluetooth LE at 1 or 2 Mbit/s from 2402 MHz, or a like radio at 1 Mbit/s from 2401 MHz."""
    random = Random(f"bluetooth {seed}")
    lowest, width = random.choice([(2402, 1.04), (2402, 2.06), (2402, 2.06), (2401, 1.04)])
    channels = [lowest * MHZ, 2440 * MHZ, 2480 * MHZ]
    made = Device("2.4ghz-data", limits.two_point_four_ghz(channels[-1]), channels=channels, gain=random.randint(-2, 2))
    margins, power = _margins(random), linear(random.uniform(4, 9.9))
    for channel in channels:
        carrier = Lobe(channel, width * MHZ / _SIGMAS_IN_99_PERCENT, power, linear(3), wanted=True)
        made.emissions.append(Emission([carrier], [1], True, channel))
        # A stronger skirt would widen the occupied band.
        skirt = carrier._replace(sigma=random.uniform(1, 3) * MHZ, power=1.0, crest=linear(8), wanted=False)
        _add(random, made, [skirt], UNWANTED, channel, next(margins), most=0.005 * power)
        harmonic = Lobe(2 * channel, 2 * carrier.sigma, 1.0, carrier.crest)
        _add(random, made, [harmonic], UNWANTED, channel, next(margins))
    _add_spurs(random, made, margins)
    paper = _transmitter(made, f"{width} MHz", f"{power:.4f} mW", [f"{power:.4f} mW"])
    del paper["exposure"]
    paper["features"] = {"enclosure": "sealed", "id_code_bits": 48, "modulation": "gfsk"}
    for channel in paper["channels"]:
        channel["measured_frequency"] = channel["frequency"]
    made.paper = {"format": 1, "name": f"Bluetooth LE {seed}", **paper}
    return made


def with_a_spur(made, seed):
    """Add one that is 1 to 20 dB over a limit, on the highest channel only."""
    random = Random(f"spur {seed}")
    if rows := made.limits_of(UNWANTED):
        row = random.choice(rows)
        spur = Lobe(row.low + random.uniform(0.1, 0.9) * (row.high - row.low), random.choice([LINE, 0.2 * MHZ]), 1.0)
        _add(random, made, [_modulated(random, spur)], UNWANTED, made.channels[-1], -random.uniform(1, 20), most=1)
    return made


def _margins(random):
    """The margin for each emission in turn: all in hand, or with a few on either side of the limit."""
    risk = random.choice([0, 0, 0.1, 0.2, 0.4])
    while True:
        yield random.uniform(-4, 3) if random.random() < risk else 3 + random.expovariate(1 / 4)


def _sixty_ghz(random):
    channels = _some(random, [58_320 * MHZ, 60_480 * MHZ, 62_640 * MHZ, 64_800 * MHZ])
    made = Device("60ghz-data", limits.sixty_ghz(channels[-1]), channels=channels, gain=random.randint(10, 17))
    made.ports = random.choices([[None], ["A", "B"], ["h", "v"], ["A", "B", "C", "D"]], [12, 4, 3, 1])[0]
    made.polarised = made.ports == ["h", "v"]
    made.duty = random.choice([1, 1, 0.5, 0.25, 0.1])
    margins, power, shares = _margins(random), linear(random.uniform(10, 20)), _shares(random, made, spread=1)
    for channel in channels:
        carrier = scaled(flat(channel, 1760 * MHZ, 12, crest=linear(10)), power)
        made.emissions.append(Emission(carrier, shares, True, channel))
        _add_skirt(random, made, channel, random.uniform(0.8, 2) * GHZ, carrier, next(margins))
        harmonic = Lobe(2 * channel, random.choice([LINE, 800 * MHZ]), 1.0)
        _add(random, made, [_modulated(random, harmonic)], UNWANTED, channel, next(margins))
    _add_spurs(random, made, margins)
    ports = [1] if made.polarised else shares
    made.paper = _transmitter(made, "2.16 GHz", f"{power:.4f} mW", [f"{power * made.duty * s:.4f} mW" for s in ports])
    made.paper["features"] |= {"carrier_sense": True, "telecom_line": True}
    for channel in made.paper["channels"]:
        channel["measured_frequency"] = channel["frequency"]
    return made


def _uwb(random):
    category, gain = random.choice(list(_UWB_CHANNELS)), random.randint(-3, 3)
    made = Device(category, limits.uwb(category, gain), channels=_some(random, _UWB_CHANNELS[category]), gain=gain)
    made.ports = random.choices([[None], ["A", "B"]], [5, 1])[0]
    made.duty = random.choice([1, 1, 0.5, 0.2])
    margins, shares = _margins(random), _shares(random, made, spread=1)
    pulses = {"crest": linear(random.uniform(3, 10)), "prf": random.choice([1, 4, 15.6, 62.4]) * MHZ}
    in_band = next(margins)
    for channel in made.channels:
        carrier = _placed(flat(channel, 500 * MHZ, 10, **pulses), made.limits_of(IN_BAND), in_band)
        made.emissions.append(Emission(carrier, shares, True, channel))
        _add_skirt(random, made, channel, random.uniform(250, 700) * MHZ, carrier, next(margins))
    _add_spurs(random, made, margins)
    at_0_dbm = [row._replace(level=0) for row in made.limits_of(IN_BAND) if not row.peak]
    density = -min(truth.margin(made.lobes(IN_BAND, channel), at_0_dbm).inside for channel in made.channels)
    measured = [f"{density + decibels(made.duty * share):.2f} dBm/MHz" for share in shares]
    made.paper = _transmitter(made, "560 MHz", f"{density:.2f} dBm/MHz", measured)
    made.paper["features"] |= {"places": ["indoor"], "indoor_label": True}
    for channel in made.paper["channels"]:
        channel["bandwidth_10db"] = "560 MHz"
    return made


def _satellite_if(random):
    made = Device("satellite-if", limits.satellite_if())
    made.paper = {"kind": "satellite-if", "equipment": "booster", "shielded": True}
    margins, first = _margins(random), random.randrange(-2, 26)
    transponders = [
        lobe
        for number in range(first, first + random.randint(1, 4))
        for lobe in scaled(flat((2241.29 + 38.36 * number) * MHZ, 33.76 * MHZ, 6, crest=10), random.uniform(0.5, 1))
    ]
    _add(random, made, transponders, LEAKAGE, None, next(margins))
    _add_spurs(random, made, margins)
    return made


def _transmitter(made, width, rated, measured):
    return {
        "kind": "transmitter",
        "category": made.category,
        "channels": [{"frequency": f"{each:.0f} Hz", "occupied_bandwidth": width} for each in made.channels],
        "power": {"rated": rated, "measured": measured, "duty": f"{100 * made.duty:g} %"},
        "antennas": [{"gain": f"{made.gain} dBi"}],
        "features": {"enclosure": "sealed", "id_code_bits": 48, "user_can_stop": True},
        "exposure": {"distance": "1 m"},
    }


def _some(random, channels):
    return sorted(random.sample(channels, min(len(channels), random.choices([1, 2, 3], [7, 4, 1])[0])))


def _shares(random, made, spread):
    powers = [linear(random.uniform(-spread, spread)) for _ in made.ports]
    return [power / sum(powers) for power in powers]


def _placed(lobes, rows, margin, most=inf):
    """The lobes, scaled to have that margin, but by no more than `most`: it may be that no limit binds them."""
    return scaled(lobes, min(linear(truth.margin(lobes, rows).inside - margin), most))


def _add(random, made, lobes, section, channel, margin, most=0.01):
    transmitting = section in TRANSMITTING
    rows = made.limits_of(*TRANSMITTING) if transmitting else made.limits_of(section)
    lobes = _placed(lobes, rows, margin, most)
    made.emissions.append(Emission(lobes, _shares(random, made, spread=5), transmitting, channel))


def _add_skirt(random, made, channel, sigma, carrier, margin):
    skirt = carrier[0]._replace(centre=channel, sigma=sigma, power=1.0)
    _add(random, made, [skirt], UNWANTED, channel, margin, most=0.15 * sum(lobe.power for lobe in carrier))


def _add_spurs(random, made, margins):
    """Two in five stand 0.2 to 60 MHz from an edge, on either side, and one in five that near the spur before it."""
    for section in (each for each in made.sections if each != IN_BAND):
        rows, centre = made.limits_of(section), None
        for _ in range(random.randint(1, 4)):
            row, side, where = random.choice(rows), random.choice([-1, 1]), random.random()
            if where < 0.4:
                centre = random.choice([row.low, row.high]) + side * 0.2 * MHZ * 300 ** random.random()
            elif where < 0.6 and centre:
                centre += side * 3 * MHZ * 20 ** random.random()
            else:
                centre = random.uniform(row.low, row.high)
            if made.channels and not min(r.low for r in rows) < centre < max(r.high for r in rows):
                continue  # the law goes on out there, but the evidence need not
            spur = Lobe(centre, random.choice([LINE, 0.1 * MHZ * 100 ** random.random()]), 1.0)
            channel = random.choice([None, *made.channels_of(section)])
            _add(random, made, [_modulated(random, spur)], section, channel, next(margins))


def _modulated(random, lobe):
    """A line may be steady or keyed; anything wider is noise-like."""
    crest = random.choice([0, random.uniform(0, 15)]) if lobe.sigma == LINE else random.uniform(4, 12)
    return lobe._replace(crest=linear(crest))
