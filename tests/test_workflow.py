"""Guard bands, strict runs, waivers, added packs, house schemas, settings and diffs."""

import json
import re
import socket
from datetime import date
from pathlib import Path

import pytest

import compliance
from compliance import SetupError
from tests.support import changed, check, cli, reading, save, template, verdict

pytestmark = pytest.mark.usefixtures("here")

DOCK = template("60ghz-data")  # its tightest margin is EIRP, by 2.5 dB
LOUD = changed(DOCK, antennas__0__gain="21 dBi")
WARNED = changed(DOCK, example=True)
HOUSE = """
format = 1
kind = "transmitter"
extends = ["60ghz-data"]

[[rule]]
id = "house.eirp"
title = { en = "EIRP", ja = "等価等方輻射電力" }
when = { rated_power = { above = "10 mW" } }
fact = "eirp"
at_most = "37 dBm"
source = "House standard 4"
"""


def marginal(report):
    return [result.rule for result in report.declarations[0].results if result.marginal]


def test_a_guard_band_flags_but_does_not_fail():
    assert marginal(compliance.check(DOCK, guard_band="2.5 dB", fail_marginal=True)) == []
    flagged = compliance.check(DOCK, guard_band="2.51 dB")
    assert (marginal(flagged), flagged.status, flagged.exit_code) == (["60ghz.eirp"], "pass", 0)
    assert "2.51 dB" in flagged.decision_rule.statement
    strict = compliance.check(DOCK, guard_band="2.51 dB", fail_marginal=True)
    assert [compliance.render(r, "junit").count('<failure type="marginal"') for r in (flagged, strict)] == [0, 1]
    done = cli("check", "--guard-band", "3dB", "--fail-marginal", save("a.json", DOCK))
    assert (done.returncode, "marginal[60ghz.eirp]" in done.stdout) == (1, True)


@pytest.mark.parametrize(
    ("path", "rule", "safe", "unsafe"),
    [
        ("unwanted_emissions__2__uncertainty", "60ghz.unwanted-emissions", "8.8 dB", "8.81 dB"),
        ("power__uncertainty", "60ghz.power-tolerance", "2.1 dB", "2.2 dB"),  # 91 mW is 2.17 dB below 150
    ],
)
def test_a_pass_within_its_uncertainty_is_marginal(path, rule, safe, unsafe):
    assert [marginal(compliance.check(changed(DOCK, **{path: u}))) for u in (safe, unsafe)] == [[], [rule]]


def test_the_uncertainty_of_an_entry_that_is_not_the_worst_counts_too():
    halves = [
        reading("66 GHz", "67 GHz", "-28 dBm/MHz"),
        reading("67 GHz", "67.5 GHz", "-29 dBm/MHz", uncertainty="4 dB"),
    ]
    dock = changed(DOCK, unwanted_emissions=DOCK["unwanted_emissions"] + halves)
    assert verdict(dock, "60ghz.unwanted-emissions").marginal


def waiving(declaration, rule="60ghz.eirp", expires="2999-12-31"):
    return changed(declaration, waivers=[{"rule": rule, "reason": "on order", "expires": expires}])


def test_a_waiver_changes_only_the_exit_code():
    report = compliance.check(waiving(LOUD))
    assert (report.status, report.exit_code, report.declarations[0].waivers[0].state) == ("fail", 0, "applied")
    assert compliance.check(waiving(changed(LOUD, exposure=None))).exit_code == 3
    assert compliance.check(waiving(changed(LOUD, power__rated="1"))).exit_code == 2
    path = save("a.json", waiving(LOUD))
    assert [cli("check", path, *flags).returncode for flags in ([], ["--no-waivers"])] == [0, 1]


def test_a_waiver_holds_through_its_last_day():
    dock = waiving(LOUD, expires="2027-03-31")
    assert [check(dock, today=day).waivers[0].state for day in (date(2027, 3, 31), date(2027, 4, 1))] == [
        "applied",
        "expired",
    ]


@pytest.mark.parametrize(
    ("declaration", "words", "code"),
    [
        (waiving(LOUD, expires="2020-01-01"), "expired on 2020-01-01", 1),
        (waiving(DOCK), "unused", 0),
        (waiving(LOUD, "60ghz.eirq"), "unused", 1),
    ],
)
def test_a_stale_waiver_is_reported(declaration, words, code):
    report = compliance.check(declaration)
    assert (words in compliance.render(report), report.exit_code) == (True, code)


