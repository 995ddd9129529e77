import json
from pathlib import Path

import pytest

import compliance
from tests.support import changed, cli, reading, save
from tests.support.docks import DOCK, LOUD, WARNED
from tests.support.house_rules import GAP

pytestmark = pytest.mark.usefixtures("here")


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


def report_on(names, declaration):
    one = json.loads(compliance.render(compliance.check(declaration), "json"))
    return json.dumps(
        one | {"declarations": [one["declarations"][0] | {"file": name} for name in names]}, ensure_ascii=False
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_diff_knows_a_file_by_any_spelling_of_its_path(encoding):
    Path("old.json").write_text(report_on(["./lab/a.json", ".\\lab\\b.json"], DOCK), encoding)
    Path("new.json").write_text(report_on(["lab/a.json", "lab//b.json"], DOCK), encoding)
    assert json.loads(cli("diff", "old.json", "new.json", "--format", "json").stdout)["changes"] == []


def test_diff_names_the_cure_for_a_report_that_powershell_garbled():
    Path("old.json").write_text('{"format": 1, "source": "辟｡邱夊ｨｭ蛯呵ｦ丞援\ufffd}', "utf-16")
    done = cli("diff", "old.json", "old.json")
    assert (done.returncode, "--output" in done.stderr) == (2, True)
