import pytest

import compliance
from tests.support import changed, check, cli, error, outcome, reading, save, sweep, verdict
from tests.support.docks import DOCK
from tests.support.laboratory import RECEIVER, UNWANTED, bare_dock, dock, marker, search, status_of
from tests.support.packs import RULE, WORDS, own, pack, statuses
from tests.support.radios import channel, radio

pytestmark = pytest.mark.usefixtures("here")


# Answers

BURSTS = {"power__measured": ["10 mW"], "power__duty": "10 %"}


def gated(**answer):
    return dock(marker(30240, -35), **BURSTS, answers=[{"doubt": "duty-missing", "reason": "Gated sweep", **answer}])


def test_only_strict_holds_back_a_warned_pass():
    warned = dock(marker(30240, -35), **BURSTS)
    assert (check(warned).status, check(warned, strict=True).status) == ("pass", "incomplete")
    assert check(gated(), strict=True).status == "pass"


@pytest.mark.parametrize(("rule", "expected"), [(UNWANTED, "pass"), (RECEIVER, "incomplete")])
def test_an_answer_may_be_for_one_rule(rule, expected):
    assert status_of(gated(rule=rule), strict=True) == expected


def test_an_answer_to_another_doubt_answers_nothing():
    assert status_of(gated(doubt="conflict"), strict=True) == "incomplete"


def test_an_answer_to_an_unknown_doubt_names_the_nearest():
    pointer, message = error(gated(doubt="duty-mising"))
    assert pointer == "/answers/0/doubt"
    assert "duty-missing" in message


@pytest.mark.parametrize("strict", [False, True])
def test_a_doubt_never_softens_a_fail(strict):
    off = search(sweep(30, 132000, 30, -50))
    assert outcome(bare_dock(off, marker(30240, -29), **BURSTS), UNWANTED, strict=strict) == ("fail", -1)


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


# Alternatives and notices


@pytest.mark.parametrize(
    ("rated", "gains", "expected"),
    [
        (10, [9], ("pass", 0)),
        (20, [-1, -3], ("pass", 0.13)),
        (20, [-3, 0], ("fail", -0.87)),
        (1, [-9], ("pass", 21.14)),
    ],
)
def test_either_limit_will_do_with_every_antenna(rated, gains, expected):
    antennas = [{"gain": f"{gain} dBi"} for gain in gains]
    result = verdict(radio("gfsk", f"{rated} mW", channel(2402, 1.1), antennas=antennas), "2.4ghz.power")
    assert (result.status, round(result.margin.value, 2)) == expected


@pytest.mark.parametrize(("gain", "warnings"), [(12.1, []), (12.2, ["measured-over-limit"])])
def test_a_warning_on_one_alternative_is_idle_if_another_passes_without(gain, warnings):
    loud = radio("gfsk", "9.5 mW", channel(2402, 1.1), antennas__0__gain=f"{gain} dBi", power__measured=["11 mW"])
    result = verdict(loud, "2.4ghz.gain")
    assert (result.status, [doubt.code for doubt in result.doubts]) == ("pass", warnings)
    assert result.margin.value == pytest.approx(12.14 - gain + 0.223, abs=1e-3)  # the larger, that of the EIRP


@pytest.mark.parametrize(("level", "warnings"), [(-35, ["negative-correction"]), (-37, [])])
def test_an_alternative_keeps_the_warnings_of_all_its_facts(level, warnings):
    mask = '{ mask = { "[1 GHz, 2 GHz)" = "-30 dBm/MHz", "[2 GHz, 3 GHz]" = "-30 dBm/MHz" } }'
    checker = pack(f'fact = "unwanted_emissions"\neither = [{{ fact = "gain", at_most = "0 dBi" }}, {mask}]')
    corrected = reading("2 GHz", "3 GHz", f"{level} dBm/MHz", correction="-6 dB")
    entries = [reading("1 GHz", "2 GHz", "-31 dBm/MHz"), corrected]
    result = verdict(own(antennas=[{"gain": "3 dBi"}], unwanted_emissions=entries), "house.rule", checker=checker)
    assert (result.status, [doubt.code for doubt in result.doubts]) == ("pass", warnings)


@pytest.mark.parametrize(("levels", "passes"), [((-40, -20), True), ((-20, -40), True), ((-20, -20), False)])
def test_either_mask_must_hold_as_a_whole(levels, passes):
    def mask(low, high):
        return f'{{ mask = {{ "[1 GHz, 2 GHz)" = "{low} dBm/MHz", "[2 GHz, 3 GHz]" = "{high} dBm/MHz" }} }}'

    checker = pack(f'fact = "unwanted_emissions"\neither = [{mask(-30, -10)}, {mask(-10, -30)}]')
    entries = [reading(f"{n} GHz", f"{n + 1} GHz", f"{level} dBm/MHz") for n, level in enumerate(levels, 1)]
    assert (set(statuses(own(unwanted_emissions=entries), checker)) == {"pass"}) == passes


@pytest.mark.parametrize(("gain", "status"), [(3, "incomplete"), (3.1, "fail")])
def test_an_unread_notice_can_fail_but_never_pass(gain, status):
    assert statuses(own(antennas=[{"gain": f"{gain} dBi"}]), pack(f"{RULE}\nunread = {WORDS}")) == [status]
