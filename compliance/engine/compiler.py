"""Compiles a rule from a pack: checks it against the facts of its kind, and parses its limits and conditions.

A mistake in a pack is thus reported when the pack loads, not when some declaration first meets the rule. For
example, `at_most = "10 mW"` becomes a `Case` whose limit is 10 dBm, and is refused if its fact is a frequency.
"""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, replace
from itertools import pairwise
from typing import Any

from compliance.base.choices import glossed
from compliance.base.facts import MEGAHERTZ, FactType, MaskRows
from compliance.base.fields import Model
from compliance.engine.pack_format import CaseFormat, LimitFormat, RuleFormat, flattened, validated
from compliance.engine.report import Edition
from compliance.engine.rules import COMPARISONS, DERIVED, FORMS, Case, Choice, Condition, Rule
from compliance.engine.tables import RowCase
from compliance.errors import SetupError
from compliance.quantities import Dimension, Interval, Quantity, parse, parse_interval
from compliance.quantities.watts import watts_in
from compliance.text import Text, joined, sentences, suggestion, verbatim

Facts = Mapping[str, FactType]

_WORKED_OUT = re.compile(r"\.[0-9]{12} ")  # a table's figure plus some decibels


def with_terms(terms: Model, more: dict[str, Any]) -> Model:
    """A copy of `terms` in which the keys of `more` are validated and overridden."""
    if not more:
        return terms
    own = validated(type(terms), more)
    return terms.model_copy(update={key: getattr(own, key) for key in more})


def compile_rule(written: RuleFormat, known: Facts, terms: Model, edition: Edition) -> Rule:
    if edition not in written.editions:
        absent = Text(
            "only the {editions} edition has this rule", "{editions} 版のみの条件です", editions=written.editions[0]
        )
        source = verbatim(written.source or "")
        return Rule(written.id, written.title.text, source, cases=(), inapplicable=absent, explanation=absent)
    if written.source is None:
        raise SetupError(f"it names no source for the {edition} edition")
    if written.case and any(getattr(written, form) is not None for form in (*FORMS, "either", "unread")):
        raise SetupError("a rule with cases has its limits in them")
    terms = with_terms(terms, written.terms)
    cases = tuple(_compile_case(case, written, known, with_terms(terms, case.terms)) for case in written.case)
    cases = cases or (_compile_case(written, written, known, terms),)
    if any(not case.when for case in cases[:-1]):
        raise SetupError("a case without `when` hides the cases after it")

    source = verbatim(written.source)
    help_, note, caveat = (words.text if words else None for words in (written.help, written.note, written.caveat))
    if caveat:
        source = Text(f"{written.source} ({caveat.en})", f"{written.source}({caveat.ja})")
    conditions = joined((case.condition for case in _broadest_cases(cases)), ", or ", "、又は ")
    inapplicable = Text("it binds only when {conditions}", "{conditions}場合にのみ適用されます", conditions=conditions)
    explanation = sentences([*map(_describe_case, cases), *filter(None, (help_, note))])
    own = tuple(f"{key} = {value}" for part in (written, *written.case) for key, value in flattened(part.terms))
    return Rule(
        id=written.id,
        title=written.title.text,
        source=source,
        cases=cases,
        inapplicable=joined([inapplicable]),
        explanation=explanation,
        help=help_,
        note=note,
        caveat=caveat,
        own_terms=own,
    )


def _broadest_cases(cases: Sequence[Case]) -> list[Case]:
    """The cases, without any whose conditions are those of another case plus some more."""
    worded = {frozenset(str(condition.words) for condition in case.when): case for case in cases}
    return [case for words, case in worded.items() if not any(other < words for other in worded)]


def _describe_case(case: Case) -> Text:
    if not case.when:
        return case.requirement
    return Text("when {when}: {needs}", "{when}場合: {needs}", when=case.condition, needs=case.requirement)


def _look_up_fact(name: str, known: Facts, terms: Model, form: str) -> FactType:
    if name not in known:
        raise SetupError(f'unknown fact "{name}"; {suggestion(name, known).render("en")}')
    fact = known[name]
    for needed in fact.needs:
        if needed in FORMS and needed != form:
            raise SetupError(f'the fact "{name}" goes only with `{needed}`')
        if needed not in FORMS and getattr(terms, needed) is None:
            raise SetupError(f'the fact "{name}" needs the term `{needed}`')
    return fact


