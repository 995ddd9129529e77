"""The antennas and powers as declared, brought to the ports and to one form."""

from collections.abc import Iterator, Sequence

from compliance.base.facts import MEGAHERTZ, need, numbered, per_megahertz
from compliance.errors import InputError
from compliance.evidence.entries import over_dipole
from compliance.kinds.transmitter.model import Antenna, OverDipole, Terms, Transmitter
from compliance.quantities import Quantity, decibels, power_sum
from compliance.text import Text

_ANTENNA = Text("antenna", "空中線")


def antennas(transmitter: Transmitter) -> Iterator[tuple[Antenna, str, Text]]:
    """Each antenna with its pointer and subject."""
    for index, antenna in enumerate(need(transmitter.antennas, "/antennas")):
        yield antenna, f"/antennas/{index}", numbered(_ANTENNA, index, antenna.name)


def clause_gain(antenna: Antenna, terms: Terms) -> float:
    """The gain to hold against a limit. One in dBd is over the dipole of the pack's own clauses."""
    if terms.dipole_gain is None or not isinstance(antenna.gain, OverDipole):
        return antenna.gain
    return antenna.gain - over_dipole("erp") + terms.dipole_gain


def level(power: Quantity, as_density: bool, pointer: str) -> float:
    """A total in dBm or a density in dBm/MHz, whichever the category is rated in."""
    if not as_density and power.bandwidth is None:
        return power.value
    # A level per a wider bandwidth could hide a higher one in some megahertz of it.
    if as_density and power.bandwidth is not None and power.bandwidth <= MEGAHERTZ:
        return per_megahertz(power)
    example = "-43 dBm/MHz" if as_density else "200 mW"
    cause = Text(
        'this category takes a power such as "{example}"',
        'この区分では "{example}" の形式で記述します',
        example=example,
    )
    raise InputError(cause, pointer)


def rating(transmitter: Transmitter, as_density: bool = False) -> float:
    return level(need(transmitter.power, "/power").rated, as_density, "/power/rated")


def at_ports(transmitter: Transmitter, ports: Sequence[Quantity], pointer: str, terms: Terms) -> tuple[float, float]:
    """The least and the most that a measured power can be at the ports."""
    power = need(transmitter.power, "/power")
    as_density = power.rated.bandwidth is not None
    if any((port.bandwidth is not None) != as_density for port in ports):
        cause = Text(
            "measured and rated power must both be totals, or both be densities",
            "測定値と定格値は、共に総電力か、共に電力密度でなければなりません",
        )
        raise InputError(cause, pointer)
    total = power_sum(level(port, as_density, f"{pointer}/{index}") for index, port in enumerate(ports))
    if not terms.peak_power:
        total -= decibels(power.duty or 1)
    if power.plane == "port":
        return total, total
    total += over_dipole(power.plane)
    gains = [antenna.gain for antenna in need(transmitter.antennas, "/antennas")]
    return total - max(gains), total - min(gains)


def above_rated(transmitter: Transmitter, terms: Terms) -> tuple[float, str] | None:
    """By how many dB the highest measured power is over the rated, and where it stands; None if it is not."""
    power = need(transmitter.power, "/power")
    if power.plane != "port" and not transmitter.antennas:
        return None
    rated = rating(transmitter, power.rated.bandwidth is not None)
    found = transmitter.measured_powers()
    highest = max(((at_ports(transmitter, ports, at, terms)[0] - rated, at) for at, ports, _ in found), default=None)
    return highest if highest and highest[0] > 0 else None
