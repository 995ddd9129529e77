"""The overall status, exit code and provenance of a run, from a small record (`Brief`) of each declaration."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from compliance import resources
from compliance.engine.options import Options
from compliance.engine.pack_format import read_toml
from compliance.engine.report import (
    Amount,
    DecisionRule,
    DeclarationReport,
    Law,
    PackDigest,
    Provenance,
    Report,
    Result,
    Status,
    Unchecked,
    worst,
)
from compliance.engine.warnings import warnings_of
from compliance.text import Language, Text, joined
from compliance.version import __version__

_EXIT_CODES = {"pass": 0, "fail": 1, "invalid": 2, "incomplete": 3}


class Brief(NamedTuple):
    """All that is kept of a declaration once it is rendered. `owed` is its status for the exit code, after waivers."""

    file: str
    name: str | None
    pack: str | None
    status: Status
    owed: Status
    counts: dict[str, int]  # of results by status, of marginal and waived ones, and of open and answered warnings
    tightest: tuple[float, str] | None  # the least margin in dB, and its rule
    packs: Sequence[PackDigest]
    cited_rules: dict[str, tuple[str, str]]  # the title and explanation of each rule that a short report shows
    warnings: Sequence[str]  # their codes
    unchecked: Sequence[Unchecked]
    modes: Sequence[tuple[str, Status]] = ()  # of a product


def brief(declaration: DeclarationReport, language: Language, fail_marginal: bool) -> Brief:
    results = declaration.results
    counts = dict(declaration.counted)
    owed: list[Status] = ["invalid"] if declaration.errors else []
    cited_rules = {}
    for result in results:
        counts[result.status] = counts.get(result.status, 0) + 1
        finding = result.is_finding
        if finding or result.has_omission:
            explanation = result.explanation.render(language) if result.explanation else ""
            cited_rules[result.rule] = result.title, f"{explanation} ({result.source})"
        if finding:
            counts["marginal"] = counts.get("marginal", 0) + result.marginal
            counts["waived"] = counts.get("waived", 0) + (result.waiver is not None)
            if result.waiver is None:
                owed.append("fail" if result.marginal and fail_marginal else result.status)
    warnings = [each.doubt for each in warnings_of(results)]
    for doubt in warnings:
        state = "answered" if doubt.answer else "warning"
        counts[state] = counts.get(state, 0) + 1
    return Brief(
        file=declaration.file,
        name=declaration.name,
        pack=declaration.category or declaration.kind,
        status=declaration.status,
        owed=worst(owed),
        counts=counts,
        tightest=tightest_margin(results),
        packs=declaration.packs,
        cited_rules=cited_rules,
        warnings=[doubt.code for doubt in warnings],
        unchecked=declaration.unchecked,
        modes=[(mode.name, mode.status) for mode in declaration.modes],
    )


def tightest_margin(results: Iterable[Result]) -> tuple[float, str] | None:
    """The least margin in dB, by a result's value or by its bound, and its rule."""
    margins = ((result.bound_margin or result.margin, result.rule) for result in results)
    return min(((margin.value, rule) for margin, rule in margins if margin and margin.unit == "dB"), default=None)


def summarise(briefs: Sequence[Brief], options: Options, added: Iterable[PackDigest], skipped: list[str]) -> Report:
    """The report of a run, without its declarations."""
    owed = worst(each.owed for each in briefs)
    about, sha256 = read_toml(resources.RULES / "common" / "law.toml")
    packs = {PackDigest(False, "common/law.toml", sha256), *added, *(pack for each in briefs for pack in each.packs)}
    provenance = Provenance(
        tool="compliance",
        version=__version__,
        edition=options.edition,
        law=[Law(law["title"], law["as_in_force"].isoformat()) for law in about["law"]],
        notice=about["notice"][options.language],
        packs=sorted(packs),
    )
    return Report(
        format=1,
        edition=options.edition,
        language=options.language,
        status=worst(each.status for each in briefs),
        exit_code=0 if owed == "incomplete" and options.allow_incomplete else _EXIT_CODES[owed],
        decision_rule=_decision_rule(options),
        provenance=provenance,
        skipped=skipped,
        declarations=[],
    )


def _decision_rule(options: Options) -> DecisionRule:
    parts = [
        Text(
            "Simple acceptance: a value shown to be within its limit passes. A pass is marginal if its margin "
            "is less than the guard band ({guard:g} dB) or than its measurement's stated uncertainty.",
            "単純判定方式により、許容値以内であることが示された値を適合とします。マージンがガードバンド"
            "({guard:g} dB)又は測定の不確かさに満たない適合は「余裕小」と表示します。",
            guard=options.guard_band,
        )
    ]
    if options.strict:
        parts.append(
            Text(
                "The run is strict: a pass with an unanswered warning is incomplete, and a waiver forgives a fail "
                "only if it names that status.",
                "厳格モード(--strict)のため、未回答の警告がある適合は判定不能とし、不適合の免除はその旨を明記した"
                "ものに限ります。",
            )
        )
    if options.fail_marginal:
        parts.append(Text("A marginal pass fails the run.", "余裕小の項目があれば終了コードは 1 になります。"))
    if options.allow_incomplete:
        parts.append(Text("The exit code forgives incomplete results.", "判定不能の項目は終了コードに反映しません。"))
    return DecisionRule(
        statement=joined(parts, " ", "").render(options.language),
        guard_band=Amount(options.guard_band, "dB"),
        fail_marginal=options.fail_marginal,
        allow_incomplete=options.allow_incomplete,
        waivers=options.waivers,
        strict=options.strict,
    )
