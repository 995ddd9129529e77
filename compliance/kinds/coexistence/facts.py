"""The interference at each victim, against what it tolerates."""

from functools import partial

from compliance.base.facts import Fact, MissingError, Question, missing, need, not_declared, term
from compliance.kinds.coexistence.budget import budget_of
from compliance.kinds.coexistence.checks import checks
from compliance.kinds.coexistence.explanation import explain_budget, explain_link, separation_advice
from compliance.kinds.coexistence.link import Link, links_of
from compliance.kinds.coexistence.model import Coexistence, Terms


def interference(study: Coexistence, question: Question[Terms]) -> list[Fact]:
    terms, facts = question.terms, []
    victims = study.victim if isinstance(study.victim, list) else [study.victim]
    for link, declared in zip(links_of(study, terms), victims, strict=True):
        try:
            criterion, is_from_preset = link.victim.criterion, declared and declared.criterion is None
            if is_from_preset and criterion and criterion.cnr and not criterion.radar:
                need(criterion.wanted, f"{link.pointer}/criterion/wanted")  # a link's preset leaves it to the study
            facts.append(_fact(link, study, terms))
        except MissingError as error:
            facts.append(missing(error.pointer, link.subject)._replace(explain=partial(explain_link, link, terms)))
    return facts


def _fact(link: Link, study: Coexistence, terms: Terms) -> Fact:
    budget = budget_of(link, study.sweep, term(terms.noise_density))
    pointer = "/path/interferer_height" if link.path.elevation else "/path/distance"
    value, doubts = None, checks.run(budget)
    if link.path.length is None:
        doubts = [*not_declared(pointer, separation_advice(budget)[1]), *doubts]
    else:
        value = budget.value
    explain = partial(explain_budget, budget, terms)
    return Fact(value, pointer, link.subject, limit=budget.allowed.limit, doubts=doubts, explain=explain)
