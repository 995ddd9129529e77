"""Whether a transmitter's declared power is the one that its evidence shows, and is read as it was meant."""

from collections.abc import Iterator, Sequence

from compliance.base import thresholds
from compliance.base.doubts import Effect, Observation, doubt
from compliance.base.facts import MEGAHERTZ, dbm, hertz, metres
from compliance.evidence.measurements import Measurements
from compliance.evidence.power import shown_power
from compliance.kinds.transmitter.model import Terms
from compliance.quantities import Quantity, decibels
from compliance.text import Text

_MEASURE = Text(
    "measure the incident power density and supply `exposure.measured`",
    "入射電力密度を測定し、`exposure.measured` に記載してください",
)


@doubt(
    "power-contradicted",
    Effect.BLOCKS,
    when=Text(
        "An RMS trace of the signal, or an in-band mean level, shows more than 3 dB over the measured power",
        "信号の RMS トレース又は帯域内の平均値が、空中線電力の測定値を 3 dB を超えて上回る",
    ),
    settled_by=Text("Correcting either", "いずれかを訂正する"),
)
def power_contradicted(
    measurements: Measurements, measured: Quantity, channel: float | None, terms: Terms, hops: bool
) -> Iterator[Observation]:
    as_density = measured.bandwidth is not None
    level, record = shown_power(measurements, channel, terms, as_density, terms.peak_power or hops) or (0.0, None)
    # A hopper's density is its mean over the whole band, but a trace catches all of its power in one hop.
    widest = max(
        (high - low for low, high in (carrier.band for carrier in measurements.equipment.carriers)), default=0.0
    )
    spread = decibels(max(widest / MEGAHERTZ, 1)) if hops and as_density else 0.0
    if record and level > measured.value + spread + thresholds.AGREEMENT:
        words = Text(
            "{name} shows {level} at the port, but the measured power is {measured}: "
            "correct its `plane` and `correction`, or the power",
            "{name} は空中線端子で {level} を示していますが、空中線電力の測定値は {measured} です。"
            "その `plane` や `correction`、又は空中線電力を訂正してください",
            name=record.name,
            level=dbm(level, MEGAHERTZ if as_density else None),
            measured=measured,
        )
        yield Observation(record.pointer, words)


@doubt(
    "power-per-channel",
    Effect.WARNS,
    when=Text(
        "It would not pass if `power.measured`, with as many values as channels, listed channels and not ports",
        "チャネル数と同数の `power.measured` が、端子ごとでなくチャネルごとの値であれば適合しない",
    ),
    settled_by=Text(
        "`measured_power` on each channel, or `port` labels", "各チャネルの `measured_power` 又は `port` を記載する"
    ),
)
def power_per_channel(measurements: Measurements, ports: int, each_alone: Sequence[Quantity]) -> Iterator[Observation]:
    if ports < 2 or ports != len(measurements.equipment.carriers):
        return
    if not any(entry.port for section in measurements.sections.values() for entry in section.entries or ()):
        words = Text(
            "the {n} values of `power.measured` were added as ports; if they are of the {n} channels, it would not "
            "pass: give each channel its `measured_power`",
            "`power.measured` の {n} 個の値を各端子の値として合算しました。"
            "{n} 個のチャネルごとの値であれば適合しません。"
            "各チャネルの `measured_power` に記載してください",
            n=ports,
        )
        yield Observation("/power/measured", words, instead=each_alone)


@doubt(
    "power-averaged",
    Effect.WARNS,
    when=Text(
        "The limits bind the peak power, and it would not pass if the measured power were a mean over `power.duty`",
        "尖頭電力で規定される設備で、測定値が `power.duty` による平均値であれば適合しない",
    ),
    settled_by=Text("The peak power, without `power.duty`", "尖頭電力を記載し、`power.duty` を削除する"),
)
def power_averaged(peak: Quantity, deviation: Quantity) -> Iterator[Observation]:
    words = Text(
        "the measured power is taken as the peak, and `duty` is not applied; if it is a mean, the peak is {peak} "
        "and would not pass: give the peak power, without `duty`",
        "測定値を尖頭電力とみなし、`duty` は適用していません。平均値であれば尖頭電力は {peak} となり適合しません。"
        "尖頭電力を記載し、`duty` を削除してください",
        peak=peak,
    )
    yield Observation("/power/duty", words, instead=[deviation])


@doubt(
    "port-left-out",
    Effect.WARNS,
    when=Text(
        "A channel's `measured_power` lists fewer ports than another's, and it would not pass with as many",
        "チャネルの `measured_power` の端子数が他のチャネルより少なく、同数であれば適合しない",
    ),
    settled_by=Text("Every port, or their total without a list", "全端子の値を記載するか、総和を配列にせず記載する"),
)
def port_left_out(pointer: str, listed: int, ports: int, deviation: Quantity) -> Iterator[Observation]:
    words = Text(
        "this lists {listed} of the {ports} ports that another channel has, and would not pass if the rest are as "
        "strong: list every port, or give their total without a list",
        "他のチャネルの {ports} 端子に対し {listed} 端子の値しかなく、残りも同程度であれば適合しません。"
        "全端子の値を記載するか、総和を配列にせず記載してください",
        listed=listed,
        ports=ports,
    )
    yield Observation(pointer, words, instead=[deviation])


