import gc
import os

import pytest
from hypothesis import HealthCheck, settings

# As the command does for itself: no threads for small matrices, and few collections of garbage.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(200_000)

pytest.register_assert_rewrite("tests.support", "tests.rules.probes")  # and every module in them

# Seeded and quick: the same examples on every run.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def here(tmp_path, monkeypatch):
    """An empty working folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path
