"""The location rate of a scene, against the rate that its author requires."""

from functools import partial

from compliance.base.facts import Fact, Question, need, not_declared
from compliance.kinds.scene.model import Scene
from compliance.kinds.scene.terms import Terms
from compliance.text import Text


def location_rate(scene: Scene, question: Question[Terms]) -> list[Fact]:
    # These bring numpy.
    from compliance.kinds.scene.checks import TracedScene, checks
    from compliance.kinds.scene.estimates import RateEstimates
    from compliance.kinds.scene.explanation import explain
    from compliance.kinds.scene.rates import location_rates, percent
    from compliance.kinds.scene.study import Study

    interferer = need(scene.interferer, "/interferer")
    if not (scene.room or scene.ground):
        return [_either("/room", "ground")]
    if not (scene.wanted or scene.radar):
        return [_either("/wanted", "radar")]
    study = Study(scene, question.terms)
    found = location_rates(study, interferer.levels, question.context.progress)
    rate, required = percent(found.deciding), scene.required_rate
    explanation = partial(explain, study, found, question.terms, question.context.drawings)
    if required is None:
        so_far = Text("the scene gives {rate}", "このシーンの場所率は {rate} です", rate=rate.rounded_down())
        return [Fact(None, "/required_rate", doubts=not_declared("/required_rate", so_far), explain=explanation)]
    doubts = checks.run(TracedScene(study, found, RateEstimates(study, found.deciding, required)))
    return [Fact(rate, "/required_rate", limit=percent(required), doubts=doubts, explain=explanation)]


def _either(pointer: str, other: str) -> Fact:
    words = Text("or `{other}` in its place", "又は代わりに `{other}` を記載してください", other=other)
    return Fact(None, pointer, doubts=not_declared(pointer, words))
