"""`compliance.check`, for programs."""

import json
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from compliance.base.fields import Scalar
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.report import EDITIONS, DeclarationReport, Edition, Report
from compliance.engine.summary import brief, summarise
from compliance.errors import InputError, SetupError
from compliance.quantities import Dimension
from compliance.run.batch import check_target
from compliance.run.discovery import discover
from compliance.text import LANGUAGES, Language, Text

AnyPath = str | os.PathLike[str]


def check(
    source: AnyPath | Iterable[AnyPath] | Mapping[str, Any],
    *,
    edition: Edition = "ordinance",
    lang: Language = "en",
    rules: AnyPath | Iterable[AnyPath] = (),
    schema: AnyPath | None = None,
    evidence_root: AnyPath | None = None,
    confine: bool = False,
    guard_band: str = "0 dB",
    fail_marginal: bool = False,
    allow_incomplete: bool = False,
    waivers: bool = True,
    strict: bool = False,
    folder: AnyPath = ".",
) -> Report:
    """Check a file, a folder, several of them, or a declaration given as a dict.

    The keywords are the options of `compliance check`; project settings are not read. A dict may hold pint
    quantities, and the files that it names are relative to `folder`. A broken declaration comes back as
    `invalid`. A broken pack, schema or argument raises `SetupError`.
    """
    if edition not in EDITIONS or lang not in LANGUAGES:
        raise SetupError(f"edition must be one of {EDITIONS}, and lang one of {LANGUAGES}")
    try:
        guard = Scalar(Dimension.DECIBELS, 0).read(_as_json(guard_band) if hasattr(guard_band, "units") else guard_band)
    except InputError as error:
        raise SetupError(f"guard_band: {error}") from None
    options = Options(
        edition,
        lang,
        tuple(map(Path, _list_paths(rules))),
        Path(schema) if schema else None,
        Path(evidence_root) if evidence_root else None,
        guard,
        fail_marginal,
        allow_incomplete,
        waivers,
        drawings=True,
        strict=strict,
        confine=confine,
    )
    checker = Checker(options)
    if isinstance(source, Mapping):
        declarations, skipped = [_check_mapping(checker, source, os.fspath(folder))], []
    else:
        found = discover(_list_paths(source), confine=confine)
        if not found.targets:
            raise SetupError("there is nothing to check")
        declarations, skipped = [check_target(checker, target) for target in found.targets], found.skipped
    briefs = [brief(declaration, lang, fail_marginal) for declaration in declarations]
    report = summarise(briefs, options, checker.rulebook.added, skipped)
    report.declarations = declarations
    return report


def _list_paths(given: AnyPath | Iterable[AnyPath]) -> list[str]:
    return [os.fspath(given)] if isinstance(given, str | os.PathLike) else [os.fspath(path) for path in given]


def _check_mapping(checker: Checker, declaration: Mapping[str, Any], folder: str) -> DeclarationReport:
    """The dict is turned into JSON, so that it goes through exactly the checks that a file does."""
    try:
        data = json.dumps(declaration, default=_as_json).encode()
    except (TypeError, ValueError, RecursionError) as error:
        cause = Text("this cannot be written as JSON: {why}", "JSON として表せません: {why}", why=str(error))
        return checker.refused("<dict>", InputError(cause))
    return checker.check_bytes("<dict>", data, folder, positions=False)


def _as_json(value: Any) -> Any:
    if hasattr(value, "magnitude") and hasattr(value, "units"):  # a pint quantity, of any registry
        return (
            list(value) if getattr(value.magnitude, "ndim", 0) else f"{float(value.magnitude)!r} {_format_unit(value)}"
        )
    if hasattr(value, "tolist"):  # a numpy number or array
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "isoformat"):
        return value.isoformat()
    raise TypeError(type(value).__name__)


def _format_unit(quantity: Any) -> str:
    """Abbreviate each factor separately, since pint cannot abbreviate decibels in a product such as dBm/MHz."""
    above: list[str] = []
    below: list[str] = []
    for name, power in quantity.to_tuple()[1]:
        symbol = format(type(quantity)(1, name.removeprefix("delta_")).units, "~C")
        (above if power > 0 else below).append(symbol if abs(power) == 1 else f"{symbol}**{abs(power):g}")
    return "/".join(["*".join(above), *below])
