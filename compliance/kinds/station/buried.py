"""Whether the formula for buried stations holds for a site."""

from compliance.base.facts import Fact, Question, db, metres, need, supply, term
from compliance.errors import InputError
from compliance.kinds.station.model import Buried, Handhole, Station, Terms
from compliance.quantities import equal
from compliance.text import Text, sentences

MEASURE = Text(
    "measure the site and supply `measured` profiles", "現地で測定し、`measured` に高さ方向の分布を記載してください"
)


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


def outside_the_study(station: Station, buried: Buried) -> list[tuple[str, Text]]:
    """Each place in the declaration that takes the site outside the formula, and why."""
    handhole = station.handhole or Handhole()
    found = []
    studied: dict[str, list[str]] = {"size": buried.sizes, "material": [buried.material], "cover": [buried.cover]}
    for key, allowed in studied.items():
        pointer, value = f"/handhole/{key}", getattr(handhole, key)
        if value is None:
            found.append((pointer, supply(pointer)))
        elif value.lower() not in (word.lower() for word in allowed):
            cause = Text(
                "the formula holds only if `handhole.{key}` is {allowed}",
                "算出式は `handhole.{key}` が {allowed} の場合に限られます",
                key=key,
                allowed=", ".join(allowed),
            )
            found.append((pointer, cause))
    emitters = list(enumerate(need(station.emitters, "/emitters")))
    depth = buried.least_depth
    if shallow := [i for i, e in emitters if -e.position[2] < depth and not equal(-e.position[2], depth)]:
        cause = Text(
            "the formula needs antennas {d} deep or more",
            "算出式は空中線の深さが {d} 以上の場合に限られます",
            d=metres(depth),
        )
        found.append((f"/emitters/{shallow[0]}/position", cause))
    if beyond := [i for i, emitter in emitters if not buried.band.holds(emitter.frequency)]:
        cause = Text("the formula holds only in {band}", "算出式は {band} に限られます", band=buried.band)
        found.append((f"/emitters/{beyond[0]}/frequency", cause))
    return found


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
    found = outside_the_study(station, buried)
    fact = Fact(True, "/handhole", notes=[unread_factor(buried)])
    if found and station.measured:
        fact.exempt = Text("measurements take the place of the formula", "算出式に代えて測定値により評価します")
    elif found:
        fact.value, fact.pointer = None, found[0][0]
        fact.blocks_pass = sentences([*(cause for _, cause in found), MEASURE])
    return [fact]
