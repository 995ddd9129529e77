import pytest

from compliance.engine.rulebook import Rulebook
from compliance.page.sentences import Sentences
from tests.support import check, template


def sentences(language="en", **changes):
    return Sentences(check(template("60ghz-data", **changes)), Rulebook(), language)


@pytest.mark.parametrize(
    ("language", "sentence", "words"),
    [
        ("en", "give `power.rated`", "give “Rated power”"),
        ("en", "give `supply.rated`", "give “Rated supply”"),
        ("en", "give `channels[0].measured_frequency`", "give “Measured frequency”"),
        ("ja", "`power.measured` を記載", "「空中線電力(測定値)」を記載"),
        ("en", "see `metadata.name`", "see “metadata.name”"),
    ],
)
def test_a_key_reads_as_its_field(language, sentence, words):
    assert sentences(language).plain(sentence) == words


@pytest.mark.parametrize("code", ["carrier_sense", "features.id_code_bits", '"installation": "buried"'])
def test_features_and_settings_read_as_japanese(code):
    assert not {"_", '"', "e"} & set(sentences("ja").plain(f"`{code}`"))


def test_the_users_own_backticks_stay():
    assert sentences(name="my `gain` rig").plain("my `gain` rig is new") == "my `gain` rig is new"


def test_rows_count_from_one():
    assert sentences("ja").place("/antennas/0/gain") == "空中線 1 / 空中線利得"


def test_a_key_has_the_name_that_its_kind_gives_it():
    buried = Sentences(check(template("buried")), Rulebook(), "en")
    assert buried.plain("declare `correction`") == "declare “Coefficient for a buried station”"
    assert buried.place("/correction") == "Coefficient for a buried station"
