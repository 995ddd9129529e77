"""A transmitter's measurements, gathered from its lists of emissions and its channels."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from compliance.base.facts import MEGAHERTZ, Context, dbm, per_megahertz
from compliance.evidence.entries import Entry, TraceSettings, over_dipole
from compliance.evidence.measurements import IN_BAND, Carrier, Equipment, Measurements, Section
from compliance.kinds.transmitter.features import band_while_hopping, is_hopper
from compliance.kinds.transmitter.model import Transmitter
from compliance.kinds.transmitter.rows import ChannelRow, ChannelRows, rows_of
from compliance.quantities import Quantity, decibels, power_sum

_MOST_OF_THE_HOPS = 0.9  # of the span of the channels


def measurements_of(transmitter: Transmitter, context: Context) -> Measurements:
    if Measurements not in context.memo:
        equipment = _equipment(transmitter, context)
        context.memo[Measurements] = Measurements(_sections(transmitter), equipment, context.files)
    measurements: Measurements = context.memo[Measurements]
    return measurements


def _sections(transmitter: Transmitter) -> dict[str, Section]:
    sections = {
        IN_BAND: Section("transmitting", transmitter.in_band_emissions),
        "/unwanted_emissions": Section("transmitting", transmitter.unwanted_emissions),
        "/receiver_emissions": Section("receiving", transmitter.receiver_emissions),
    }
    for index, channel in transmitter.channel_objects:
        if spectrum := channel.spectrum:
            keys = {key: getattr(spectrum, key) for key in (*TraceSettings.model_fields, "file")}
            if transmitter.power and transmitter.power.plane != "port":  # the equipment has no port to measure at
                keys["plane"] = spectrum.plane or ("eirp" if spectrum.distance else transmitter.power.plane)
            entry = Entry.model_construct(channel=channel.frequency, voltage=channel.voltage, **keys)
            sections[f"/channels/{index}/spectrum"] = Section("transmitting", [entry], is_list=False)
    return sections


def carriers_of(rows: ChannelRows, traced: Mapping[int, float], context: Context) -> list[Carrier]:
    """One for each channel, whatever its voltages. `traced` has the widths that traces show, by the row's number."""
    channels: dict[tuple[float, int], list[ChannelRow]] = defaultdict(list)
    seen: Counter[tuple[float, float | None]] = Counter()
    for row in rows.all:
        frequency, voltage = row.channel.frequency, row.channel.voltage
        channels[frequency, 0 if rows.has_tables else seen[frequency, voltage]].append(row)
        seen[frequency, voltage] += 1
    widths = {row.number: traced.get(row.number) or row.channel.typed_width or 0.0 for row in rows.all}
    widest = max(widths.values(), default=0.0)
    if rows.outer and widest > (rows.outer[-1] - rows.outer[0]) * _MOST_OF_THE_HOPS:
        widest = 0.0  # it may have been measured while hopping, so it says nothing of one channel
    carriers = []
    for (frequency, _), own in channels.items():
        width = max(widths[row.number] for row in own) or (frequency not in rows.outer and widest) or None
        part = own[0].number if len(own) == 1 and (frequency, 1) not in channels else None
        carriers.append(Carrier(frequency, width, _outermost_edges(own, rows, context), part))
    return carriers


def _outermost_edges(own: list[ChannelRow], rows: ChannelRows, context: Context) -> tuple[float, float] | None:
    bands = (row.channel.occupied_band or band_while_hopping(row.channel, rows.outer, context) for row in own)
    edges = [edge for band in bands for edge in band or ()]
    return (min(edges), max(edges)) if edges else None


def _equipment(transmitter: Transmitter, context: Context) -> Equipment:
    rows = rows_of(transmitter, context)
    antennas, power = transmitter.antennas or (), transmitter.power
    gains = [antenna.gain for antenna in antennas]
    carriers = carriers_of(rows, {}, context)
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
        supply=transmitter.supply,
        middle=rows.middle,
        hops=is_hopper(context),
        weakest=_weakest([port for ports in measured for port in ports], radiated),
    )


def _mean_density(ports: list[Quantity], carriers: list[Carrier]) -> float | None:
    """In dBm/MHz. A total is spread over the widest channel, if every channel's width is known."""
    if all(port.bandwidth for port in ports):
        return power_sum(map(per_megahertz, ports))
    if carriers and all(widths := [carrier.width or 0.0 for carrier in carriers]):
        return power_sum(port.value for port in ports) - decibels(max(widths) / MEGAHERTZ)
    return None


def _weakest(powers: list[Quantity], gain: float) -> Quantity | None:
    levels = (dbm(per_megahertz(v) - gain, MEGAHERTZ) if v.bandwidth else dbm(v.value - gain) for v in powers)
    return min(levels, key=lambda each: each.value, default=None)
