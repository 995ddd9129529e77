import pytest

import compliance
from compliance import SetupError
from tests.support import template
from tests.support.house_rules import HOUSE, packs
from tests.support.packs import RULE, feature, pack, rows

pytestmark = pytest.mark.usefixtures("here")


# Broken packs

FROM_TABLE = 'fact = "gain"\nat_most = { table = "t" }'
ONE_ROW = rows(("", "1 dBi"))


@pytest.mark.parametrize(
    ("rule", "before", "cause"),
    [
        (RULE, feature('"colour"'), "features.own: holds"),
        (RULE, feature("[]"), "holds"),
        (RULE, feature("3"), "holds"),
        (RULE, feature('"yes-no"', 'default = "no"'), "features.own: default: "),
        (RULE, feature('"time"', "example = 2020-01-01"), "features.own: example: "),
        (RULE, feature('["a"]', 'many = true\ndefault = "a"'), "default: this must be a list"),
        (RULE, feature('"yes-no"', name="gain"), "exists"),
        (RULE, feature('"yes-no"', name="table"), "meaning of its own"),
        (RULE, feature('"yes-no"', name="id_code_bits"), "another type"),
        (RULE, "features = 3", "features"),
        (FROM_TABLE, "", 'unknown table "t"'),
        (FROM_TABLE, "table.t = []", "table.t"),
        (FROM_TABLE, rows(("", "1 MHz")), "1 MHz"),
        (FROM_TABLE, rows(("nope = true", "1 dBi")), 'unknown fact "nope"'),
        (FROM_TABLE, ONE_ROW * 2, "hides the rows"),
        (f'when.use = "data"\n{FROM_TABLE}', rows(('use = "both"', "1 dBi")), "no row"),
        (f"case = 3\n{FROM_TABLE}", ONE_ROW, "case"),
        (f"when = 3\n{FROM_TABLE}", ONE_ROW, "when"),
        ('fact = "gain"\nat_most = { table = "t", plus = 2 }', ONE_ROW, "unit"),
        ('fact = "gain"\nat_most = { table = "t", minus = "2 dB" }', ONE_ROW, "only `table` and `plus`"),
        ('fact = "gain"\n[[rule.case]]\ntable = "t"', ONE_ROW, "table"),
        (f"{RULE}\nrow = {{}}", "", "row"),
        ('fact = "gain"\neither = [{ at_most = "1 dBi" }]', "", "either"),
        (f'{RULE}\neither = [{{ at_most = "1 dBi" }}, {{ at_most = "2 dBi" }}]', "", "`either` holds all"),
        (f'when.use.overlaps = "[1 GHz, 2 GHz]"\n{RULE}', "", "cannot be compared"),
        (f"when.unwanted_emissions = true\n{RULE}", "", "cannot be compared"),
        ('fact = "rated_level"\nwithin = "[1 mW, 9 mW]"', "", "goes only with"),
        (f'when.rated_level = "1 mW"\n{RULE}', "", "goes only with"),
        ('fact = "total_power"\nat_least = "1 mW"', "", "goes only with"),
    ],
)
def test_a_broken_pack_is_refused_with_its_cause(rule, before, cause):
    with pytest.raises(SetupError, match=r"pack\.toml") as refusal:
        pack(rule, before)
    assert cause in str(refusal.value)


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
