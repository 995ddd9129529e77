"""The sentence of a result, and the advice that any rule can give."""

from compliance.base.choices import glossed
from compliance.base.doubts import Effect
from compliance.base.facts import Explanation, Fact, field_name
from compliance.engine.comparison import Comparison
from compliance.engine.judge import Verdict
from compliance.engine.rules import DERIVED, Case
from compliance.quantities import Quantity
from compliance.quantities.quantity import as_if_measured
from compliance.quantities.watts import as_written
from compliance.text import Text, sentences

_WITHIN = Text("{title} is {value}, within the limit of {limit}", "{title}は {value} で、許容値 {limit} 以下です")
_OVER = Text("{title} is {value}, over the limit of {limit}", "{title}は {value} で、許容値 {limit} を超えています")
_ENOUGH = Text("{title} is {value}, at least the {limit} required", "{title}は {value} で、{limit} 以上です")
_SHORT = Text("{title} is {value}, below the {limit} required", "{title}は {value} で、{limit} に達していません")
_INSIDE = Text("{title} is {value}, within the range {limit}", "{title}は {value} で、{limit}の範囲内です")
_OUTSIDE = Text("{title} is {value}, outside the range {limit}", "{title}は {value} で、{limit}の範囲外です")
_ALLOWED = Text("{title} is {value}, which is allowed", "{title}は {value} で、認められています")
_NOT_ALLOWED = Text("{title} is {value}, which is not allowed", "{title}は {value} で、認められていません")
_MET = Text("{title}: the requirement is met, as {value}", "{title}: {value}であり、条件を満たしています")
_NOT_MET = Text("{title}: the requirement is not met, as {value}", "{title}: {value}であり、条件を満たしていません")
_OPEN = Text(
    "{title} is not settled: the evidence gives {value} against the limit of {limit}",
    "{title}は判定できません: 許容値 {limit} に対し、得られた値は {value} です",
)
_UNKNOWN = Text("{title} is not shown to comply", "{title}の適合を確認できません")

# For each form: the sentence of a fail, and of a pass.
_SENTENCES = {
    "at_most": (_OVER, _WITHIN),
    "mask": (_OVER, _WITHIN),
    "at_least": (_SHORT, _ENOUGH),
    "within": (_OUTSIDE, _INSIDE),
    "one_of": (_NOT_ALLOWED, _ALLOWED),
    "required": (_NOT_MET, _MET),
}


def _is_derived(case: Case, fact: Fact) -> bool:
    return fact.limit is not None and (fact.limit != case.limit or case.written == (DERIVED,))


def rounded_limit(case: Case, fact: Fact, comparison: Comparison | None) -> Quantity | None:
    """A derived limit as it is shown beside a value; None where rounding changes nothing."""
    if not (_is_derived(case, fact) and comparison and comparison.limit and comparison.value):
        return None
    rounded = as_if_measured(comparison.limit, comparison.value)
    return None if rounded == comparison.limit else rounded


def _stated(case: Case, fact: Fact, comparison: Comparison | None) -> tuple[object, object]:
    """The value and the limit in the law's terms; None where the plain figure serves."""
    value = fact.value
    if case.form == "required":
        return None if value is None else glossed(bool(value)), case.allowed
    if case.form == "one_of" and not isinstance(value, Quantity):
        return None if value is None else glossed(value), case.allowed
    limit = fact.limit or case.limit
    if not (limit and case.watts and (unit := case.watts.get(limit))):
        return None, rounded_limit(case, fact, comparison)
    shown = comparison.value if comparison else None
    return as_written(shown, unit, limit) if shown else None, as_written(limit, unit, shown)


def _limit(case: Case, fact: Fact, comparison: Comparison) -> object:
    limit = fact.limit or case.limit
    if limit and case.watts and limit in case.watts:
        return as_written(limit, case.watts[limit], comparison.value)
    if not _is_derived(case, fact):
        return case.allowed
    limit = rounded_limit(case, fact, comparison) or comparison.limit
    return limit and as_written(limit, None, comparison.value)


def _rounded(value: object, comparison: Comparison) -> object:
    return as_written(value, None, comparison.limit) if isinstance(value, Quantity) else value


