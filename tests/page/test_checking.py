import json
from threading import Event

import pytest

from compliance.errors import SetupError
from compliance.page.checking import Check, Checked, Tabs, Working
from compliance.page.workspace import Workspace
from compliance.stopping import checkpoint
from tests.support import template

DOCK = json.dumps(template("60ghz-data"))


class Watched(Workspace):
    """Counts its checks. That of the text `endless` is a quarter done until it is dropped."""

    checks = 0

    def check(self, checker, name, text):
        self.checks += 1
        if text == "broken pack":
            raise SetupError(text)
        while text == "endless":
            checker.progress.show(1, 4)
            Event().wait(0.005)
            checkpoint()
        return super().check(checker, name, text)


@pytest.fixture
def space(folder):
    return Watched(folder, isolated=True)


@pytest.fixture
def start(space):
    tabs = Tabs()

    def start(text, serial=0, tab="a"):
        tabs.start(tab, serial, check := Check(space, space.checker("en", drawings=True), "a.json", text))
        return check

    return start


def checked(check):
    return [(step.report.status, step.is_drawn) for step in check.steps() if isinstance(step, Checked)]


def test_a_station_gets_its_verdict_before_its_maps(start):
    assert checked(start(json.dumps(template("buried")))) == [("pass", False), ("pass", True)]
    assert checked(start(DOCK)) == [("pass", True)]


def test_a_newer_check_drops_the_older_one(start):
    old = start("endless")
    assert next(steps := old.steps()) == Working(0.25)
    assert checked(start(DOCK, 1)) == [("pass", True)]
    assert old.ended.is_set()
    assert list(steps) == []


def test_a_slow_check_leaves_other_tabs_alone_and_ends_with_its_request(start):
    slow = start("endless")
    next(steps := slow.steps())
    assert checked(start(DOCK, tab="b")) == [("pass", True)]
    assert not slow.ended.is_set()
    steps.close()
    assert slow.ended.wait(30)


def test_a_request_that_was_overtaken_is_dropped(start):
    newer, older = start(DOCK, 2), start("endless", 1)
    assert (checked(older), checked(newer)) == ([], [("pass", True)])


def test_the_same_text_is_not_checked_twice(start, space):
    assert checked(start(DOCK)) == checked(start(DOCK)) == [("pass", True)]
    assert space.checks == 1


def test_a_broken_setup_reaches_the_request(start):
    with pytest.raises(SetupError):
        checked(start("broken pack"))
