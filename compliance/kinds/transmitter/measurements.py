"""A transmitter's measurements, gathered from its lists of emissions and its channels."""

from compliance.base.facts import MEGAHERTZ, Context, per_megahertz
from compliance.evidence.entries import Entry, TraceSettings, over_dipole
from compliance.evidence.measurements import IN_BAND, Carrier, Equipment, Measurements, Section
from compliance.kinds.transmitter.model import Transmitter
from compliance.quantities import Quantity, decibels, power_sum


def measurements_of(transmitter: Transmitter, context: Context) -> Measurements:
    if Measurements not in context.memo:
        context.memo[Measurements] = Measurements(_sections(transmitter), _equipment(transmitter), context.files)
    measurements: Measurements = context.memo[Measurements]
    return measurements


def _sections(transmitter: Transmitter) -> dict[str, Section]:
    sections = {
        IN_BAND: Section("transmitting", transmitter.in_band_emissions),
        "/unwanted_emissions": Section("transmitting", transmitter.unwanted_emissions),
        "/receiver_emissions": Section("receiving", transmitter.receiver_emissions),
    }
    for index, channel in enumerate(transmitter.channels or ()):
        if spectrum := channel.spectrum:
            keys = {key: getattr(spectrum, key) for key in (*TraceSettings.model_fields, "file")}
            if transmitter.power and transmitter.power.plane != "port":  # the equipment has no port to measure at
                keys["plane"] = spectrum.plane or ("eirp" if spectrum.distance else transmitter.power.plane)
            entry = Entry.model_construct(channel=channel.frequency, **keys)
            sections[f"/channels/{index}/spectrum"] = Section("transmitting", [entry], is_list=False)
    return sections


def _equipment(transmitter: Transmitter) -> Equipment:
    antennas, power = transmitter.antennas or (), transmitter.power
    gains = [antenna.gain for antenna in antennas]
    carriers = [Carrier(channel.frequency, channel.occupied_bandwidth) for channel in transmitter.channels or ()]
    measured = [ports for _, ports, _ in transmitter.measured_powers()]
    densities = [each for ports in measured if (each := _mean_density(ports, carriers)) is not None]
    radiated = max(gains, default=0) - over_dipole(power.plane) if power and power.plane != "port" else 0
    return Equipment(
        gains,
        carriers,
        aperture=max((antenna.aperture for antenna in antennas if antenna.aperture), default=None),
        ports=max(map(len, measured), default=0),
        duty=power.duty if power else None,
        density=min(densities) - radiated if densities else None,
        plane=power.plane if power else "port",
    )


def _mean_density(ports: list[Quantity], carriers: list[Carrier]) -> float | None:
    """In dBm/MHz. A total is spread over the widest channel, if every channel's width is known."""
    if all(port.bandwidth for port in ports):
        return power_sum(map(per_megahertz, ports))
    if carriers and all(widths := [carrier.width or 0.0 for carrier in carriers]):
        return power_sum(port.value for port in ports) - decibels(max(widths) / MEGAHERTZ)
    return None
