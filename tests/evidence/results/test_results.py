"""Tables as evidence, and the review of the laboratory's own figures."""

from pathlib import Path

import pytest

from tests.support import check, cli, error, outcome, results, save, sweep, template, trace, verdict

pytestmark = pytest.mark.usefixtures("here")

POWER, CARRIER, UNWANTED = "2.4ghz.power-tolerance", "2.4ghz.frequency-tolerance", "2.4ghz.unwanted-emissions"
LEVELS = {"section": "unwanted_emissions"}


def module(table, keys=None, name="2.4ghz-data", **changes):
    """A template that passes, rated 4 mW/MHz, with one more table. Its lines are separated by `|`."""
    Path("t.csv").write_text(table.replace("|", "\n") + "\n", "utf-8")
    return template(name, results=[{"file": "t.csv", **(keys or {})}], **changes)


def product(table, keys=None):
    return module(table, keys, kind="product", modes=[{"name": "A", "aliases": ["First"]}, {"name": "B"}])


def doubts(declaration):
    report = check(declaration)
    assert not report.errors
    return sorted({(each.code, each.cell and each.cell.address) for r in report.results for each in r.doubts})


def statuses(declaration, rule):
    return {(each.mode, each.status) for each in results(declaration, rule) if each.status != "pass"}


def test_ports_add_and_voltages_and_repeats_do_not():
    assert outcome(module("CH,Port,Power (mW/MHz)|1,A,2.5|1,B,2.5"), POWER) == ("fail", -5)
    assert outcome(module("CH,Port,Power (mW/MHz)|1,A,2|1,B,2|1,A+B,4"), POWER) == ("pass", 20)
    assert outcome(module("CH,Voltage,Port,Power (mW/MHz)|1,High,A,4|1,Low,A,4"), POWER) == ("pass", 20)
    worst = verdict(module("CH,Power (mW/MHz)|1,3|1,5|1,4"), POWER)
    assert (worst.status, worst.cell.address, worst.pointer) == ("fail", "B3", "/results/0")


def test_the_weakest_repeat_counts_too():
    table = "CH,Power (mW)|2,{}|2,100"
    rated = {"name": "60ghz-data", "power": {"rated": "100 mW"}, "channels": ["60.48 GHz"]}
    assert outcome(module(table.format(29), **rated), "60ghz.power-tolerance") == ("fail", -1)
    assert outcome(module(table.format(31), **rated), "60ghz.power-tolerance") == ("pass", 1)


def test_a_measured_carrier_says_which_channel_is_mid():
    declaration = module("CH,Measured frequency (MHz)|Mid,2437.001", channels=["2412-2472 MHz step 5 MHz"])
    assert [each.channel.value for each in results(declaration, CARRIER) if each.status == "pass"] == [2437]


def test_rows_go_to_their_modes():
    assert statuses(product("Mode,CH,Power (mW/MHz)|ＦＩＲＳＴ,1,5|B,1,4"), POWER) == {("A", "fail")}
    assert statuses(product("Mode,CH,Power (mW/MHz)|A,1,5", {"mode": "B"}), POWER) == {("B", "fail")}
    receiver = product("Start (MHz),Stop (MHz),Level (nW/MHz)|1000,2000,21", {"section": "receiver_emissions"})
    assert statuses(receiver, "2.4ghz.receiver-emissions") == {("A", "fail"), ("B", "fail")}
    assert "names no mode" in error(product("CH,Power (mW/MHz)|1,4|13,4"))[1]


def test_every_bad_cell_is_named_once():
    report = check(product("Mode,CH,Power|C,1,4 mW/MHz|A,14,4 mW/MHz|B,1,4 mW|A,1,x"))
    assert sorted(each.message.partition(":")[0] for each in report.errors) == [
        f"t.csv, {cell}" for cell in ("A2", "B3", "C4", "C5")
    ]


