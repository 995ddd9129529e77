import re

import compliance
from tests.support.reports import COUNTS, EIRP, TEMPLATES


def test_text_gives_place_value_limit_margin_source_and_help():
    finding = compliance.render(compliance.check(EIRP)).split(f"{EIRP}:11:48: ")[1]
    assert finding.startswith(
        "fail[60ghz.eirp] antenna 1 (patch array): EIRP is 41.5 dBm, over the limit of 40 dBm\n"
        ' 11 | "antennas": [{"name": "patch array", "gain": "21.5 dBi"}],\n'
        "    |                                              ^^^^^^^^^^\n"
        "    = value: 41.50 dBm, limit: 40.00 dBm, margin: -1.50 dB\n"
        "    = source: 無線設備規則 第49条の20 第6号ロ\n"
        "    = help: at this gain the power may be at most 18.5 dBm"
    )


def test_one_file_shows_every_margin_and_many_show_only_findings(everything):
    assert re.search(r"pass +60ghz.id-code +48 bit +19 bit +\+29 bit", compliance.render(compliance.check(EIRP)))
    many = compliance.render(everything)
    assert "60ghz.id-code" not in many
    assert f"INVALID  {sum(COUNTS.values())} declarations: " + ", ".join(f"{n} {s}" for s, n in COUNTS.items()) in many
    assert f"; {len(TEMPLATES)} warnings\n" in many  # each is marked as an example
