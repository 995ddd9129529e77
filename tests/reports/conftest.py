import pytest

import compliance
from tests.support.reports import QUICK_FIXTURES


@pytest.fixture(scope="package")
def everything():
    return compliance.check(QUICK_FIXTURES, guard_band="1 dB")
