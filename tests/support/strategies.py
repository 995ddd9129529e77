"""Hypothesis strategies that several test files share."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from compliance.quantities.units import TABLE
from tests.support import FIXTURES
from tests.support.slow import slow

json_values = st.recursive(
    st.none() | st.booleans() | st.integers(-(2**40), 2**40) | st.floats(-1e12, 1e12) | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=5), inner, max_size=3),
    max_leaves=8,
)
numbers = st.sampled_from(["0", "-0", "1", "-1", "1e-19", "9e12", "499", "-499", "0.001", "100", "99.9", "180", "1e6"])
quantities = st.builds("{} {}".format, numbers, st.sampled_from([name for units in TABLE.values() for name in units]))

_SAMPLES = [
    path.read_text("utf-8").replace("../", f"{FIXTURES.as_posix()}/")
    for path in sorted(FIXTURES.glob("*/*.json"))
    if path.stem not in ("meeting-room", "shared-roof")  # each try would take seconds, and others have their keys
]


def _slots(node):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from _slots(node[key])


@st.composite
def mangled_declarations(draw):
    """The kind of a fixture, and the fixture with a value or two replaced, removed or added."""
    value = json.loads(draw(st.sampled_from(_SAMPLES)))
    kind = value["kind"]
    for _ in range(draw(st.integers(1, 2))):
        node, key = draw(st.sampled_from(list(_slots(value))))
        action = draw(st.sampled_from(["number", "number", "replace", "remove", "add"]))
        if action == "number" and isinstance(node[key], str):
            node[key] = f"{draw(numbers)} {node[key].rpartition(' ')[2]}"
        elif action == "remove":
            del node[key]
        elif action == "add" and isinstance(node, dict):
            node[draw(st.sampled_from(["schema_", "from_", "class_", "duty", "metadata", "x"]))] = draw(json_values)
        else:
            node[key] = draw(json_values | quantities)
    return kind, value


@st.composite
def damaged(draw, samples):
    """One of some files with a few stretches cut out, repeated or overwritten."""
    data = draw(st.sampled_from(samples))
    words = [b"", b"\n", b",", b";", b'"', b"\0", b"-", b"9" * 30, b"e999", b"nan", b"\xff", b"[", b"=", b" ", b"0"]
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        stop = start + draw(st.sampled_from([0, 1, 5, 40, 10_000]))
        filler = draw(st.sampled_from([*words, data[start:stop] * 2]) | st.binary(max_size=4))
        data = data[:start] + filler + data[stop:]
    return data


def fuzz(*strategies, examples=500):
    """Like `given`, but makes two tests: a short one, and a slow one with all the `examples`."""

    def decorate(test):
        @pytest.mark.parametrize("count", [examples // 10, slow(examples)])
        def run(count):
            settings(max_examples=count)(given(*strategies)(test))()

        return run

    return decorate
