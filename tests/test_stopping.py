from contextvars import copy_context
from threading import Event

import pytest

from compliance.stopping import STOP, Stopped
from tests.support import check, small_scene, template


class AtNthLook(Event):
    """Is set from the nth time that someone asks."""

    def __init__(self, nth):
        super().__init__()
        self.nth, self.looks = nth, 0

    def is_set(self):
        self.looks += 1
        return self.looks >= self.nth


def checked_under(stop, declaration):
    context = copy_context()
    context.run(STOP.set, stop)
    return context.run(check, declaration)


@pytest.mark.parametrize("declaration", [template("60ghz-data"), template("tower"), small_scene()])
def test_a_check_can_be_stopped_halfway_and_leaves_nothing_behind(declaration):
    never = AtNthLook(10**9)
    whole = checked_under(never, declaration)
    assert never.looks > 10
    with pytest.raises(Stopped):
        checked_under(AtNthLook(never.looks // 2), declaration)
    assert check(declaration) == whole
