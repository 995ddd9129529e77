import os
import time
from hashlib import sha256
from pathlib import Path

import pytest

import compliance
from compliance import caps
from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.errors import InputError
from compliance.readers import files
from compliance.readers.files import FileCache, Files, read_bytes
from compliance.reports.style import Style
from compliance.run import batch
from compliance.run.discovery import Found, Target
from tests.support import TEXT_FORMATS, check, emitter, error, reading, save, station, sweep, template, trace
from tests.support.runs import booster, many

pytestmark = pytest.mark.usefixtures("here")


def naming(file):
    """Declarations that name a file as a trace, as a correction and as a pattern."""
    return [
        template("satellite-if", leakage=[{"file": file, "rbw": "1 MHz", "detector": "rms"}]),
        template("satellite-if", leakage=[reading("2 GHz", "4 GHz", "-90 dBm/MHz", correction=file)]),
        station(emitter(pattern=file, azimuth="0 deg")),
    ]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (os.mkdir, "a folder"),
        (os.mkfifo, "a device or pipe"),
        (lambda name: os.symlink(os.devnull, name), "a device or pipe"),
        (lambda name: os.symlink(name, name), "links form a loop"),
        (lambda name: (Path(name).touch(), os.truncate(name, caps.EVIDENCE_BYTES + 1)), "larger than 256 MB"),
    ],
)
def test_what_is_no_file_is_refused_unopened(make, cause):
    make("x.csv")
    assert all(cause in error(declaration)[1] for declaration in naming("x.csv"))


@pytest.mark.parametrize("name", ["a\0b", "//server/share/x.csv", "x" * 5000, "a/" * 3000 + "*"], ids=range(4))
def test_an_impossible_name_is_refused(name):
    assert [check(declaration).status for declaration in naming(name)] == ["invalid"] * 3


def test_a_declaration_has_a_size_limit():
    path = save("big.json", template("tower", metadata={"padding": "x" * caps.DECLARATION_BYTES}))
    os.mkfifo("pipe.json")
    big, pipe = compliance.check(".").declarations
    assert (big.file, big.errors[0].message) == (path, "the file is larger than 4 MB")
    assert "device or pipe" in pipe.errors[0].message


def test_a_trace_and_a_glob_have_size_limits(monkeypatch):
    for n in range(4):
        trace(f"{n}.csv", sweep(0, 2100, 1, -80))
    monkeypatch.setattr(caps, "EVIDENCE_FILES", 3)
    assert "more than 3 files" in error(naming("*.csv")[0])[1]
    monkeypatch.setattr(caps, "TRACE_POINTS", 50)
    assert "more than 50 rows" in error(naming("0.csv")[0])[1]


def test_a_glob_does_not_follow_a_link_loop():
    trace("t.csv", sweep(2200, 3250, 1, -80))
    os.symlink(".", "loop")
    report = check(naming("**/*.csv")[0])
    assert (report.status, [each.file for each in report.evidence]) == ("pass", ["t.csv"])


@pytest.mark.parametrize(
    "content",
    [
        "user:hunter2:0:0\n",
        "1,hunter2\n2,hunter2\n",
        "Frequency (Hz),Level (dBm)\n1,hunter2\n",
        "Hz,hunter2\n1,2\n3,hunter2\n",
        "GAIN hunter2\nHORIZONTAL hunter2\n0 hunter2\n1 2\nVERTICAL 2\n",
        '{"password": hunter2}',
    ],
)
def test_an_error_never_quotes_a_file_that_is_not_evidence(content):
    Path("secret").write_text(content)
    report = compliance.check(["secret", *(save(f"{n}.json", each) for n, each in enumerate(naming("secret")))])
    assert {each.status for each in report.declarations} == {"invalid"}
    assert not any("hunter2" in compliance.render(report, format) for format in TEXT_FORMATS)


def test_the_evidence_root_confines_every_name(here):
    Path("lab").mkdir()
    for name in ("outside.csv", "lab/inside.csv"):
        trace(name, sweep(2200, 3250, 1, -80))
    os.symlink("../outside.csv", "lab/link.csv")
    for name in ("../outside.csv", "../absent.csv", str(here / "outside.csv"), "link.csv", "../*.csv", "l*.csv"):
        for declaration in naming(name)[: 1 if "*" in name else 3]:
            (found,) = compliance.check(declaration, folder="lab", evidence_root="lab").declarations[0].errors
            assert "outside the evidence root" in found.message
    assert compliance.check(naming("../lab/ins*.csv")[0], folder="lab", evidence_root="lab").status == "pass"


