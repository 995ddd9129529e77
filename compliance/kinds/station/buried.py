"""Whether the formula for buried stations holds for a site."""

from collections.abc import Iterator

from compliance.base.catalogue import phrase
from compliance.base.doubts import Doubt
from compliance.base.facts import Explanation, Fact, Question, db, metres, need, supply, term
from compliance.errors import InputError
from compliance.kinds.station.model import Buried, Handhole, Station, Terms
from compliance.quantities import equal
from compliance.text import Text, sentences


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
    fact = Fact(True, "/handhole", explain=lambda: Explanation(notes=[unread_factor(buried)]))
    if found and station.measured:
        exempt = Text("measurements take the place of the formula", "算出式に代えて測定値により評価します")
        return [fact._replace(exempt=exempt)]
    return [fact._replace(value=None, pointer=found[0].pointer, doubts=found) if found else fact]


def outside_the_study(station: Station, buried: Buried) -> list[Doubt]:
    if not (found := list(_departures(station, buried))):
        return []
    causes = sentences([*(cause for _, cause in found), phrase("outside-the-study", "measure")])
    return [Doubt("outside-the-study", found[0][0], {"causes": causes})]


def _departures(station: Station, buried: Buried) -> Iterator[tuple[str, Text]]:
    """Each way in which the site differs from those that were studied, with its pointer."""
    handhole = station.handhole or Handhole()
    studied: dict[str, list[str]] = {"size": buried.sizes, "material": [buried.material], "cover": [buried.cover]}
    for key, allowed in studied.items():
        pointer, value = f"/handhole/{key}", getattr(handhole, key)
        if value is None:
            yield pointer, supply(pointer)
        elif value.lower() not in (word.lower() for word in allowed):
            yield pointer, phrase("outside-the-study", "handhole", key=key, allowed=", ".join(allowed))
    emitters, depth = list(enumerate(station.emitters or ())), buried.least_depth
    if shallow := [i for i, e in emitters if -e.position[2] < depth and not equal(-e.position[2], depth)]:
        yield f"/emitters/{shallow[0]}/position", phrase("outside-the-study", "depth", d=metres(depth))
    if beyond := [i for i, emitter in emitters if not buried.band.holds(emitter.frequency)]:
        yield f"/emitters/{beyond[0]}/frequency", phrase("outside-the-study", "band", band=buried.band.in_words())
