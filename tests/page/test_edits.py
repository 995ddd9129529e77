import json

import pytest

from compliance.errors import InputError
from compliance.page.edits import Edit, edited, is_same


def after(value, op, pointer, new=None):
    return json.loads(edited(json.dumps(value), [Edit(op=op, pointer=pointer, value=new)]))


@pytest.mark.parametrize(
    ("value", "edit", "expected"),
    [
        ({}, ("set", "/a/0/b", "x"), {"a": [{"b": "x"}]}),
        ({"a": [1]}, ("set", "/a/0", 2), {"a": [2]}),
        ({"a": [1]}, ("insert", "/a/0", 2), {"a": [2, 1]}),
        ({"a": None}, ("set", "/a/b~1c", 2), {"a": {"b/c": 2}}),
        ({"a": {"b": 1}, "c": 2}, ("remove", "/a/b"), {"c": 2}),
        ({"a": [{"b": 1}, 2]}, ("remove", "/a/0/b"), {"a": [{}, 2]}),
        ({"a": [1]}, ("remove", "/a/0"), {}),
        ({"a": {}}, ("remove", "/a/b/c"), {"a": {}}),
    ],
)
def test_an_edit_changes_what_it_points_at(value, edit, expected):
    assert after(value, *edit) == expected


@pytest.mark.parametrize("pointer", ["", "/a/2", "/a/x"])
def test_an_edit_outside_the_declaration_is_refused(pointer):
    with pytest.raises(InputError):
        after({"a": [1]}, "set", pointer, 0)


def test_the_order_of_keys_and_the_digits_of_numbers_are_kept():
    text = '{"z": 1, "metadata": {"9": 1.10, "1": 1e2, "名": 123456789012345678901234}}'
    new = edited(text, [Edit(op="set", pointer="/z", value=2)])
    assert new == '{\n  "z": 2,\n  "metadata": {"9": 1.10, "1": 1e2, "名": 123456789012345678901234}\n}\n'
    assert not is_same(text, new)
    assert is_same(text, edited(new, [Edit(op="set", pointer="/z", value=1)]))
