"""Channel plans, as certificates and the registry write them.

>>> [each / 1e6 for each in parse_plan("2412～2422MHz(5MHz間隔3波),2484MHz")]
[2412.0, 2417.0, 2422.0, 2484.0]
"""

import re
from collections.abc import Sequence
from functools import lru_cache

from compliance import caps
from compliance.errors import InputError
from compliance.quantities.parsing import normalised, parse
from compliance.quantities.quantity import Dimension
from compliance.text import Text, quoted

_NUMBER, _UNIT = r"[0-9]+(?:\.[0-9]+)?", r"[kMGT]?Hz"
_STEP = rf"{_NUMBER} ?{_UNIT}"
_BEFORE_A_NOTE = r"[ ,、(\[の]*"
_EMISSION_CLASS = r"(?-i:(?:[0-9]{1,3}[HKMG][0-9]{0,2} ?)?[A-Z][0-9X][A-Z])"  # G1D, or 17M5G1D with its bandwidth
_ITEM = re.compile(
    rf"(?:{_EMISSION_CLASS}[ ,、:/]+)*(?P<low>{_NUMBER}) ?(?P<low_unit>{_UNIT})?"
    rf"(?: ?(?:[~〜∼-]|to|から) ?(?P<high>{_NUMBER}) ?(?P<high_unit>{_UNIT})?(?:まで)?)?",
    re.IGNORECASE,
)
_NOTE = re.compile(
    rf"{_BEFORE_A_NOTE}(?:(?:step|spacing|間隔):? ?(?P<step>{_STEP})"
    rf"|(?:in |at |with )?(?P<step_first>{_STEP}) ?"
    r"(?:間隔(?:の周波数)?|ステップ|毎|ごと|おき|steps?|spacing|sep(?:aration|\.)?|intervals?)"
    r"|(?P<count>[0-9]{1,9}) ?(?:波|チャネル|チャンネル|channels?|ch))(?: ?[)\]])?",
    re.IGNORECASE,
)
_SEPARATOR = re.compile(r"(?:[ ,、。;/・]|及び|および|and)*")
_COMMA_BETWEEN_DIGITS = re.compile(r"(?<![0-9.])([0-9]+),([0-9]+)")

_UNREADABLE = Text(
    'is not a frequency or a plan such as "2412-2472 MHz step 5 MHz"',
    '周波数、又は "2412～2472MHz(5MHz間隔13波)" の形式で記述してください',
)
_AMBIGUOUS = Text(
    "has a comma that may be part of a number; leave it out, or put a space after it in a list",
    "コンマが数値の一部か区切りか判別できません。数値には使わず、列挙する場合はコンマの後に空白を入れてください",
)
_TOO_MANY = Text("has more than {n} channels", "チャネルが {n} 個を超えています", n=caps.CHANNELS)


@lru_cache(maxsize=256)
def parse_plan(text: str) -> tuple[float, ...]:
    """Its frequencies in Hz, in rising order. Raises `InputError` with the cause."""
    try:
        return tuple(sorted(set(_frequencies(_unambiguous(text)))))
    except InputError as error:
        raise InputError(Text("{text} {cause}", "{text}: {cause}", text=quoted(text), cause=error.text)) from None


def _unambiguous(text: str) -> str:
    # Normalising would turn 10³ into 103.
    if len(text) > caps.PLAN_CHARACTERS or re.search("[⁰¹²³⁴-⁹₀-₉]", text):
        raise InputError(_UNREADABLE)
    text = normalised(text)
    if any(not int(left) < int(right) < 2 * int(left) for left, right in _COMMA_BETWEEN_DIGITS.findall(text)):
        raise InputError(_AMBIGUOUS)
    return text


def _frequencies(text: str) -> list[float]:
    found: list[float] = []
    waiting: list[re.Match[str]] = []  # for the unit that ends their list
    at = counted = 0
    while item := _ITEM.match(text, at):
        waiting.append(item)
        step, count, at = _notes(text, item.end())
        if unit := item["high_unit"] or item["low_unit"]:
            own = _expanded([_ends(each, unit) for each in waiting], step, count)
            found, waiting = found + own, []
            if count is not None and count not in (len(own), len(found) - counted) and (step or not item["high"]):
                raise InputError(_wrong_count(count, len(own)))
            counted = counted if count is None else len(found)
        elif step or count is not None:
            raise InputError(_UNREADABLE)
        if len(found) > caps.CHANNELS:
            raise InputError(_TOO_MANY)
        at = gap.end() if (gap := _SEPARATOR.match(text, at)) else at
    if waiting or not found or at < len(text):
        raise InputError(_UNREADABLE)
    return found


def _notes(text: str, at: int) -> tuple[float | None, int | None, int]:
    """The step and the count that follow an item, in either order, and where they end."""
    step, count = None, None
    while note := _NOTE.match(text, at):
        if note["count"] and count is None:
            count = int(note["count"])
        elif not note["count"] and step is None:
            step = _hertz(note["step"] or note["step_first"])
        else:
            raise InputError(_UNREADABLE)
        at = note.end()
    return step, count, at


def _hertz(text: str) -> float:
    if not (value := parse(text, Dimension.FREQUENCY).value):
        raise InputError(Text("has a frequency of zero", "周波数は 0 より大きい値でなければなりません"))
    return value


def _ends(item: re.Match[str], unit: str) -> tuple[float, float]:
    low = _hertz(f"{item['low']} {item['low_unit'] or unit}")
    high = _hertz(f"{item['high']} {unit}") if item["high"] else low
    if item["high"] and high <= low:
        raise InputError(Text("must run from low to high", "下限、上限の順に記述してください"))
    return low, high


def _expanded(ranges: Sequence[tuple[float, float]], step: float | None, count: int | None) -> list[float]:
    found = []
    for low, high in ranges:
        own_step = step or _even_step(high - low, count if len(ranges) == 1 else None)
        steps = (high - low) / own_step if high > low else 0.0
        if steps >= caps.CHANNELS:
            raise InputError(_TOO_MANY)
        if abs(steps - round(steps)) > 1e-6 or (high > low and not round(steps)):
            raise InputError(Text("has a step that does not fit its range", "間隔が周波数の範囲と合いません"))
        found += [low + index * own_step for index in range(round(steps))] + [high]
    return found


def _even_step(span: float, count: int | None) -> float:
    """Where a count gives no step of whole kilohertz, the channels are uneven, and only the ends are known."""
    if count is None or not span:
        return span
    if count < 2:
        raise InputError(_wrong_count(count, 2))
    if count > caps.CHANNELS:
        raise InputError(_TOO_MANY)
    return span if span % (1e3 * (count - 1)) else span / (count - 1)


def _wrong_count(count: int, found: int) -> Text:
    return Text(
        "counts {count}, but its frequencies come to {found}",
        "{count} 波とありますが、周波数は {found} 波になります",
        count=count,
        found=found,
    )