def test_a_name_is_found_in_either_unicode_form():
    trace("カ\u3099.csv", sweep(2200, 3250, 1, -80))
    assert [check(naming(name)[0]).status for name in ("ガ.csv", "ガ*.csv")] == ["pass", "pass"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_shared_trace_is_read_once(jobs, monkeypatch):
    def logged(path, cap):
        with open("reads.log", "a") as log:
            log.write(f"{Path(path).name}\n")
        return read_bytes(path, cap)

    read_bytes = files.read_bytes
    monkeypatch.setattr(files, "read_bytes", logged)
    targets = [Target(path) for path in many(60)]
    assert len(list(batch.check_and_render(targets, Checker(Options()), "json", Style(), jobs))) == 60
    assert Path("reads.log").read_text().split().count("t.csv") == 1


def test_a_changed_trace_is_read_again():
    checker = Checker(Options())
    assert check(booster(-80), checker).status == "pass"
    stamp = os.stat("t.csv")
    time.sleep(0.02)  # past one tick of the file system's clock
    louder = booster(-50)
    os.utime("t.csv", ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    assert check(louder, checker).status == "fail"


def test_a_declaration_sees_one_version_of_each_file():
    Path("a.csv").write_text("first")
    files = Files("", FileCache())
    assert (files.matching("*.csv", ""), files.read("a.csv", bytes.decode, "")) == (["a.csv"], "first")
    Path("a.csv").write_text("the second")
    Path("b.csv").touch()
    assert (files.matching("*.csv", ""), files.read("a.csv", bytes.decode, "")) == (["a.csv"], "first")
    with pytest.raises(InputError, match="changed while"):
        files.read("a.csv", len, "")
    assert files.digests == {"a.csv": sha256(b"first").hexdigest()}


@pytest.mark.parametrize("call", ["stat", "fstat"])
def test_a_growing_file_is_never_read_in_part(call, monkeypatch):
    def then_grow(what):
        monkeypatch.setattr(os, call, original)
        status = original(what)
        with open("a.csv", "a") as file:
            file.write(", loud")
        return status

    Path("a.csv").write_text("quiet")
    original = getattr(os, call)
    monkeypatch.setattr(os, call, then_grow)
    if call == "stat":
        assert read_bytes("a.csv", 100) == b"quiet, loud"
    else:
        with pytest.raises(InputError, match="changed while"):
            read_bytes("a.csv", 100)


@pytest.mark.parametrize(
    ("pattern", "names"),
    [
        ("run [2]/*.csv", ["run [2]/a.csv"]),
        ("RUN [2]*/*.csv", ["run [2]/a.csv"]),
        ("**/b [1].csv", ["run 3/b [1].csv"]),
        ("run [23]/a.csv", ["run 2/a.csv"]),
    ],
)
def test_a_name_that_exists_is_no_set_of_characters(pattern, names):
    for name in ("run [2]/a.csv", "run 2/a.csv", "run 3/b [1].csv", "run 3/b 1.csv"):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).touch()
    assert [name.lower() for name in Files(".", FileCache()).matching(pattern, "")] == names


def test_an_excluded_folder_with_brackets_is_that_folder():
    for folder in ("run [2]", "run 2"):
        Path(folder).mkdir()
        Path(folder, "d.json").write_text('{"format": 1, "kind": "transmitter"}')
    found = Found(exclude=[Path("run [2]")])
    found.add_declarations(["run [2]/d.json", "run 2/d.json"])
    assert found.skipped == ["run [2]/d.json"]


def test_a_cache_by_content_parses_once_and_ignores_size_and_times(tmp_path, monkeypatch):
    monkeypatch.setattr("compliance.readers.files._stamp", lambda _: ("as on Windows, after a copy",))
    cache, parsed, path = FileCache(by_content=True), [], tmp_path / "a.csv"
    for content in (b"1", b"1", b"2"):
        path.write_bytes(content)
        cache.get(path, parsed.append)
    assert parsed == [b"1", b"2"]
