"""Limits that are taken from a named table. A case that names one becomes a case for each of its rows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from compliance.engine.pack_format import LIMIT_KEYS, RowOrigin, TableRow
from compliance.engine.rules import Case, Condition
from compliance.errors import SetupError
from compliance.quantities import Dimension, parse
from compliance.text import suggestion

Tables = Mapping[str, Sequence[TableRow]]


@dataclass(frozen=True, slots=True, kw_only=True)
class RowCase(Case):
    """A case with the figure of one row. Its `when` holds the row's conditions and the case's together."""

    origin: RowOrigin
    fits: tuple[Condition, ...]  # the row's
    shared: tuple[Condition, ...]  # those that are the same for every row


def expanded(rule: dict[str, Any], tables: Tables) -> dict[str, Any]:
    """A rule as written, with no reference to a table left in it."""
    if not any(_names(rule)):
        return rule
    cases = rule.get("case") or [{key: rule[key] for key in LIMIT_KEYS if key in rule}]
    if not isinstance(cases, list):
        raise SetupError("case: write each as [[rule.case]]")
    rest = rule if rule.get("case") else {key: value for key, value in rule.items() if key not in LIMIT_KEYS}
    if any(_names({key: value for key, value in rest.items() if key != "case"})):
        raise SetupError("a table belongs in a `case` if it decides `when`, or if the rule has cases")
    outer = rule.get("when", {})
    return rest | {"case": [row for index, case in enumerate(cases) for row in _rows(case, index, outer, tables)]}


def _names(value: Any) -> Iterator[str]:
    if isinstance(value, dict) and "table" in value:
        yield str(value["table"])
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _names(item)


def _rows(case: Any, index: int, outer: Any, tables: Tables) -> Iterator[Any]:
    names = set(_names(case))
    if not names or not isinstance(case, dict):
        yield case
        return
    name = names.pop()
    if names:
        raise SetupError("a case takes its limits from one table only")
    if name not in tables:
        raise SetupError(f'unknown table "{name}"; {suggestion(name, tables).render("en")}')
    if any(not row.when for row in tables[name][:-1]):
        raise SetupError(f'in the table "{name}", a row without `when` hides the rows after it')
    when = case.get("when")
    rows = [row for row in tables[name] if not any(_excludes(row.when, other) for other in (when, outer))]
    if not rows:
        raise SetupError(f'no row of the table "{name}" can fit this case')
    shared = {key: test for key, test in when.items() if not any(_names(test))} if isinstance(when, dict) else {}
    for row in rows:
        filled = {key: _filled(value, row.value) for key, value in case.items()}
        yield filled | {"row": RowOrigin(name, index, row.when, shared)}


def _excludes(first: dict[str, Any], second: Any) -> bool:
    """Whether two conditions ask for different words, so that no equipment meets both."""

    def words(test: Any) -> set[str] | None:
        given = test if isinstance(test, list) else [test]
        # Two figures may be one quantity, in different units.
        return set(given) if all(isinstance(each, str) and each[:1].isalpha() for each in given) else None

    pairs = ((words(first[key]), words(second[key])) for key in first if isinstance(second, dict) and key in second)
    return any(one and other and not one & other for one, other in pairs)


def _filled(value: Any, figure: str) -> Any:
    if isinstance(value, list):
        return [_filled(item, figure) for item in value]
    if not isinstance(value, dict):
        return value
    if "table" not in value:
        return {key: _filled(item, figure) for key, item in value.items()}
    if value.keys() - {"table", "plus"}:
        raise SetupError("a reference to a table takes only `table` and `plus`")
    if "plus" not in value:
        return figure
    level = parse(figure, Dimension.POWER, Dimension.GAIN, Dimension.DECIBELS)
    return f"{level.value + parse(str(value['plus']), Dimension.DECIBELS).value:.12f} {level.unit}"