def _compile_case(written: CaseFormat, rule: RuleFormat, known: Facts, terms: Model) -> Case:
    if (row := written.row) is None:
        whens = [rule.when] if written is rule else [rule.when, written.when]
        return _compile_limits(written, rule, _compile_conditions(whens, known, terms), known, terms)
    case = _compile_limits(
        written, rule, _compile_conditions([rule.when, written.when, row.when], known, terms), known, terms
    )
    return RowCase(
        **{field.name: getattr(case, field.name) for field in fields(case)},
        origin=row,
        fits=_compile_conditions([row.when], known, terms),
        shared=_compile_conditions([rule.when, row.shared], known, terms),
    )


def _compile_limits(
    written: CaseFormat, rule: RuleFormat, when: tuple[Condition, ...], known: Facts, terms: Model
) -> Case:
    unread = written.unread.text if written.unread else None
    has_form = any(getattr(written, form) is not None for form in FORMS)
    if written.either:
        first, *rest = written.either
        if has_form or first.when:
            raise SetupError("`either` holds all the limits of its case, and the first of them has no `when`")
        others = []
        for each in rest:
            own = with_terms(terms, each.terms)
            other = _compile_limit(each, rule, _compile_conditions([each.when], known, own), known, own)
            others.append(replace(other, unread=unread))
        return replace(
            _compile_limit(first, rule, when, known, with_terms(terms, first.terms)),
            others=tuple(others),
            unread=unread,
        )
    if unread and not has_form:
        return Case(when, facts={}, terms=terms, form="required", written=(), unread=unread)
    return replace(_compile_limit(written, rule, when, known, terms), unread=unread)


def _compile_limit(
    written: LimitFormat, rule: RuleFormat, when: tuple[Condition, ...], known: Facts, terms: Model
) -> Case:
    forms = [form for form in FORMS if getattr(written, form) is not None]
    names = written.fact or rule.fact
    if len(forms) != 1 or names is None:
        raise SetupError(f"give a `fact` and exactly one of {', '.join(FORMS)}")
    form = forms[0]
    if not isinstance(names, str) and form != "required":
        raise SetupError("only `required` takes a list of facts")
    facts = {name: _look_up_fact(name, known, terms, form) for name in ([names] if isinstance(names, str) else names)}
    title = written.title.text if written.title and written is not rule else None
    return _with_limit(Case(when, facts, terms, form, written=(), title=title), getattr(written, form))


def _with_limit(case: Case, given: Any) -> Case:
    """Fill in a case's limit from what the pack gives for its form, if that form suits the fact."""
    form, (name, fact) = case.form, next(iter(case.facts.items()))
    if fact.either_form and form not in ("at_most", "at_least"):
        raise SetupError(f'the fact "{name}" goes only with `at_most` or `at_least`')
    if form == "required" and all(each.holds is bool for each in case.facts.values()):
        return replace(case, any_suffices=given == "any")
    if form == "mask" and fact.holds == "mask":
        rows, limits = _compile_mask(given, case.terms), tuple(given.values())
        watts = {limit: unit for (_, limit), text in zip(rows, limits, strict=True) if (unit := watts_in(text))}
        return replace(case, written=limits, mask=rows, watts=watts)
    if fact.sets_limit:
        if (form, given) != (fact.limit_form, DERIVED):
            raise SetupError(f'the fact "{name}" brings its own limit: write {fact.limit_form} = "{DERIVED}"')
        return replace(case, written=(DERIVED,))
    if form == "one_of" and isinstance(fact.holds, Dimension | tuple):
        return replace(case, written=tuple(given), choices=tuple(_parse_choice(word, fact) for word in given))
    if form in ("within", "at_most", "at_least") and isinstance(fact.holds, Dimension):
        return _with_numeric_limit(case, given, fact, fact.holds)
    raise SetupError(f'`{form}` does not suit the fact "{name}"')


def _with_numeric_limit(case: Case, given: Any, fact: FactType, dimension: Dimension) -> Case:
    if case.form == "within":
        spans = (given,) if isinstance(given, str) else tuple(given)
        return replace(case, written=spans, intervals=tuple(parse_interval(span, dimension) for span in spans))
    limit, unit = _parse_limit(given, fact), watts_in(given)
    shown = str(limit) if _WORKED_OUT.search(given) else given
    return replace(case, written=(shown,), limit=limit, watts={limit: unit} if unit else None)


