"""Applying a rule to one channel, antenna or wall at a time: which facts are about it, and their subjects."""

from collections.abc import Sequence

from compliance.base.facts import Fact
from compliance.text import Subject, joined

# The channel, antenna or wall that a rule is being applied to, by the noun of each.
Scope = dict[str, Subject]


def part_of(fact: Fact) -> Subject | None:
    return fact.subject if isinstance(fact.subject, Subject) and fact.subject.part else None


def named_in(fact: Fact, scope: Scope) -> Fact:
    """A fact that is judged for each channel, say, names the channel."""
    own = part_of(fact)
    more = [subject for noun, subject in scope.items() if not own or own.noun != noun]
    if not more:
        return fact
    names = [*more, *filter(None, [fact.subject])]
    subjects = [each for each in names if isinstance(each, Subject)]
    channel = next((each.channel for each in subjects if each.channel), None)
    voltage = next((each.voltage for each in subjects if each.voltage), None)
    key = ", ".join(each.key if isinstance(each, Subject) else str(each) for each in names)
    former = joined((isinstance(each, Subject) and each.former) or each for each in names)
    is_assumed = any(each.is_assumed for each in subjects)
    subject = Subject(joined(names), key, None, fact.own_key, channel, voltage, former, is_assumed)
    return fact._replace(subject=subject, lower=fact.lower and fact.lower._replace(subject=subject))


class FactsInScope:
    def __init__(self) -> None:
        self._grouped: dict[object, tuple[Sequence[Fact], dict[object, list[int]]]] = {}

    def within(self, facts: Sequence[Fact], scope: Scope) -> Sequence[Fact]:
        """The facts about the subjects in scope. Each list is grouped once: a plan may have many channels."""
        for noun, subject in scope.items():
            if (key := (id(facts), noun)) not in self._grouped:
                groups: dict[object, list[int]] = {}
                for index, fact in enumerate(facts):
                    groups.setdefault(own.part if (own := part_of(fact)) and own.noun == noun else None, []).append(
                        index
                    )
                self._grouped[key] = facts, groups  # the list is kept, so that no other takes its id
            _, groups = self._grouped[key]
            facts = [facts[index] for index in sorted((*groups.get(None, ()), *groups.get(subject.part, ())))]
        return facts
