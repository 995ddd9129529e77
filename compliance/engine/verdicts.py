"""Every verdict on one part: the rules, the review of its tables, the second readings, the run's decision rule."""

from compliance.base.catalogue import codes
from compliance.base.fields import Answer
from compliance.engine.checks import Submission, checks
from compliance.engine.judge import Judge, Verdict, apply_decision_rule
from compliance.engine.options import Options
from compliance.engine.parts import Part
from compliance.engine.second_readings import lost_passes
from compliance.engine.selection import Selection
from compliance.errors import InputError
from compliance.text import Text, quoted, suggestion

_NOTHING_BINDS = Text(
    "no rule of this category binds this equipment", "この区分には、この設備に適用される条件がありません"
)


def verdicts_on(part: Part, options: Options) -> tuple[list[Verdict], list[InputError]]:
    """With any error the declaration is invalid, and there are no verdicts."""
    answers, mode = part.declaration.answers or (), part.context.mode
    own_answers = [each for each in answers if not each.mode or (mode and mode.is_called(each.mode))]
    judge = Judge(Selection(part.declaration, part.context), own_answers)
    verdicts, errors = _apply_rules(judge, part)
    errors[:0] = [_unknown_doubt(answer, index) for index, answer in enumerate(answers) if answer.doubt not in codes()]
    if errors:
        return [], errors
    _add_later_doubts(judge, part, verdicts)
    for verdict in (each for each in verdicts if each.status == "pass"):
        apply_decision_rule(verdict, options)
    return verdicts, []


def _apply_rules(judge: Judge, part: Part) -> tuple[list[Verdict], list[InputError]]:
    verdicts: list[Verdict] = []
    errors = []
    for rule in part.pack.rules:
        try:
            verdicts += judge.apply(rule)
        except InputError as error:
            errors.append(error)
    has_category = hasattr(part.declaration, "category")
    if has_category and not errors and all(each.status == "not-applicable" for each in verdicts):
        errors.append(InputError(_NOTHING_BINDS, "/category"))
    return verdicts, errors


def _add_later_doubts(judge: Judge, part: Part, verdicts: list[Verdict]) -> None:
    """Those that need the verdicts, and those that bear on every pass."""
    for index, doubt in part.review([verdict.outcome for verdict in verdicts]) if part.review else ():
        judge.add_doubt(verdicts[index], doubt)
    for verdict, warning in lost_passes(part.declaration, part.pack, part.context, verdicts):
        judge.warn(verdict, [warning])
    about_the_whole = checks.run(Submission(part.declaration, part.pack))
    for verdict in (each for each in verdicts if each.status == "pass"):
        verdict.keep_fewest_warnings()
        if about_the_whole:
            judge.warn(verdict, about_the_whole)


def _unknown_doubt(answer: Answer, index: int) -> InputError:
    cause = Text(
        "unknown doubt {code}; {hint}",
        "疑義 {code} はありません。{hint}",
        code=quoted(answer.doubt),
        hint=suggestion(answer.doubt, codes()),
    )
    return InputError(cause, f"/answers/{index}/doubt")
