"""Limits that are taken from a named table. A case that names one becomes a case for each of its rows."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from compliance.engine.pack_format import LIMIT_KEYS, TableRow
from compliance.errors import SetupError
from compliance.quantities import Dimension, parse
from compliance.text import suggestion

Tables = Mapping[str, Sequence[TableRow]]


def expanded(rule: dict[str, Any], tables: Tables) -> dict[str, Any]:
    """A rule as written, with no reference to a table left in it."""
    if not any(_names(rule)):
        return rule
    cases = rule.get("case") or [{key: rule[key] for key in LIMIT_KEYS if key in rule}]
    rest = rule if "case" in rule else {key: value for key, value in rule.items() if key not in LIMIT_KEYS}
    if any(_names({key: value for key, value in rest.items() if key != "case"})):
        raise SetupError("a table that decides `when` belongs in a `case`")
    return rest | {"case": [row for case in cases for row in _rows(case, rule.get("when", {}), tables)]}


def _names(value: Any) -> Iterator[str]:
    if isinstance(value, dict) and "table" in value:
        yield str(value["table"])
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _names(item)


def _rows(case: Any, outer: Any, tables: Tables) -> Iterator[Any]:
    names = set(_names(case))
    if not names or not isinstance(case, dict):
        yield case
        return
    name = names.pop()
    if names:
        raise SetupError("a case takes its limits from one table only")
    if name not in tables:
        raise SetupError(f'unknown table "{name}"; {suggestion(name, tables).render("en")}')
    for row in tables[name]:
        if not any(_excludes(row.when, other) for other in (case.get("when"), outer)):
            yield _filled(case, row.value) | {"row": row.when}


def _excludes(first: dict[str, Any], second: Any) -> bool:
    """Whether two conditions ask for different words, so that no equipment meets both."""

    def words(test: Any) -> set[str] | None:
        return {test} if isinstance(test, str) else set(map(str, test)) if isinstance(test, list) else None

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