def _parse_limit(text: object, fact: FactType) -> Quantity:
    if not isinstance(text, str) or not isinstance(fact.holds, Dimension):
        raise SetupError(f"{text!r} cannot be compared with this fact")
    if fact.holds is Dimension.NUMBER and re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", text):
        return Quantity(float(text), fact.holds)
    quantity = parse(text, fact.holds)
    if quantity.bandwidth not in ((None, MEGAHERTZ) if fact.either_form else (fact.bandwidth,)):
        raise SetupError(f'"{text}" is not in {Quantity(0, fact.holds, fact.bandwidth).unit}, as the fact is')
    if quantity.value <= 0 and fact.holds in (Dimension.SHARE, Dimension.POWER_DENSITY):
        raise SetupError(f'"{text}" must be above zero')
    return quantity


def _parse_choice(word: object, fact: FactType) -> Choice:
    if fact.holds is bool and isinstance(word, bool):
        return word
    if isinstance(fact.holds, tuple) and isinstance(word, str):
        if word not in fact.holds:
            raise SetupError(f'the fact is never "{word}"; {suggestion(word, fact.holds).render("en")}')
        return word
    return _parse_limit(word, fact)


def _compile_conditions(whens: list[dict[str, Any]], known: Facts, terms: Model) -> tuple[Condition, ...]:
    """The conditions of a rule, its case and a table's row together, without any that another implies."""
    kept: list[Condition] = []
    for new in (condition for when in whens for condition in _compile_when(when, known, terms)):
        if not any(_implies(old, new) for old in kept):
            kept = [*(old for old in kept if not _implies(new, old)), new]
    return tuple(kept)


def _implies(first: Condition, second: Condition) -> bool:
    narrow, wide = first.allowed, second.allowed
    if first.name != second.name or isinstance(narrow, Interval) or isinstance(wide, Interval):
        return False
    return set(narrow) <= set(wide)


def _compile_when(when: dict[str, Any], known: Facts, terms: Model) -> Iterator[Condition]:
    for name, test in when.items():
        fact = _look_up_fact(name, known, terms, "when")
        called = fact.name or Text("`{name}`", "`{name}` ", name=name)
        if test in ({}, []):
            raise SetupError(f"the condition on {name} is empty")
        if fact.either_form and (not isinstance(test, dict) or "overlaps" in test):
            raise SetupError(f'the fact "{name}" goes only with above, at_least, below or at_most')
        if not isinstance(test, dict):
            words = test if isinstance(test, list) else [test]
            listed = joined(map(glossed, words), " or ", "」又は「")
            yield Condition(
                name,
                fact,
                tuple(_parse_choice(word, fact) for word in words),
                _describe_condition("is", called, listed),
            )
            continue
        for comparison, text in test.items():
            if comparison not in COMPARISONS or comparison == "is":
                raise SetupError(f'unknown comparison "{comparison}"; use above, at_least, below, at_most or overlaps')
            if comparison == "overlaps" and isinstance(fact.holds, Dimension):
                span = parse_interval(str(text), fact.holds)
                yield Condition(
                    name, fact, span, _describe_condition(comparison, called, span.in_words()), overlaps=True
                )
                continue
            value, dimension, bandwidth = _parse_limit(text, fact)
            low, high = (value, math.inf) if comparison in ("above", "at_least") else (-math.inf, value)
            included = comparison.startswith("at_")
            span = Interval(low, high, included, included, dimension)
            yield Condition(
                name, fact._replace(bandwidth=bandwidth), span, _describe_condition(comparison, called, text)
            )


def _describe_condition(comparison: str, fact: Text, limit: object) -> Text:
    return Text(COMPARISONS[comparison].en, COMPARISONS[comparison].ja, fact=fact, limit=limit)


def _compile_mask(written: dict[str, str], terms: Model) -> MaskRows:
    rows = [
        (parse_interval(span, Dimension.FREQUENCY), parse(limit, Dimension.POWER)) for span, limit in written.items()
    ]
    if any(limit.bandwidth is None for _, limit in rows):
        raise SetupError('each limit of a mask needs its reference bandwidth, as in "-30 dBm/MHz"')
    for (first, _), (second, _) in pairwise(rows):
        if first.high > second.low or (first.high == second.low and first.high_included == second.low_included):
            raise SetupError(f"{first} and {second} must rise, and a shared edge must belong to exactly one")
    ends = any(getattr(terms, key) for key in ("evidence_to", "evidence_to_harmonic"))
    if rows[-1][0].high == math.inf and not ends:
        raise SetupError("a mask without an upper end needs the term `evidence_to` or `evidence_to_harmonic`")
    return tuple(rows)
