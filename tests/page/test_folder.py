import json
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from compliance import caps
from compliance.errors import SetupError
from compliance.page.edits import Edit, edited
from compliance.page.folder import Folder, is_windows_name
from compliance.page.refusal import RefusalError

TEXT = '{\n    "name": "試験機",\n    "metadata": {"z": 1.50, "a": [1e3, null, {}]},\n    "x": 1\n}\n'


@pytest.fixture
def served(folder):
    (folder / "a.json").write_text(TEXT, "utf-8")
    return Folder(folder)


def rename(served, name):
    text, version = served.read("a.json")
    return served.save("a.json", edited(text, [Edit(op="set", pointer="/name", value=name)]), version)


def status(action, *arguments):
    with pytest.raises(RefusalError) as refusal:
        action(*arguments)
    return refusal.value.status


def test_saving_keeps_order_digits_and_unknown_keys(served, folder):
    (folder / "a.json").chmod(0o640)
    saved = rename(served, "new")
    expected = '{\n  "name": "new",\n  "metadata": {"z": 1.50, "a": [1e3, null, {}]},\n  "x": 1\n}\n'
    assert (folder / "a.json").read_text("utf-8") == expected
    assert saved == served.read("a.json")
    assert (folder / "a.json").stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932", "utf-16"])
def test_an_untouched_file_stays_and_a_changed_one_keeps_its_line_ends(served, folder, encoding, newline):
    path, data = folder / "a.json", TEXT.replace("\n", newline).encode(encoding)
    path.write_bytes(data)
    os.utime(path, (1, 1))
    served.save("a.json", *served.read("a.json"))
    rename(served, "試験機")
    assert (path.read_bytes(), path.stat().st_mtime) == (data, 1)

    rename(served, "試験機 µ𠮷")
    text = path.read_bytes().decode()
    assert text.startswith("\ufeff") == (encoding == "utf-8-sig")
    assert (text.count(newline), text.count("\r")) == (5, 5 * (newline == "\r\n"))
    assert json.loads(text.lstrip("\ufeff"))["name"] == "試験機 µ𠮷"


@pytest.mark.parametrize("theirs", [b'{"name": "theirs"}', b"", b"\x81\xff\x81", None])
def test_a_change_on_disk_is_replaced_only_on_request(served, folder, theirs):
    path, version = folder / "a.json", served.read("a.json").version
    path.unlink() if theirs is None else path.write_bytes(theirs)
    assert status(served.save, "a.json", "{}", version) == 409
    assert (path.read_bytes() if path.exists() else None) == theirs
    served.save("a.json", "{}", None)
    assert path.read_text() == "{}"


def test_a_write_that_fails_leaves_everything_as_it_was(served, folder, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    for write in (lambda: rename(served, "new"), lambda: served.create("b.csv", b"1")):
        with pytest.raises(SetupError, match="No space"):
            write()
    assert {path.name: path.read_text("utf-8") for path in folder.iterdir()} == {"a.json": TEXT}


def test_a_read_only_file_is_not_replaced(served, folder):
    (folder / "a.json").chmod(0o444)
    assert status(rename, served, "new") == 403
    assert (folder / "a.json").read_text("utf-8") == TEXT


def test_what_is_saved_can_be_read_again(served):
    served.save("a.json", "x" * caps.DECLARATION_BYTES, None)
    assert status(served.save, "a.json", "y" * (caps.DECLARATION_BYTES + 1), None) == 413
    assert served.read("a.json").text == "x" * caps.DECLARATION_BYTES


def test_only_json_files_are_opened_and_saved(served):
    assert status(served.read, "a.csv") == status(served.save, "compliance.toml", "", None) == 400


@pytest.mark.parametrize(
    "name",
    [
        *("../out/s.json", "sub/../../out/s.json", "{out}/s.json", "C:/s.json", "C:s.json", "\\s.json", "a\0.json"),
        *("link.json", "linked/s.json", "linked/new/s.json", "dangling.json", "linked/../s.json"),
    ],
)
def test_nothing_outside_the_folder_is_read_or_written(served, folder, name):
    out = folder.parent / "out"
    out.mkdir()
    (out / "s.json").write_text("{}")
    for link, target in {"link.json": out / "s.json", "linked": out, "dangling.json": out / "new.json"}.items():
        (folder / link).symlink_to(target)
    name, before = name.format(out=out), set(folder.parent.rglob("*"))
    assert status(served.read, name) == status(served.save, name, "[]", None) == status(served.create, name, b"") == 403
    assert (set(folder.parent.rglob("*")), (out / "s.json").read_text()) == (before, "{}")


@pytest.mark.parametrize("name", [".", "./", "sub/..", "../served"])
def test_no_file_is_made_beside_the_folder(served, folder, name):
    assert status(served.create, name, b"") == 400
    assert list(folder.parent.iterdir()) == [folder]


def test_a_link_within_the_folder_stays_a_link(served, folder):
    (folder / "link.json").symlink_to("a.json")
    served.save("link.json", "{}", served.read("link.json").version)
    assert ((folder / "link.json").is_symlink(), (folder / "a.json").read_text()) == (True, "{}")


def test_a_new_file_never_replaces_another(folder):
    with ThreadPoolExecutor(8) as pool:
        names = list(pool.map(lambda n: Folder(folder).create("lab/a.csv", b"%d" % n), range(8)))
    assert sorted(names) == [*(f"lab/a ({n}).csv" for n in range(2, 9)), "lab/a.csv"]
    assert [int((folder / name).read_text()) for name in names] == list(range(8))


def test_names_that_windows_takes_for_something_else():
    assert not any(map(is_windows_name, ["NUL.json", "lab/com1", "con .csv", "ab.csv:x.json", "a.csv.", "a /b", "a?"]))
    assert all(map(is_windows_name, ["null.json", "lab/../com10.csv", "./試験 (2).csv", ".hidden"]))