@doubt(
    "measured-over-limit",
    Effect.WARNS,
    when=Text(
        "It would not pass if the measured power, not the rated, were held to the limit or used for exposure",
        "定格値でなく測定値を用いると、許容値又はばく露の基準値に適合しない",
    ),
    settled_by=Text("A rated power that covers the measured", "測定値に見合う定格値とする"),
)
def measured_over_limit(
    pointer: str, with_measured: Quantity, judged: tuple[Quantity, Quantity] | None = None
) -> Iterator[Observation]:
    """`judged` is the value and the limit, where the power moves the limit and not the value."""
    value, limit = judged or (with_measured, None)
    words = Text(
        "the rated power is judged, but the measured power gives {value}, which would not pass",
        "定格値で判定していますが、測定値では {value} となり適合しません",
        value=with_measured,
    )
    yield Observation(pointer, words, instead=[value], limit=limit)


@doubt(
    "antenna-unknown",
    Effect.PREVENTS_FAIL,
    when=Text(
        "Power was measured as EIRP, and the antennas' gains differ",
        "空中線電力を等価等方輻射電力で測定しており、空中線の利得が複数ある",
    ),
    settled_by=Text("The power at the ports", "空中線端子での電力を記載する"),
)
def antenna_unknown(least: float, most: float) -> Iterator[Observation]:
    if least != most:
        words = Text(
            "it is not known which antenna's gain comes off the EIRP: give the power at the ports",
            "EIRP から差し引く空中線利得が特定できません。空中線端子での電力を記載してください",
        )
        yield Observation("/power/plane", words)


@doubt(
    "flat-spectrum",
    Effect.PREVENTS_FAIL,
    when=Text(
        "A total power is worked out as the density times the occupied bandwidth, which is only an upper bound",
        "総電力を電力密度と占有周波数帯幅の積から求めており、上限値にすぎない",
    ),
    settled_by=Text("Measuring the total power, then a waiver", "総電力を測定したうえで免除を記載する"),
)
def flat_spectrum() -> Iterator[Observation]:
    words = Text(
        "this takes the rated density over the whole occupied bandwidth: measure the total power",
        "占有周波数帯幅の全域で定格の電力密度とみなした値です。総電力を測定してください",
    )
    yield Observation("/power/rated", words)


@doubt(
    "near-body",
    Effect.PREVENTS_VERDICT,
    when=Text(
        "So close to a body, no formula holds, or the one that does gives too much",
        "人体近傍で算出式が適用できない、又は算出値が基準値を超える",
    ),
    settled_by=Text("`exposure.measured`", "`exposure.measured` を記載する"),
)
def near_body(density: Quantity | None) -> Iterator[Observation]:
    if density is None:
        cause = Text(
            "no formula holds at 0 m without a credited aperture", "開口を考慮できない場合、距離 0 m では算出できません"
        )
    else:
        cause = Text(
            "this close the law averages over a small area of the body, which the formula cannot",
            "人体近傍では体表面の一定面積で平均した値によるため、算出式では判定できません",
        )
    words = Text("{cause}: {measure}", "{cause}。{measure}", cause=cause, measure=_MEASURE)
    yield Observation("/exposure/distance", words, instead=[density] if density else ())


@doubt(
    "beyond-20-cm",
    Effect.WARNS,
    when=Text(
        "It would not pass if someone stood just beyond 20 cm, where the limit halves",
        "基準値が半分になる 20 cm をわずかに超える位置では適合しない",
    ),
    settled_by=Text("Less power, or a greater `exposure.distance`", "電力を下げるか、`exposure.distance` を大きくする"),
)
def beyond_20_cm(edge: float, density: Quantity, limit: Quantity) -> Iterator[Observation]:
    words = Text(
        "just beyond {edge} the limit falls to {limit}, and {density} there would not pass",
        "{edge} をわずかに超えると基準値は {limit} となり、その位置の {density} は適合しません",
        edge=metres(edge),
        limit=limit,
        density=density,
    )
    yield Observation("/exposure/distance", words, instead=[density], limit=limit)


@doubt(
    "one-hop",
    Effect.WARNS,
    when=Text(
        "A hopping radio has one channel of at most 5 MHz, as if hopping had been stopped",
        "周波数ホッピング方式のチャネルが 5 MHz 以下の 1 つのみで、ホッピングを止めた測定と考えられる",
    ),
    settled_by=Text("The band of all its hops", "ホッピングする全ての周波数を含む帯域を記載する"),
)
def one_hop(pointer: str, occupied: float) -> Iterator[Observation]:
    if occupied <= thresholds.WIDEST_HOP:
        words = Text(
            "it hops, but its only channel is {width} wide; the other hops may leave the band or bring a lower "
            "power limit: give the bandwidth while it hops, or the lowest and the highest hop",
            "ホッピング方式ですが、唯一のチャネルの幅が {width} です。他の周波数では帯域外となるか、空中線電力の"
            "許容値が下がるおそれがあります。ホッピング中の帯域幅、又は最低と最高の周波数を記載してください",
            width=hertz(occupied),
        )
        yield Observation(pointer, words)


@doubt(
    "narrower-than-a-subcarrier",
    Effect.BLOCKS,
    when=Text(
        "An occupied bandwidth is less than the declared subcarrier spacing",
        "占有周波数帯幅がサブキャリア間隔より狭い",
    ),
    settled_by=Text("Correcting the unit of either", "いずれかの単位を訂正する"),
)
def narrower_than_a_subcarrier(pointer: str, occupied: float, spacing: Quantity) -> Iterator[Observation]:
    if occupied < spacing.value:
        words = Text(
            "the channel is {width} wide, less than the subcarrier spacing of {spacing}: check their units",
            "占有周波数帯幅 {width} がサブキャリア間隔 {spacing} より狭くなっています。単位を確認してください",
            width=hertz(occupied),
            spacing=spacing,
        )
        yield Observation(pointer, words)