def test_strict_is_a_flag_a_setting_and_a_keyword():
    path = save("a.json", WARNED)
    lax, strict = compliance.check(path), compliance.check(path, strict=True)
    assert [(r.status, r.exit_code, r.decision_rule.strict) for r in (lax, strict)] == [
        ("pass", 0, False),
        ("incomplete", 3, True),
    ]
    assert ["The run is strict" in compliance.render(report) for report in (lax, strict)] == [False, True]
    assert not any(result.is_finding for result in lax.declarations[0].results)
    Path("compliance.toml").write_text("strict = true\n")
    assert [cli("check", path, *flags).returncode for flags in ([], ["--no-strict"])] == [3, 0]


def narrowed(declaration, *scopes, rule="60ghz.unwanted-emissions"):
    return changed(declaration, waivers=[{"rule": rule, "reason": "x", "expires": "2999-12-31"} | s for s in scopes])


GAP = changed(DOCK, unwanted_emissions__3__band=["67.5 GHz", "110 GHz"], unwanted_emissions__3__frequency=None)
SPUR = changed(DOCK, unwanted_emissions__0__level="0 dBm/MHz")
BOTH = changed(GAP, unwanted_emissions__0__level="0 dBm/MHz")


@pytest.mark.parametrize(
    ("declaration", "scopes", "lax", "strict"),
    [
        (GAP, [{}], 0, 0),
        (BOTH, [{}], 0, 1),
        (GAP, [{"status": "incomplete"}], 0, 0),
        (BOTH, [{"status": "incomplete"}], 1, 1),
        (SPUR, [{"status": "fail"}], 0, 0),
        (BOTH, [{"status": "fail"}], 3, 3),
        (GAP, [{"subject": "(67.5 GHz, inf)"}], 0, 0),
        (GAP, [{"subject": "67.5 GHz"}], 3, 3),
        (BOTH, [{"subject": "(67.5 GHz, inf)"}], 1, 1),
        (SPUR, [{"subject": "(0 Hz, 55.62 GHz]"}], 0, 1),
        (SPUR, [{"subject": "(0 Hz, 55.62 GHz]", "status": "incomplete"}], 1, 1),
        (BOTH, [{}, {"subject": "(0 Hz, 55.62 GHz]", "status": "fail"}], 0, 0),
    ],
)
def test_a_waiver_forgives_only_its_status_and_subject(declaration, scopes, lax, strict):
    assert [compliance.check(narrowed(declaration, *scopes), strict=s).exit_code for s in (False, True)] == [
        lax,
        strict,
    ]


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_a_waiver_names_its_subject_in_either_language(lang):
    (japanese,) = [r.subject for r in compliance.check(LOUD, lang="ja").declarations[0].results if r.status == "fail"]
    assert not japanese.isascii()
    subjects = ["antenna 1 (patch array)", " ＡＮＴＥＮＮＡ １ (Patch Array)", japanese, "antenna 2 (patch array)"]
    waived = [narrowed(LOUD, {"subject": subject}, rule="60ghz.eirp") for subject in subjects]
    assert [compliance.check(each, lang=lang).exit_code for each in waived] == [0, 0, 0, 1]


def test_the_report_says_why_a_waiver_was_not_applied():
    def fate(declaration, *scopes):
        report = compliance.check(narrowed(declaration, *scopes), strict=True)
        first = json.loads(compliance.render(report, "json"))["declarations"][0]["waivers"][0]
        said = re.findall("the waiver of \\S+ (.*)", compliance.render(report))
        return [first[key] for key in ("state", "refused", "status", "subject")], said

    needs_status = ['was not applied to a fail: under --strict it must say "status": "fail"']
    assert fate(SPUR, {}) == (["unused", "fail", None, None], needs_status)
    assert fate(BOTH, {}) == (["applied", "fail", None, None], needs_status)
    assert fate(BOTH, {}, {"status": "fail"}) == (["applied", None, None, None], [])
    assert fate(SPUR, {"status": "fail", "subject": "x"}) == (
        ["unused", None, "fail", "x"],
        ['is unused: no finding with "status": "fail" and "subject": "x" needs it'],
    )


