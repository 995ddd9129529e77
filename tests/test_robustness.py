"""Input from third parties, and seeded fuzzing of every parser: a result or a clean error."""

import json
import math
import os
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import compliance
from compliance import SetupError, caps, resources
from compliance.engine.rulebook import Rulebook
from compliance.errors import InputError
from compliance.quantities import Dimension, parse
from compliance.readers.corrections import read_correction
from compliance.readers.decoding import decode
from compliance.readers.instruments import read_traces
from compliance.readers.json_document import Document
from compliance.readers.patterns import read_pattern
from compliance.readers.sniffing import looks_like_declaration
from tests.instrument_files import FILES
from tests.strategies import damaged, mangled_declarations, quantities
from tests.support import FIXTURES, TEXT_FORMATS, check, emitter, error, reading, save, station, sweep, template, trace
from tests.test_instruments import workbook
from tests.test_workflow import HOUSE

pytestmark = pytest.mark.usefixtures("here")
many = settings(max_examples=500)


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


@many
@given(
    st.text(max_size=12) | st.text("0123456789.,e-+ dBmWHzk/µ*^²%", max_size=14) | quantities,
    st.sampled_from(Dimension),
)
def test_fuzz_quantities(text, dimension):
    with suppress(InputError):
        quantity = parse(text, dimension)
        assert math.isfinite(quantity.value)
        assert quantity.dimension is dimension


@many
@given(damaged([path.read_bytes() for path in sorted(FIXTURES.glob("fail/*.json"))]))
def test_fuzz_json(data):
    with suppress(InputError):
        text = decode(data)
        assert looks_like_declaration(text) in (True, False)
        assert Document(text).value == json.loads(text)


@settings(max_examples=1500)
@given(damaged([text.encode() for text, *_ in FILES.values()] + [workbook(FILES["plain"][0])]))
def test_fuzz_traces(data):
    with suppress(InputError):
        for found in read_traces(data):
            assert (found.frequencies[1:] > found.frequencies[:-1]).all()
            assert abs(found.levels).max() <= 300


@many
@given(damaged([(FIXTURES / "evidence" / "cable-loss.csv").read_bytes()]))
def test_fuzz_corrections(data):
    with suppress(InputError):
        assert abs(read_correction(data).decibels).max() <= 300


@many
@given(
    damaged(
        [
            b"NAME x\nFREQUENCY 900\nGAIN 3 dBd\nHORIZONTAL 4\n0 0\n90 3\n180 9\n270 3\n"
            b"VERTICAL 4\n0 0\n90 9\n180 9\n270 9\n"
        ]
    )
)
def test_fuzz_patterns(data):
    with suppress(InputError):
        for found in read_pattern(data):
            assert min(found.horizontal.min(), found.vertical.min()) >= 0


_STATION = (resources.RULES / "station.toml").read_text("utf-8").replace('"station.', '"house.')
_PACKS = [HOUSE.encode(), _STATION.replace('kind = "station"', 'kind = "station"\nextends = ["station"]').encode()]


@settings(max_examples=200)
@given(damaged(_PACKS))
def test_fuzz_packs(data):
    Path("house.toml").write_bytes(data)
    with suppress(SetupError):
        assert Rulebook([Path()]).added


def refuse_constant(name):
    raise AssertionError(name)


@many
@given(mangled_declarations(), st.sampled_from(["en", "ja"]))
def test_fuzz_whole_declarations(pair, lang):
    report = compliance.check(pair[1], lang=lang)
    text = compliance.render(report, "json")
    assert "internal error" not in text
    assert "内部エラー" not in text
    assert '"value": null,\n' + " " * 12 + '"unit"' not in text  # how an infinite number would come out
    json.loads(text, parse_constant=refuse_constant)
    assert all(compliance.render(report, format) for format in ("text", "html"))
