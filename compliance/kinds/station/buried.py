"""Whether the formula for buried stations holds for a site."""

from compliance.base.facts import Explanation, Fact, Question, db, need, term
from compliance.errors import InputError
from compliance.kinds.station.doubts import outside_the_study
from compliance.kinds.station.model import Buried, Station, Terms
from compliance.text import Text


def coefficient(station: Station, buried: Buried) -> float:
    if station.correction is None:
        return buried.coefficient
    if station.correction < buried.coefficient:
        cause = Text(
            "the coefficient is at least {least}",
            "係数は {least} 以上でなければなりません",
            least=db(buried.coefficient),
        )
        raise InputError(cause, "/correction")
    return station.correction


def unread_factor(buried: Buried) -> Text:
    return Text(
        "告示第300号, as amended in 2021, sets its own factor for buried stations, which could not be read; "
        "{coefficient} is the ARIB study's",
        "2021 年改正の告示第300号が定める地中埋設型基地局の係数は確認できていません。"
        "{coefficient} は ARIB の検討値です",
        coefficient=db(buried.coefficient),
    )


def buried_method(station: Station, question: Question[Terms]) -> list[Fact]:
    buried = term(question.terms.buried)
    coefficient(station, buried)
    need(station.emitters, "/emitters")
    found = outside_the_study(station, buried)
    fact = Fact(True, "/handhole", explanation=Explanation(notes=[unread_factor(buried)]))
    if found and station.measured:
        fact.exempt = Text("measurements take the place of the formula", "算出式に代えて測定値により評価します")
    elif found:
        fact.value, fact.pointer, fact.doubts = None, found[0].pointer, found
    return [fact]