@pytest.mark.parametrize(("found", "status"), [(900, "fail"), (1100, "incomplete")])
def test_a_row_is_split_where_the_rbw_changes(found, status):
    keys = {"section": "receiver_emissions", "rbw": {"30 MHz": "100 kHz", "1 GHz": "1 MHz"}}
    declaration = module(f"Start (MHz),Stop (MHz),Frequency (MHz),Level (nW)|30,2000,{found},5", keys)
    assert verdict(declaration, "2.4ghz.receiver-emissions").status == status


def test_a_slipped_level_is_held_to_the_limit_at_both_places():
    table = "Start (MHz),Stop (MHz),Frequency (MHz),Level (uW/MHz)|{},10"
    assert outcome(module(table.format("2387,2400,2000"), LEVELS), UNWANTED) == ("fail", -6.02)
    assert outcome(module(table.format("30,1000,2390"), LEVELS), UNWANTED) == ("fail", -6.02)


RANGE = "Start (MHz),Stop (MHz),"


@pytest.mark.parametrize(
    ("table", "right", "wrong", "doubt"),
    [
        ("CH,Power (mW/MHz),Deviation (%)|1,4.10,{}", "2.6", "2.7", ("sum-differs", "C2")),
        ("CH,Power (mW/MHz),Rated (mW/MHz)|1,4.10,{}", "4.0", "4.1", ("sum-differs", "C2")),
        ("CH,Port,Power (mW/MHz),Deviation (%)|1,A,2.00,{}|1,B,2.20,", "5.0", "9.0", ("sum-differs", "D2")),
        ("CH,Power (mW/MHz),Limit (%)|1,4.10,{}", "+20/-80", "+21/-80", ("laxer-limit", "C2")),
        ("CH,Power (mW/MHz),Limit (mW/MHz)|1,4.10,{}", "10", "13", ("laxer-limit", "C2")),
        ("CH,Occupied bandwidth (MHz),Limit (MHz)|1,17,{}", "40", "41", ("laxer-limit", "C2")),
        ("CH,Measured frequency (MHz),Verdict|1,2412.01,{}", "良", "否", ("verdict-differs", "C2")),
        (RANGE + "Level (dBm/MHz),Margin (dB)|30,1000,-40.0,{}", "14.0", "14.2", ("sum-differs", "D2")),
        (RANGE + "Level (uW/MHz),Limit,Margin (uW)|30,1000,0.5,2.0,{}", "1.5", "1.8", ("sum-differs", "E2")),
        (RANGE + "Level (uW/100kHz),Limit|30,1000,0.01,{}", "<0.3", "<0.4", ("laxer-limit", "D2")),
        (RANGE + "Level (uW/MHz),Limit,Verdict|30,1000,{},0.5,PASS", "0.5", "0.6", ("verdict-differs", "E2")),
        (RANGE + "Frequency (MHz),Level (uW/MHz)|30,1000,{},0.1", "1000.5", "1000.6", ("outside-its-range", "C2")),
    ],
)
def test_the_review(table, right, wrong, doubt):
    assert doubts(module(table.format(right), LEVELS)) == []
    assert doubts(module(table.format(wrong), LEVELS)) == [doubt]


def test_a_mistake_is_shown_on_a_fail_too():
    found = verdict(module("CH,Power (mW/MHz),Limit (%),Verdict|1,5.0,20,PASS"), POWER)
    assert (found.status, [each.code for each in found.doubts]) == ("fail", ["verdict-differs"])


def test_what_is_unread_blocks_what_its_table_feeds():
    declaration = module("CH,Power (mW/MHz),P2|1,4,9.5")
    assert (verdict(declaration, POWER).status, verdict(declaration, CARRIER).status) == ("incomplete", "pass")
    assert check(module("CH,Pout (mW/MHz)|1,9.5")).status != "pass"
    assert outcome(module("CH,Pout (mW/MHz)|1,5", {"columns": {"Pout": "power"}}), POWER) == ("fail", -5)
    assert doubts(module("CH,Power (mW/MHz)|1,")) == [("unread-data", None)]


