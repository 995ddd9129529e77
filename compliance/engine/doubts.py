"""The catalogue of doubts, those about a declaration as a whole, and the answers to them."""

from collections.abc import Iterator, Sequence
from importlib import import_module
from typing import Any

from compliance.base.doubts import CHECKS, Check, Doubt, Effect, Observation, doubt
from compliance.base.fields import Answer, Declaration
from compliance.engine.rulebook import Pack
from compliance.errors import InputError
from compliance.kinds import load_kind
from compliance.quantities import Quantity
from compliance.resources import KINDS
from compliance.text import Text, quoted, suggestion


def catalogue() -> dict[str, Check[Any]]:
    """Every doubt, by its code."""
    for kind in KINDS:
        load_kind(kind)
    # The kinds import these only when they need them.
    for module in ("antennas.doubts", "base.plausibility", "evidence.doubts.unlabelled"):
        import_module(f"compliance.{module}")
    return dict(sorted(CHECKS.items()))


def about_the_whole(declaration: Declaration, pack: Pack) -> list[Doubt]:
    """These bear on every pass of the declaration."""
    own = example_values(declaration) + calibration_expired(declaration) + draft_unfinished(declaration)
    return own + unused_input(declaration, pack) + own_category(pack)


@doubt(
    "example-values",
    Effect.WARNS,
    when=Text(
        '`"example": true`, which every template carries, is still there', 'ひな形の `"example": true` が残っている'
    ),
    settled_by=Text("Entering your own values, then removing the key", "実際の値に置き換えてからこのキーを削除する"),
)
def example_values(declaration: Declaration) -> Iterator[Observation]:
    if declaration.example:
        yield Observation(
            "/example",
            Text(
                "these are a template's made-up values: replace them with your own, then remove `example`",
                "ひな形の架空の値です。実際の値に置き換えてから `example` を削除してください",
            ),
        )


@doubt(
    "draft-unfinished",
    Effect.WARNS,
    when=Text(
        "`metadata.draft` still holds files that `compliance draft` could not place",
        "`compliance draft` が振り分けられなかったファイルが `metadata.draft` に残っている",
    ),
    settled_by=Text("Placing them, then removing the list", "振り分けてから一覧を削除する"),
)
def draft_unfinished(declaration: Declaration) -> Iterator[Observation]:
    draft = (declaration.metadata or {}).get("draft")
    for key in ("unplaced", "waiting", "spectra", "held_back") if isinstance(draft, dict) else ():
        if draft and draft.get(key):
            words = Text(
                "the files in `metadata.draft.{key}` were not judged: "
                "place those that are evidence, then remove the list",
                "`metadata.draft.{key}` のファイルは判定していません。"
                "測定データを該当する欄に移し、一覧を削除してください",
                key=key,
            )
            yield Observation(f"/metadata/draft/{key}", words)


@doubt(
    "unused-input",
    Effect.WARNS,
    when=Text(
        "A section of the declaration is read by no rule of its category", "その区分のどの条件も参照しない項目がある"
    ),
    settled_by=Text("Moving or removing the section", "項目を移すか削除する"),
)
def unused_input(declaration: Declaration, pack: Pack) -> Iterator[Observation]:
    for section in pack.unread_sections:
        if getattr(declaration, section):
            yield Observation(
                f"/{section}",
                Text(
                    "no rule of {category} reads `{section}`, so it was not judged: move or remove it",
                    "{category} には `{section}` を参照する条件がなく、判定していません。移すか削除してください",
                    category=pack.name,
                    section=section,
                ),
            )