@pytest.mark.parametrize("scope", [{}, {"status": "incomplete"}])
def test_a_waiver_is_no_answer_to_a_warning(scope):
    booster = narrowed(template("satellite-if", example=True), scope, rule="satellite-if.leakage")
    report = compliance.check(booster, strict=True)
    text = compliance.render(report)
    assert (report.exit_code, "warning[example-values]" in text, "not applied to a warning" in text) == (3, True, True)
    answered = changed(booster, answers=[{"doubt": "example-values", "reason": "An exercise"}])
    assert compliance.check(answered, strict=True).exit_code == 0


def packs(text):
    Path("house").mkdir(exist_ok=True)
    Path("house/limits.toml").write_text(text, "utf-8")
    return "house"


def test_an_added_pack_adds_its_rules_and_is_named():
    report = compliance.check(DOCK, rules=packs(HOUSE))
    last = report.declarations[0].results[-1]
    assert (report.status, last.rule, last.margin.value) == ("fail", "house.eirp", -0.5)
    assert "added rules: house/limits.toml" in compliance.render(report)


def test_an_added_pack_adds_its_unchecked_conditions():
    own = '[[unchecked]]\ntitle = { en = "Label <b>", ja = "表示" }\nsource = "House standard 9"\n'
    built_in = compliance.check(DOCK).declarations[0].unchecked
    report = compliance.check(DOCK, rules=packs(HOUSE + own))
    assert report.declarations[0].unchecked == [*built_in, compliance.Unchecked("Label <b>", "House standard 9")]
    assert "Label &lt;b&gt;" in compliance.render(report, "html")


def test_an_added_pack_cannot_loosen_a_built_in_rule():
    laxer = HOUSE.replace("37 dBm", "50 dBm").replace(
        "[[rule]]", '[terms]\nplane = "eirp-or-port"\nevidence_from = "60 GHz"\n[[rule]]'
    )
    unswept = changed(LOUD, unwanted_emissions=DOCK["unwanted_emissions"][1:])
    assert (
        compliance.check(unswept, rules=packs(laxer)).declarations[0].results[:-1]
        == compliance.check(unswept).declarations[0].results
    )
    outdoors = HOUSE.replace("60ghz-data", "uwb-outdoor-wide")
    assert compliance.check(template("uwb-outdoor-wide"), rules=packs(outdoors), edition="report").status == "invalid"


def test_a_pack_can_define_a_category():
    own = packs(HOUSE.replace('extends = ["60ghz-data"]', 'category = "bench"').replace("37 dBm", "38 dBm"))
    (declaration,) = compliance.check(changed(DOCK, category="bench"), rules=own).declarations
    assert [(result.rule, result.status) for result in declaration.results] == [("house.eirp", "pass")]
    assert compliance.check(changed(DOCK, category="bench", power__rated="1 mW"), rules=own).status == "invalid"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"house.eirp"', '"60ghz.eirp"', "built in and cannot be replaced"),
        ('extends = ["60ghz-data"]', 'category = "60ghz-data"', "cannot be replaced"),
        ('extends = ["60ghz-data"]', "", "give `extends`"),
        ("60ghz-data", "60ghz-dta", 'did you mean "60ghz-data"'),
        ("60ghz-data", "station", 'kind must be "station"'),
        ('"eirp"\n', '"erip"\n', 'unknown fact "erip"'),
        ("at_most", "at_mots", "at_mots: unknown key"),
        ('at_most = "37 dBm"', "", "exactly one of"),
        ('at_most = "37 dBm"', 'at_most = "37 dBm"\nat_least = "1 dBm"', "exactly one of"),
        ('at_most = "37 dBm"', "required = true", "does not suit"),
        ('at_most = "37 dBm"', 'at_most = { ordinance = "37 dBm" }', "exactly one of"),
        ("37 dBm", "37 MHz", "a frequency, not a power"),
        ("37 dBm", "37 dBm/MHz", "is not in dBm"),
        ("above", "over", 'unknown comparison "over"'),
        ('{ rated_power = { above = "10 mW" } }', '{ enclosure = "seald" }', 'never "seald"'),
        ('source = "House standard 4"', "", "names no source"),
        (', ja = "等価等方輻射電力"', "", "title.ja: Field required"),
        ("[[rule]]", "[[rule]", "line 6"),
        ("[[rule]]", "[terms]\nplain = 1\n[[rule]]", "plain: unknown key"),
        ("format = 1", "format = 2", "format"),
        (
            '"eirp"\nat_most = "37 dBm"',
            '"unwanted_emissions"\nmask = { "[1 GHz, 3 GHz]" = "1 nW/MHz", "[3 GHz, 4 GHz]" = "2 nW/MHz" }',
            "exactly one",
        ),
        ('4"\n', '4"\n' + HOUSE[HOUSE.index("[[rule]]") :], "another rule has this id"),
    ],
    ids=range(22),
)
def test_a_broken_pack_is_refused_on_load(old, new, cause):
    with pytest.raises(SetupError, match=r"limits\.toml") as refusal:
        compliance.check(template("tower"), rules=packs(HOUSE.replace(old, new)))
    assert cause in str(refusal.value)