def test_satellite_equipment_takes_levels():
    table = RANGE + "Level (dBuV/m),Limit (dBuV/m)|2224.41,3223.25,{},46.2"
    keys = {"section": "leakage", "rbw": "33.7561 MHz", "distance": "3 m"}
    assert check(module(table.format(47), keys, "satellite-if")).status == "fail"
    assert doubts(module(table.format(45), keys, "satellite-if")) == []


def test_a_row_may_name_a_trace_which_the_hook_and_the_output_know():
    Path("lab").mkdir()
    trace("lab/s.csv", sweep(100, 200, 1, -60, [(150, -20)]))
    Path("lab/t.csv").write_text("Channel,RBW,Detector,File\n1,1 MHz,RMS,s.csv\n")
    declaration = template("2.4ghz-data", results=[{"file": "lab/t.csv", **LEVELS}])
    assert verdict(declaration, UNWANTED).status == "fail"
    save("a.json", declaration)
    for name in ("lab/t.csv", "lab/s.csv"):
        assert cli("check", "--changed", name).returncode == 1
        assert "an input of the run" in cli("check", "a.json", "--output", name).stderr
    assert cli("check", "--changed", "lab/other.csv").returncode == 0


def test_other_json_with_our_words_is_skipped():
    save("a.json", template("2.4ghz-data"))
    for index, other in enumerate([{"kind": "product", "sku": "A1"}, {"modes": ["a"]}, {"results": ["a.csv"]}]):
        save(f"other{index}.json", other)
    assert cli("check", ".").returncode == 0


def test_ports_side_by_side_add():
    table = "CH,Power (mW/MHz),,|,Ant 1,Ant 2,Total|1,{0},{0},{1}"
    assert outcome(module(table.format(2.5, "-")), POWER) == ("fail", -5)
    assert outcome(module(table.format(2, 4)), POWER) == ("pass", 20)


@pytest.mark.parametrize(
    ("below", "above"),
    [("Below 2387 MHz", "Above 2496.5 MHz"), ("2387MHz未満", "2496.5MHz超"), ("<2387", "f > 2496.5")],
)
def test_a_range_may_be_open_at_one_end(below, above):
    def status(first, last):
        table = f"Frequency range (MHz),Level (uW/MHz)|{below},{first}|2387-2400,1|2483.5-2496.5,1|{above},{last}"
        declaration = module(table, LEVELS)
        del declaration["unwanted_emissions"]
        return {status for _, status in statuses(declaration, UNWANTED)}

    assert status(2.4, 2.4) == set()
    assert status(2.6, 2.4) == status(2.4, 2.6) == {"fail"}
    assert status("N.D.", 2.4) == status(2.4, "不検出") == {"incomplete"}


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Reading (dBm/MHz),Factor (dB),Result (dBm/MHz)", "-50.0,10.0"),
        ("Measured (dBm/MHz),Correction (dB),Result (dBm/MHz)", "-30.0,-10.0"),
        ("読み値 (dBm/MHz),ケーブル損失 (dB),アンプ利得 (dB),結果 (dBm/MHz)", "-22.0,2.0,20.0"),
    ],
)
def test_the_result_of_a_reading_and_its_factors_is_taken_and_checked(headings, cells):
    def table(result):
        return module(f"Frequency (MHz),{headings}|900,{cells},{result}", LEVELS)

    assert doubts(table("-40.1")) == []
    assert [code for code, _ in doubts(table("-40.3"))] == ["sum-differs"]
    assert statuses(table("-25.0"), UNWANTED) == {(None, "fail")}


def test_a_mode_above_a_table_names_the_mode_of_its_rows():
    assert statuses(product("Mode: First|CH,Power (mW/MHz)|1,5|Mode: B|1,4"), POWER) == {("A", "fail")}