@doubt(
    "calibration-expired",
    Effect.WARNS,
    when=Text(
        "An instrument's calibration was due before the last day of the test, or is dated after it",
        "測定器の校正の有効期限が試験の最終日より前である、又は校正日が最終日より後である",
    ),
    settled_by=Text("The calibration that held on that day, or a new test", "試験日に有効な校正の記載、又は再測定"),
)
def calibration_expired(declaration: Declaration) -> Iterator[Observation]:
    if not (filing := declaration.filing) or not filing.test_date:
        return
    day = filing.test_date[-1]
    for index, each in enumerate(filing.instruments or ()):
        pointer, name = f"/filing/instruments/{index}", quoted(each.name)
        if each.calibration_due and each.calibration_due < day:
            yield Observation(
                f"{pointer}/calibration_due",
                Text(
                    "the calibration of {name} held until {due}, but the test was on {day}: "
                    "give the calibration that held then, or measure again",
                    "{name} の校正の有効期限は {due} で、試験日 {day} には切れています。"
                    "試験日に有効な校正を記載するか、再測定してください",
                    name=name,
                    due=each.calibration_due,
                    day=day,
                ),
            )
        elif each.calibration_date and each.calibration_date > day:
            yield Observation(
                f"{pointer}/calibration_date",
                Text(
                    "{name} was calibrated on {done}, after the test on {day}: give the calibration that held then",
                    "{name} の校正日 {done} は試験日 {day} より後です。試験日に有効な校正を記載してください",
                    name=name,
                    done=each.calibration_date,
                    day=day,
                ),
            )


@doubt(
    "own-category",
    Effect.WARNS,
    when=Text(
        "An added pack defines a category that is now built in, and is applied in its place",
        "追加の条件ファイルが組込みの区分と同名の区分を定義しており、組込みの条件に代えて適用している",
    ),
    settled_by=Text(
        "Renaming it, or `extends` in place of `category`", "名前を変えるか、`category` を `extends` にする"
    ),
)
def own_category(pack: Pack) -> Iterator[Observation]:
    if pack.stands_in:
        words = Text(
            "an added pack defines {category}, so the built-in rules of that name were not applied: "
            "remove it, or turn its `category` into `extends`",
            "追加の条件ファイルが {category} を定義しているため、同名の組込みの条件は適用していません。"
            "削除するか、`category` を `extends` に変更してください",
            category=pack.name,
        )
        yield Observation("/category", words)


@doubt(
    "nothing-to-judge",
    Effect.BLOCKS,
    when=Text("The declaration has no subject of the kind that the rule judges", "条件の対象となる記載がない"),
    settled_by=Text("Declaring one, or a `when` in the rule", "対象を記載するか、条件に `when` を加える"),
)
def nothing_to_judge() -> Iterator[Observation]:
    yield Observation(
        "", Text("the declaration holds nothing that this rule can judge", "この条件で判定できる記載がありません")
    )


@doubt(
    "unread-notice",
    Effect.BLOCKS,
    when=Text("The condition is set in a notice that was not read", "条件を定める告示を確認できていない"),
    settled_by=Text("Checking against the notice yourself, then a waiver", "告示と照合したうえで免除を記載する"),
)
def unread_notice(pointer: str, notice: Text) -> Iterator[Observation]:
    words = Text("{notice}: check the equipment against it yourself", "{notice}。別途照合してください", notice=notice)
    yield Observation(pointer, words)


@doubt(
    "wrong-form",
    Effect.BLOCKS,
    when=Text(
        "A power is given as a total where the limit is per MHz, or the reverse",
        "許容値が 1 MHz 当たりの電力であるのに総電力で記載されている、又はその逆である",
    ),
    settled_by=Text("The power in the limit's form", "許容値と同じ形式で記載する"),
)
def wrong_form(pointer: str, limit: Quantity) -> Iterator[Observation]:
    words = Text(
        "for this equipment the limit is in {unit}: give the power in that form",
        "この設備の許容値の単位は {unit} です。空中線電力をこの形式で記載してください",
        unit=limit.unit.replace("dBm", "mW"),
    )
    yield Observation(pointer, words)


def unknown_answers(answers: Sequence[Answer]) -> list[InputError]:
    errors = []
    for index, answer in enumerate(answers):
        if answer.doubt not in CHECKS and answer.doubt not in catalogue():
            cause = Text(
                "unknown doubt {code}; {hint}",
                "疑義 {code} はありません。{hint}",
                code=quoted(answer.doubt),
                hint=suggestion(answer.doubt, catalogue()),
            )
            errors.append(InputError(cause, f"/answers/{index}/doubt"))
    return errors
