"""Every verdict on one valid declaration: the rules, then the second readings, then the run's decision rule."""

from compliance.base.catalogue import codes
from compliance.base.facts import Context
from compliance.base.fields import Answer, Declaration
from compliance.engine.checks import Submission, checks
from compliance.engine.judge import Judge, Verdict, apply_decision_rule
from compliance.engine.options import Options
from compliance.engine.rulebook import Pack
from compliance.engine.second_readings import lost_passes
from compliance.engine.selection import Selection
from compliance.errors import InputError
from compliance.text import Text, quoted, suggestion

_NOTHING_BINDS = Text(
    "no rule of this category binds this equipment", "この区分には、この設備に適用される条件がありません"
)


def verdicts_on(
    declaration: Declaration, pack: Pack, context: Context, options: Options
) -> tuple[list[Verdict], list[InputError]]:
    """With any error the declaration is invalid, and there are no verdicts."""
    answers = declaration.answers or ()
    judge = Judge(Selection(declaration, context), answers)
    verdicts: list[Verdict] = []
    errors = [_unknown_doubt(answer, index) for index, answer in enumerate(answers) if answer.doubt not in codes()]
    for rule in pack.rules:
        try:
            verdicts += judge.apply(rule)
        except InputError as error:
            errors.append(error)
    if not errors and hasattr(declaration, "category") and all(each.status == "not-applicable" for each in verdicts):
        errors.append(InputError(_NOTHING_BINDS, "/category"))
    if errors:
        return [], errors

    for verdict, warning in lost_passes(declaration, pack, context, verdicts):
        judge.warn(verdict, [warning])
    about_the_whole = checks.run(Submission(declaration, pack))
    for verdict in (each for each in verdicts if each.status == "pass"):
        verdict.keep_fewest_warnings()
        if about_the_whole:
            judge.warn(verdict, about_the_whole)
        apply_decision_rule(verdict, options)
    return verdicts, []


def _unknown_doubt(answer: Answer, index: int) -> InputError:
    cause = Text(
        "unknown doubt {code}; {hint}",
        "疑義 {code} はありません。{hint}",
        code=quoted(answer.doubt),
        hint=suggestion(answer.doubt, codes()),
    )
    return InputError(cause, f"/answers/{index}/doubt")
