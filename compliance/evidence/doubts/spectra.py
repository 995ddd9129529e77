"""Whether a channel's `spectrum` shows its bandwidths."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto

from compliance.base import thresholds
from compliance.base.doubts import Effect, Observation, doubt
from compliance.base.facts import between, db, hertz
from compliance.evidence.terms import BandwidthMethod
from compliance.text import Text


class Fault(Enum):
    READS_LOW = auto()
    GAP = auto()
    METHOD = auto()
    ONLY_A_LINE = auto()
    CUT_OFF = auto()


@doubt(
    "unusable-spectrum",
    Effect.BLOCKS,
    when=Text(
        "A `spectrum` is cut off, has a gap, reads low, or does not suit its `method`",
        "`spectrum` の掃引幅が足りない、欠落がある、値が低く出る設定である、又は `method` に適さない",
    ),
    settled_by=Text("Measuring again", "再測定する"),
)
def unusable_spectrum(
    pointer: str, fault: Fault, channel: float, method: BandwidthMethod, by_power: bool = True
) -> Iterator[Observation]:
    words = {
        Fault.READS_LOW: Text(
            "sweep the spectrum without minimum hold, negative peak or normalising",
            "ミニマムホールド、ネガティブピーク、ノーマライズを使わずに掃引してください",
        ),
        Fault.GAP: Text(
            "supply a trace around {frequency} without gaps, and corrections that reach across it",
            "{frequency} を含み欠落のないトレースと、その全域にわたる補正値を用意してください",
            frequency=hertz(channel),
        ),
        Fault.METHOD: Text(
            "the 23dB method is for 60 GHz with an RBW of 1 MHz; use the power method or measure again",
            "23dB 法は 60 GHz 帯で RBW が 1 MHz の場合に限られます。power 法を使うか再測定してください",
        ),
        Fault.ONLY_A_LINE: Text(
            "only a narrow line stands within 23 dB of the peak; if it is carrier leak, give `measured_frequency`",
            "最大点から 23 dB 以内にあるのは狭い線スペクトルのみです。"
            "キャリアリークであれば `measured_frequency` を記載してください",
        ),
        Fault.CUT_OFF: Text(
            "measure the spectrum over a wider span, until both ends lie {drop} below its peak, carrier leak aside",
            "両端が最大点(キャリアリークを除く)より {drop} 低くなるまで掃引幅を広げて測定してください",
            drop=db(method.clearance if by_power else method.noise_limited_drop or 0.0),
        ),
    }
    yield Observation(pointer, words[fault])


@doubt(
    "wrong-channel",
    Effect.BLOCKS,
    when=Text(
        "The band found in a channel's `spectrum` does not hold its frequency",
        "`spectrum` から求めた帯域が、そのチャネルの周波数を含まない",
    ),
    settled_by=Text("The right trace", "正しいトレースを指定する"),
)
def wrong_channel(pointer: str, channel: float, low: float, high: float, rbw: float) -> Iterator[Observation]:
    slack = max(rbw, thresholds.CARRIER_DRIFT * channel) if rbw else 0.0
    if not low - slack < channel < high + slack:
        words = Text(
            "the spectrum lies from {band}, which does not hold {channel}: name the trace of this channel",
            "スペクトラムの範囲 {band} が {channel} を含みません。このチャネルのトレースを指定してください",
            band=between(low, high),
            channel=hertz(channel),
        )
        yield Observation(pointer, words)


@doubt(
    "neighbours-spectrum",
    Effect.BLOCKS,
    when=Text(
        "A channel's `spectrum` is centred on another declared channel, which overlaps it",
        "`spectrum` の中心が、帯域の重なる別のチャネルの周波数にある",
    ),
    settled_by=Text("The right trace", "正しいトレースを指定する"),
)
def neighbours_spectrum(
    pointer: str, channel: float, low: float, high: float, declared: Sequence[float]
) -> Iterator[Observation]:
    centre = (low + high) / 2
    nearest = min(declared, key=lambda each: abs(each - centre))
    # A lopsided signal may lean towards a neighbour, but not sit on it.
    if abs(nearest - centre) < abs(nearest - channel) / 4:
        words = Text(
            "the spectrum is centred on the channel at {other}, not on {channel}: name the trace of this channel",
            "スペクトラムの中心が {channel} ではなく {other} のチャネルにあります。"
            "このチャネルのトレースを指定してください",
            other=hertz(nearest),
            channel=hertz(channel),
        )
        yield Observation(pointer, words)


@doubt(
    "noisy-bandwidth",
    Effect.PREVENTS_FAIL,
    when=Text(
        "The floor of a `spectrum` adds over 5 % to the occupied bandwidth, which is then only an upper bound",
        "`spectrum` の雑音により占有周波数帯幅が 5 % を超えて広がり、上限値にすぎない",
    ),
    settled_by=Text("More range above the noise, or the 23 dB method", "雑音を下げるか、23 dB 法を用いる"),
)
def noisy_bandwidth(pointer: str, occupied: float, without_floor: float) -> Iterator[Observation]:
    if occupied > without_floor * (1 + thresholds.NOISE_WIDENING):
        words = Text(
            "the noise floor widens the band from about {clean} to {occupied}: measure with more range, "
            'or at 60 GHz use `"method": "23dB"`',
            "雑音により帯域幅が約 {clean} から {occupied} に広がっています。雑音を下げて測定するか、"
            '60 GHz 帯では `"method": "23dB"` を使用してください',
            clean=hertz(without_floor).rounded_up(),
            occupied=hertz(occupied).rounded_up(),
        )
        yield Observation(pointer, words)


@doubt(
    "wide-rbw",
    Effect.BLOCKS,
    when=Text(
        "A least bandwidth is not met after taking off twice the RBW",
        "RBW の 2 倍を差し引くと、必要な帯域幅に達しない",
    ),
    settled_by=Text("A narrower RBW", "RBW を狭くして測定する"),
)
def wide_rbw(pointer: str, bandwidth: float, rbw: float) -> Iterator[Observation]:
    least = hertz(max(bandwidth - thresholds.RBW_WIDENING * rbw, 0))
    words = Text(
        "an RBW of {rbw} widens the signal, which may be only {least} wide: measure with a narrower RBW",
        "RBW {rbw} により信号が広く表示されており、実際は {least} の可能性があります。RBW を狭くして測定してください",
        rbw=hertz(rbw),
        least=least,
    )
    yield Observation(pointer, words, instead=[least])
