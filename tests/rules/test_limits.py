from collections import defaultdict

import pytest

from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.report import EDITIONS
from compliance.engine.rulebook import Rulebook
from compliance.reports.catalogue import packs
from tests.rules.probes import PROBES
from tests.support.slow import slow

CHECKERS = {edition: Checker(Options(edition)) for edition in EDITIONS}
BY_RULE = defaultdict(list)
for each in PROBES:
    BY_RULE[each.pack, each.rule, each.edition].append(each)


@pytest.mark.usefixtures("here")
@pytest.mark.parametrize(("pack", "rule", "edition"), [slow(*key) if key[0] == "scene" else key for key in BY_RULE])
def test_both_sides_of_every_limit(pack, rule, edition):
    for probe in BY_RULE[pack, rule, edition]:
        probe.run(CHECKERS[edition])


def test_every_rule_has_a_probe():
    probed = {(pack, rule) for pack, rule, _ in BY_RULE}
    shipped = {
        (pack.name, rule.id) for edition in EDITIONS for pack in packs(Rulebook(), edition) for rule in pack.rules
    }
    assert shipped == probed