def test_a_house_schema_adds_errors():
    save("parts.json", {"$defs": {"lab": {"required": ["lab"]}}})
    house = save(
        "house.json", {"required": ["metadata"], "properties": {"metadata": {"$ref": "parts.json#/$defs/lab"}}}
    )
    (error,) = compliance.check(changed(DOCK, metadata={}), schema=house).declarations[0].errors
    assert (error.pointer, error.message) == ("/metadata", 'house.json: the key "lab" is missing')
    report = compliance.check(changed(DOCK, metadata={"lab": 2}), schema=house)
    assert (report.status, [pack.file for pack in report.provenance.packs if pack.added]) == (
        "pass",
        ["house.json", "parts.json"],
    )
    with pytest.raises(SetupError, match="not a JSON Schema"):
        compliance.check(DOCK, schema=save("bad.json", {"type": "list"}))


def test_no_schema_reference_reaches_the_network():
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        address = f"http://127.0.0.1:{server.getsockname()[1]}/schema.json"
        assert compliance.check(DOCK | {"$schema": address}).status == "pass"
        (error,) = compliance.check(DOCK, schema=save("house.json", {"$ref": address})).declarations[0].errors
        assert "only local files" in error.message
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.parametrize(
    ("name", "table"), [("compliance.toml", ""), ("pyproject.toml", '\ufeff[tool."compliance"]\n')]
)
def test_settings_rank_below_flags(name, table):
    packs(HOUSE.replace("37 dBm", "38 dBm"))
    Path(name).write_text(
        f'{table}format = "json"\nedition = "report"\nallow-incomplete = true\nrules = ["house"]\nguard-band = "1 dB"\n'
    )
    save("below/a.json", changed(DOCK, exposure=None))
    done = cli("check", "a.json", "--guard-band", "0dB", cwd="below")
    report = json.loads(done.stdout)
    assert (done.returncode, report["edition"], report["decision_rule"]["guard_band"]["value"]) == (0, "report", 0)
    assert report["declarations"][0]["results"][-1]["rule"] == "house.eirp"
    assert [cli("check", "below", flag).returncode for flag in ("--no-allow-incomplete", "--isolated")] == [3, 3]


def test_a_misspelt_setting_is_an_error():
    Path("compliance.toml").write_text("fail-margnal = true\n")
    done = cli("check", save("a.json", DOCK))
    assert (done.returncode, done.stderr.endswith("compliance.toml: fail-margnal: unknown key\n")) == (2, True)


def saved_report(name, lang="en", edition="ordinance", **declarations):
    paths = [save(f"{key}.json", declaration) for key, declaration in declarations.items()]
    Path(name).write_text(compliance.render(compliance.check(paths, lang=lang, edition=edition), "json"), "utf-8")
    return name


