import json

import pytest

from tests.support import cli_process, save, template
from tests.support.runs import many, on_a_terminal

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.slow
def test_a_batch_is_the_same_on_any_number_of_cores_and_shows_progress():
    paths = many(90)[::-1] + many(20)
    alone, together = (cli_process("check", "--format", "json", "--jobs", jobs, *paths[::-1]) for jobs in (1, 3))
    assert (alone.stdout, together.stderr) == (together.stdout, "")
    assert len(json.loads(alone.stdout)["declarations"]) == 90
    assert "90/90" in on_a_terminal("check", ".", "-o", "report.txt")


def test_workers_hand_back_their_warnings_and_unchecked_conditions():
    paths = [*many(60), save("z.json", template("local-5g", example=True))]
    alone, together = (cli_process("check", "--format", "sarif", "--jobs", jobs, *paths).stdout for jobs in (1, 2))
    assert alone == together
    assert all(words in together for words in ('"id": "example-values"', "Not checked for local-5g"))