def _value(case: Case, fact: Fact, comparison: Comparison) -> object:
    if fact.other_end is not None:
        return Text(
            "{a} to {b}", "{a}～{b}", a=_rounded(fact.value, comparison), b=_rounded(fact.other_end, comparison)
        )
    value = _stated(case, fact, comparison)[0] or _rounded(fact.value, comparison)
    if case.form != "required":
        return value
    return Text("`{field}` says {value}", "`{field}` の申告は「{value}」", field=field_name(fact.pointer), value=value)


def for_a_table(verdict: Verdict) -> tuple[object, object]:
    """The value and the limit as a table of results shows them; None where the plain figure serves."""
    case, comparison = verdict.case, verdict.comparison
    if case is None or verdict.fact.exempt:
        return None, None
    value, limit = _stated(case, verdict.fact, comparison)
    if case.title and comparison and (shown := value or _rounded(comparison.value, comparison)):
        # It stands under the rule's title, and would be taken for that quantity.
        return Text("{title} {value}", "{title} {value}", title=case.title, value=shown), limit
    return value, limit


def sentence(verdict: Verdict, explanation: Explanation) -> Text:
    rule, status, case, fact, comparison = verdict.rule, verdict.status, verdict.case, verdict.fact, verdict.comparison
    if case is None or fact.exempt or (fact.excused and status == "pass"):
        return Text("{title}: {why}", "{title}: {why}", title=rule.title, why=fact.exempt or fact.excused)
    title = case.title or rule.title
    if comparison is None or (status == "incomplete" and comparison.limit is None):
        words = Text(_UNKNOWN.en, _UNKNOWN.ja, title=title)
    else:
        template = _OPEN if status == "incomplete" else _SENTENCES[case.form][comparison.complies]
        value, limit = _value(case, fact, comparison), _limit(case, fact, comparison)
        words = Text(template.en, template.ja, title=title, value=value, limit=limit)
    return (
        Text("{words} ({where})", "{words}({where})", words=words, where=explanation.where)
        if explanation.where
        else words
    )


def advice(verdict: Verdict, explanation: Explanation, from_table: bool = False) -> Text:
    """For a finding. A value `from_table` has no key that the advice could name."""
    if verdict.guard and verdict.status == "pass" and verdict.least_margin != verdict.margin:
        return Text(
            "it passes, but its bound of {bound} leaves less than the guard band of {guard}",
            "適合していますが、上限値 {bound} に対するマージンがガードバンド {guard} 未満です",
            bound=verdict.fact.bound,
            guard=verdict.guard,
        )
    if verdict.guard and verdict.status == "pass":
        return Text(
            "it passes by less than the guard band or uncertainty of {guard}",
            "適合していますが、マージンがガードバンド又は不確かさ {guard} 未満です",
            guard=verdict.guard,
        )
    if verdict.status == "fail" and verdict.case and verdict.comparison:
        if explanation.remedy:
            return explanation.remedy()
        if from_table:
            limit = _limit(verdict.case, verdict.fact, verdict.comparison)
            return Text("bring it within the limit: {limit}", "許容値({limit})を満たすようにしてください", limit=limit)
        return _remedy(verdict.case, verdict.fact, verdict.comparison)
    unanswered = [doubt for doubt, answer in verdict.doubts if not answer]
    blocking = [doubt for doubt in unanswered if doubt.effect is not Effect.WARNS]  # a warning is a finding of its own
    return sentences(doubt.message for doubt in blocking or unanswered)


def _remedy(case: Case, fact: Fact, comparison: Comparison) -> Text:
    field, limit = field_name(fact.pointer), _limit(case, fact, comparison)
    if case.form == "required":
        return Text(
            "change the equipment to meet this: {needs}",
            "次の条件を満たす設備としてください: {needs}",
            needs=case.requirement,
        )
    if case.form == "one_of":
        return Text(
            "`{field}` must be one of: {limit}",
            "`{field}` は次のいずれかにしてください: {limit}",
            field=field,
            limit=limit,
        )
    if case.form == "within":
        return Text("bring it into the range {limit}", "{limit}の範囲内にしてください", limit=limit)
    if case.form == "at_least":
        return Text(
            "raise `{field}` to {limit} or more", "`{field}` を {limit} 以上にしてください", field=field, limit=limit
        )
    if fact.limit and fact.limit != case.limit:
        limit = fact.limit.rounded_down()
    return Text(
        "lower `{field}` to {limit} or less", "`{field}` を {limit} 以下にしてください", field=field, limit=limit
    )