def test_diff_lists_changed_verdicts_and_shrunken_margins():
    old = saved_report("old.out", "ja", a=DOCK, b=DOCK, gone=DOCK)
    new = saved_report("new.out", a=LOUD, b=changed(DOCK, features__id_code_bits=64))
    done = cli("diff", old, new)
    assert done.returncode == 1
    assert done.stdout.splitlines() == [
        "a.json: pass -> fail",
        "a.json 60ghz.eirp antenna 1 (patch array): pass +2.50 dB -> fail -1.00 dB",
        "a.json 60ghz.exposure antenna 1 (patch array): pass +7.47 dB -> pass +3.97 dB",
        "gone.json: pass -> absent",
        "3 verdicts changed, 2 for the worse; 1 other margin shrank",
    ]
    assert [cli("diff", *pair).returncode for pair in ((new, old), (old, old), (old, "a.json"))] == [0, 0, 2]
    assert json.loads(cli("diff", "--format", "json", old, new).stdout)["changes"][1]["new_margin"] == {
        "value": -1,
        "unit": "dB",
    }


def difference(old, new):
    return json.loads(cli("diff", "--format", "json", old, new).stdout)


def test_diff_lists_a_new_doubt_once_and_keeps_its_exit_code():
    answered = changed(WARNED, answers=[{"doubt": "example-values", "reason": "An exercise"}])
    clean, warned, explained = (saved_report(f"{n}.out", a=each) for n, each in enumerate([DOCK, WARNED, answered]))
    done = cli("diff", clean, warned)
    line, summary = done.stdout.splitlines()
    assert (done.returncode, summary.endswith("shrank; 1 new doubt")) == (0, True)
    assert line.startswith("a.json: new doubt example-values (warning) on 14 rules: these are")
    found = difference(clean, warned)
    assert found["changes"] == []
    assert [(d["code"], d["pointer"], len(d["rules"])) for d in found["new_doubts"]] == [
        ("example-values", "/example", 14)
    ]
    pairs = [
        (warned, clean),
        (saved_report("ja.out", "ja", a=WARNED), warned),
        (warned, explained),
        (explained, warned),
    ]
    assert [len(difference(*pair)["new_doubts"]) for pair in pairs] == [0, 0, 0, 1]


def test_diff_lists_a_measurement_that_became_an_omission():
    def omitting(start):
        entries = [reading("67.5 GHz", start, "-37.1 dBm/MHz"), {"band": [start, "126 GHz"], "omitted": "design-data"}]
        return changed(DOCK, unwanted_emissions=DOCK["unwanted_emissions"][:3] + entries)

    declarations = [DOCK, omitting("110 GHz"), omitting("90 GHz")]
    whole, less, least = (saved_report(f"{n}.out", a=each) for n, each in enumerate(declarations))
    done = cli("diff", whole, less)
    assert (done.returncode, done.stdout.splitlines()[0]) == (
        0,
        "a.json 60ghz.unwanted-emissions above 67.5 GHz: measurement is now omitted in 110 GHz to 125.28 GHz",
    )
    pairs = [(less, least), (least, less), (less, less)]
    starts = [[each["omitted_from"] for each in difference(*pair)["new_omissions"]] for pair in pairs]
    assert starts == [[{"value": 90000, "unit": "MHz"}], [], []]


def test_diff_names_a_change_of_edition():
    old, new = (saved_report(f"{edition}.out", edition=edition, a=DOCK) for edition in ("ordinance", "report"))
    done = cli("diff", old, new)
    assert (done.returncode, done.stdout.splitlines()[0]) == (0, "edition: ordinance -> report")
    assert difference(old, new).items() >= {"old_edition": "ordinance", "new_edition": "report"}.items()
    assert "edition" not in cli("diff", new, new).stdout


def test_diff_opens_a_report_from_before_doubts():
    report = json.loads(Path(saved_report("old.out", a=GAP)).read_bytes())
    for result in report["declarations"][0]["results"]:
        del result["doubts"]
    new = saved_report("new.out", a=changed(GAP, example=True, exposure=None))
    codes = {doubt["code"] for doubt in difference(save("old.out", report), new)["new_doubts"]}
    assert codes == {"example-values", "not-declared"}  # the gap was there before


@pytest.mark.parametrize(("guard_band", "code"), [("3 dB", 1), ("2 dB", 0)])
def test_a_strict_run_that_forgives_incomplete_results_still_fails_a_marginal_one(guard_band, code):
    example = template("60ghz-data", example=True)  # 2.5 dB in hand, and a warning
    report = compliance.check(example, strict=True, allow_incomplete=True, fail_marginal=True, guard_band=guard_band)
    assert (report.status, report.exit_code) == ("incomplete", code)
