import pytest

import compliance
from tests.support import FIXTURES


@pytest.fixture(scope="package")
def everything():
    return compliance.check(FIXTURES, guard_band="1 dB")
