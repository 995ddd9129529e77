"""A dropped file never replaces another, and cancelling leaves nothing behind."""

from hashlib import sha256

import pytest

from compliance import caps
from compliance.page.dropping.storing import Drops, Offered
from compliance.page.folder import Folder
from compliance.page.refusal import RefusalError


@pytest.fixture
def drops(folder):
    return Drops(Folder(folder))


def store(drops, files, base=""):
    offered = [Offered(name=name, size=len(data), sha256=sha256(data).hexdigest()) for name, data in files.items()]
    key = drops.begin(base, offered)
    for index in list(drops[key].awaited):
        drops.store(key, index, list(files.values())[index])
    return key


def held(folder):
    return {each.relative_to(folder).as_posix(): each.read_bytes() for each in folder.rglob("*") if each.is_file()}


@pytest.mark.parametrize(
    ("second", "added"),
    [
        ({"a.csv": b"1", "lab/tx/b.csv": b"2"}, {}),
        ({"a.csv": b"new"}, {"a (2).csv": b"new"}),
        ({"a.csv": b"new", "t.csv": b"3"}, {"files (2)/a.csv": b"new", "files (2)/t.csv": b"3"}),
        ({"lab/tx/b.csv": b"new", "lab/t.csv": b"3"}, {"lab (2)/tx/b.csv": b"new", "lab (2)/t.csv": b"3"}),
        ({"a.csv/c.csv": b"4"}, {"a.csv (2)/c.csv": b"4"}),
        ({"t.csv": b"3", ".DS_Store": b"", "compliance.toml": b""}, {"t.csv": b"3"}),
    ],
)
def test_a_second_drop_replaces_nothing_and_can_be_taken_back(drops, folder, second, added):
    first = {"a.csv": b"1", "lab/tx/b.csv": b"2"}
    drops.end(store(drops, first, "dock"), keeps_files=True)
    before, key = set(folder.rglob("*")), store(drops, second, "dock")
    assert held(folder / "dock") == first | added
    drops.end(key, keeps_files=False)
    assert set(folder.rglob("*")) == before


def test_cancelling_spares_a_file_that_was_edited_or_that_another_drop_uses(drops, folder):
    key = store(drops, {"a.csv": b"1", "b.csv": b"2", "c.csv": b"3"})
    drops.end(store(drops, {"a.csv": b"1"}), keeps_files=True)
    (folder / "b.csv").write_bytes(b"edited")
    drops.end(key, keeps_files=False)
    assert held(folder) == {"a.csv": b"1", "b.csv": b"edited"}


@pytest.mark.parametrize(
    "name", ["12:30.csv", "lab/NUL.csv", "com1", "conin$", "a\\b", "lab./a.csv", "../a.csv", "/a.csv", "a" * 241]
)
def test_a_name_that_windows_forbids_is_refused_before_anything_is_stored(drops, folder, name):
    with pytest.raises(RefusalError, match="Windows does not allow"):
        store(drops, {"good.csv": b"1", name: b"2"})
    assert list(folder.iterdir()) == []


def test_the_limits_on_size_and_count(drops):
    assert drops.begin("", [Offered(name="console.csv", size=caps.EVIDENCE_BYTES)])
    with pytest.raises(RefusalError, match=r"big\.csv"):
        drops.begin("", [Offered(name="big.csv", size=caps.EVIDENCE_BYTES + 1)])
    with pytest.raises(RefusalError, match="at most"):
        drops.begin("", [Offered(name=f"{n}.csv", size=1) for n in range(caps.EVIDENCE_FILES + 1)])
