"""Chooses the column that holds the correction. Where that is open, nothing is chosen and the user is asked."""

from collections.abc import Sequence

import numpy as np

from compliance.errors import InputError
from compliance.readers.corrections.stated import RawTable, Standing
from compliance.readers.sheet import simplify
from compliance.text import Text, quoted


def choose_table(tables: Sequence[RawTable], column: str | None, is_described: bool) -> RawTable | Text:
    """The table, or what to ask. `is_described` says that the declaration gives the file a role or a unit."""
    found = list_candidates(tables) if column is None else _find_named(tables, column)
    if not found:
        return (
            _ask_for_one(tables) if any(t.standing is Standing.OTHER for t in tables) else explain_no_candidate(tables)
        )
    table = found[0]
    if table.standing is Standing.NEVER:
        return explain_no_candidate(found)
    if len(found) > 1 and not (table.layout == "Anritsu" and all(_are_equal(table, other) for other in found)):
        return _ask_for_one(found)
    if table.standing is Standing.UNKNOWN and column is None and not is_described:
        return _ask_for_one(found)
    return table.fault or table


def list_candidates(tables: Sequence[RawTable]) -> list[RawTable]:
    """The columns that may be the correction."""
    found = [table for table in tables if table.standing not in (Standing.NEVER, Standing.OTHER)]
    if any(table.ports == "21" for table in found):  # a path is measured from port 1 to port 2
        found = [table for table in found if table.ports != "12"]
    named = (Standing.KNOWN, Standing.PART)
    if any(table.standing is Standing.KNOWN or (table.unit and table.standing in named) for table in found):
        return [table for table in found if table.unit or table.standing in named]
    return found


def _find_named(tables: Sequence[RawTable], column: str) -> list[RawTable]:
    wanted = simplify(column)
    exact = [table for table in tables if simplify(table.name) == wanted]
    fitting = exact or [table for table in tables if simplify(table.name).startswith(wanted)]
    fitting = fitting or [table for table in tables if wanted == f"s{table.ports}"]
    usable = [table for table in fitting if table.standing is not Standing.NEVER]
    found = [table for table in usable if table.unit] or usable or fitting[:1]
    if len(found) != 1:
        raise InputError(_ask_for_one(tables))
    return found


def _are_equal(one: RawTable, other: RawTable) -> bool:
    return one.frequency_unit == other.frequency_unit and np.array_equal(one.rows, other.rows)


def _ask_for_one(tables: Sequence[RawTable]) -> Text:
    return Text(
        'give "column" beside "file" to choose one of {names}',
        '"file" と共に "column" を指定し、{names} のうち 1 つを選んでください',
        names=_list_names([table for table in tables if table.standing is not Standing.NEVER] or tables),
    )


def explain_no_candidate(tables: Sequence[RawTable]) -> Text:
    return Text(
        "{names} cannot correct a level; give a column of loss, gain, antenna factor or S21",
        "{names} は補正値として使えません。損失、利得、アンテナ係数又は S21 の列を指定してください",
        names=_list_names(tables),
    )


def _list_names(tables: Sequence[RawTable]) -> str:
    return ", ".join(quoted(table.name) for table in tables[:10])
