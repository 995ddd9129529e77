"""What the reports of a product show, in any format: its ratings, its conditions by modes, and its test items."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from compliance.engine.report import Amount, DeclarationReport, Filing, Result, Tabulated
from compliance.engine.tabulation import measurement, number
from compliance.quantities.quantity import signed
from compliance.reports import phrases
from compliance.reports.style import Style
from compliance.text import Text

RATINGS = Text("Ratings", "定格")
MATRIX = Text("Conditions by mode", "モード別の判定一覧")
MATRIX_KEY = Text(
    "Each cell gives the worst verdict and margin of any channel and voltage. ! marks an open warning.",
    "各欄は全チャネル・全電圧のうち最も悪い判定とマージンです。! は未回答の警告を示します。",
)
TIGHTEST = Text("The tightest result of each condition", "条件ごとの最も厳しい結果")
_MODES_ABREAST = 6

_LEVELS = Text(
    "Each row gives the highest level in its range, in the limit's bandwidth and with ports summed, "
    "so it can differ from the figure in its cell.",
    "各行はその範囲の最大値です。許容値の参照帯域幅に換算し、端子を合算するため、セルの値と異なる場合があります。",
)


class Item(NamedTuple):
    title: Text
    facts: str  # that the item's rules read
    note: Text | None = None


# In the order of every report. The last takes whatever the others do not.
_ITEMS = (
    Item(Text("Frequency deviation", "周波数の偏差"), "frequency_deviation"),
    Item(Text("Occupied bandwidth", "占有周波数帯幅"), "occupied_bandwidth"),
    Item(Text("Occupied band", "使用周波数帯"), "occupied_band"),
    Item(Text("10 dB bandwidth", "10 dB 帯域幅"), "bandwidth_10db"),
    Item(Text("Spreading", "拡散帯域幅及び拡散率"), "spreading_bandwidth spreading_factor"),
    Item(Text("Unwanted emissions", "不要発射の強度"), "unwanted_emissions", _LEVELS),
    Item(Text("In-band emissions", "帯域内の発射の強度"), "in_band_emissions", _LEVELS),
    Item(Text("Power deviation", "空中線電力の偏差"), "power_deviation"),
    Item(
        Text("Rated power and antennas", "空中線電力(定格)及び空中線"),
        "rated_power rated_level total_power gain eirp eirp_density eirp_level beamwidth",
    ),
    Item(Text("Receiver emissions", "副次的に発する電波等の限度"), "receiver_emissions", _LEVELS),
    Item(Text("Exposure", "人体へのばく露"), "power_density"),
    Item(Text("Other conditions", "その他の条件"), ""),
)
_PLACES = {fact: place for place, item in enumerate(_ITEMS) for fact in item.facts.split()}


class ItemTable(NamedTuple):
    item: Item
    results: list[Result]
    names_rules: bool  # it holds several conditions
    sheet: str  # the laboratory's table, if all the cells are in one

    def lead(self, style: Style) -> list[str]:
        """The lines under its title."""
        sources = "; ".join(dict.fromkeys(result.source for result in self.results))
        cells = Text("Cells of {sheet}", "セルの参照先: {sheet}", sheet=self.sheet) if self.sheet else None
        return [f"{style.word('source')}: {sources}", *(style.say(each) for each in (cells, self.item.note) if each)]

    def cell(self, result: Result) -> str:
        return result.cell.address if result.cell and self.sheet else str(result.cell or "")

    def subject(self, result: Result) -> str:
        """What tells a row from its neighbours, beside its mode, channel and voltage."""
        return ": ".join(filter(None, (result.title if self.names_rules else "", row_of(result).subject)))


class Standing(NamedTuple):
    """One cell of the matrix."""

    tone: str
    verdict: str
    margin: str

    def __str__(self) -> str:
        return f"{self.verdict} {self.margin}".strip()


class Matrix(NamedTuple):
    modes: Sequence[str]
    rows: list[tuple[str, list[Standing]]]


def row_of(result: Result) -> Tabulated:
    return result.tabulated or Tabulated("", result.subject or "")


def _place(result: Result) -> int:
    return _PLACES.get(row_of(result).item, len(_ITEMS) - 1)


def filed(filing: Filing | None, style: Style) -> list[tuple[str, str]]:
    """The particulars of the test that were given, each with its name."""
    if filing is None:
        return []
    given = (
        (Text("Report number", "報告書番号"), filing.report_number),
        (Text("Certificate number", "認証番号"), filing.certificate_number),
        (Text("Applicant", "申込者"), filing.applicant),
        (Text("Maker", "製造者"), filing.maker),
        (Text("Model", "型式又は名称"), filing.model),
        (Text("Serial number", "製造番号"), filing.serial_number),
        (Text("Laboratory", "試験機関"), filing.laboratory),
        (Text("Test date", "試験日"), ", ".join(filing.test_dates)),
        (Text("Conditions", "試験条件"), filing.conditions),
    )
    return [(style.say(name), words) for name, words in given if words]


def ratings(declaration: DeclarationReport, style: Style) -> list[list[str]]:
    """The header, then a line for each mode, which ends with its verdict."""
    header = [style.word(key) for key in ("mode", "frequencies", "rated", "category", "status")]
    rows = [
        [mode.name, plan, power or "", f"{style.say(title)} ({mode.category})", style.word(mode.status)]
        for mode in declaration.modes
        if mode.rating
        for plan, power, title in [mode.rating]
    ]
    return [header, *rows]


def _by_condition(results: Iterable[Result]) -> dict[str, list[Result]]:
    """By title, so that the like rules of two categories share a line."""
    conditions: dict[str, list[Result]] = {}
    for result in sorted(results, key=_place):
        conditions.setdefault(result.title, []).append(result)
    return conditions


def worst_of(results: Sequence[Result]) -> Result:
    """By the margins that the tables show. A waived result never hides one that is not."""

    def key(result: Result) -> tuple[object, ...]:
        rank, *closeness = phrases.tightness(result, row_of(result).margin)
        return rank, not result.marginal, result.waiver is not None, closeness

    return min(results, key=key)


def matrices(declaration: DeclarationReport, style: Style, abreast: int = _MODES_ABREAST) -> list[Matrix]:
    """One, unless the modes are too many to stand side by side."""
    names, conditions = [mode.name for mode in declaration.modes], _by_condition(declaration.results)
    found = []
    for modes in (names[start : start + abreast] for start in range(0, len(names), abreast)):
        rows = [
            (title, [_standing([each for each in results if each.mode == mode], style) for mode in modes])
            for title, results in conditions.items()
        ]
        found.append(Matrix(modes, rows))
    return found


def _standing(results: Sequence[Result], style: Style) -> Standing:
    if not results:
        return Standing("", "", "")
    worst = worst_of(results)
    is_warned = any(not doubt.blocks and not doubt.answer for each in results for doubt in each.doubts)
    verdict = phrases.verdict(worst, style) + " !" * is_warned
    return Standing(tone(worst), verdict, phrases.margin(row_of(worst).margin, style))


def tone(result: Result) -> str:
    return "marginal" if result.marginal else result.status


def tightest(declaration: DeclarationReport, style: Style) -> list[list[str]]:
    """The header, then the worst result of each condition that has a figure."""
    rows = [[style.word(key) for key in ("status", "rule", "subject", "value", "limit", "margin")]]
    measured = (each for each in declaration.results if each.value and each.limit)
    for results in _by_condition(measured).values():
        row = row_of(result := worst_of(results))
        figures = (f"{words} {row.unit}".strip() for words in (value_of(row), row.limit))
        where = ", ".join(filter(None, (conditions_of(result), row.subject)))
        rows.append([phrases.verdict(result, style), result.rule, where, *figures, phrases.margin(row.margin, style)])
    return rows if len(rows) > 1 else []


def conditions_of(result: Result) -> str:
    """Such as `11B, 2412 MHz, 3.3 V`."""
    measured_at = (f"{number(each)} {each.unit}" for each in (result.channel, result.voltage) if each)
    return ", ".join([result.mode or "", *measured_at])


def value_of(row: Tabulated) -> str:
    if isinstance(row.value, float):
        if not row.item.endswith("_deviation"):
            return measurement(Amount(row.value, row.unit), row.more_digits)
        return f"{row.value:+.{2 + row.more_digits}f}" if row.more_digits else signed(round(row.value, 2))
    return row.value or ""


def remarks_on(result: Result, style: Style) -> list[str]:
    """What stands under a row: why it has no verdict, what is wrong in the laboratory's cells, and what is excused."""
    is_bare = result.value is None and any(doubt.code == "not-declared" for doubt in result.doubts)  # its row says so
    own = (doubt for doubt in result.doubts if doubt.cell or (doubt.blocks and not is_bare))
    remarks = [phrases.without_cell(doubt) + (f" [{doubt.cell.address}]" if doubt.cell else "") for doubt in own]
    remarks += result.notes if result.has_omission else []
    if result.waiver:
        remarks.append(f"{style.word('waived')}: {phrases.waived(result.waiver, style)}")
    return list(dict.fromkeys(remarks))


def item_tables(declaration: DeclarationReport) -> list[ItemTable]:
    """Rows go by mode, channel and voltage. Those of rules that do not apply are left to the matrix."""
    modes = {mode.name: place for place, mode in enumerate(declaration.modes)}
    rules = {rule: place for place, rule in enumerate(dict.fromkeys(each.rule for each in declaration.results))}

    def order(result: Result) -> tuple[float, ...]:
        measured_at = (each.value if each else 0 for each in (result.channel, result.voltage))
        return modes[result.mode or ""], rules[result.rule], *measured_at

    rows: dict[Item, list[Result]] = {item: [] for item in _ITEMS}
    for result in sorted(declaration.results, key=order):
        if result.status != "not-applicable":
            rows[_ITEMS[_place(result)]].append(result)
    return [_table(item, results) for item, results in rows.items() if results]


def _table(item: Item, results: list[Result]) -> ItemTable:
    pairs = {(each.mode, each.rule) for each in results}
    names_rules = len(item.facts.split()) != 1 or len(pairs) > len({mode for mode, _ in pairs})
    sheets = {each.cell.table for each in results if each.cell}
    return ItemTable(item, results, names_rules, sheets.pop() if len(sheets) == 1 else "")
