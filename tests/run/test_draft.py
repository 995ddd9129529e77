"""From a laboratory's folder to a declaration."""

import json
import shutil
from pathlib import Path

import pytest

import compliance
from compliance.engine.options import Options
from compliance.errors import SetupError
from compliance.run.draft.command import run_draft
from compliance.run.draft.names import State, parse_file_name
from tests.support import FIXTURES, cli, save, sweep, template
from tests.support.correction_files import ena, fieldfox, pna, znb
from tests.support.laboratory import anchor_rows, export, signal, table

pytestmark = pytest.mark.usefixtures("here")

LOW = sweep(30, 1000, 1, -70)
CHANNEL = signal(sweep(58480, 62480, 10, -60), 60480, 2000, -13)
LEAKAGE = sweep(2224, 3224, 1, 10)


def put(name, rows=LOW, header=None, **more):
    path = Path("lab", name)
    path.parent.mkdir(parents=True, exist_ok=True)
    Path(table(rows, header) if header else export(rows, **more)["file"]).rename(path)


def drafted(category="60ghz-data", **options):
    run_draft(Path("lab"), category, Path("draft.json"), Options(**options))
    return json.loads(Path("draft.json").read_bytes())


def files(draft, section):
    return [entry["file"].removeprefix("lab/") for entry in draft.get(section, ())]


@pytest.mark.parametrize(
    ("state", "names"),
    [
        (State.TRANSMITTING, "tx-1.dat ＴＸ1.dat 送信/a.csv spurious.csv tx_rx/tx.csv tx_rx-antenna.csv"),
        (State.RECEIVING, "RxSpurious.csv RXLOW.DAT 副次発射.csv 受信/スプリアス.csv 送受信/受信.csv 30M-1G_rx.DAT"),
        (State.RECEIVING, "rx_txoff.csv 受信待機.csv 30M-1Grx.csv SPURIOUSRX.csv rxemission_spurious.csv ｼﾞｭｼﾝ.csv"),
        (State.TRANSMITTING, "tx_hopping_off.csv TxHopOff.csv 送信_ホッピング停止.csv BandEdge_AFH_off.csv"),
        (State.IDLE, "rx_ambient.csv rx_eut_off.csv rx/tx_off.csv"),
        (State.UNSTATED, "spurious_R.csv スプリアス_受.csv"),
        (State.BOTH, "tx/rx.csv 送受信.csv tx-rx.csv"),
        (State.IDLE, "tx_off.csv TxOff.csv 送信停止.csv ambient/tx.csv standby.csv"),
        (State.UNSTATED, "30M-1G.DAT marx.csv sweep.txt offset.csv esrp7_receiver.DAT EMI受信機.csv"),
    ],
)
def test_the_state_that_a_name_gives(state, names):
    assert {name: parse_file_name(name, ()).state for name in names.split()} == dict.fromkeys(names.split(), state)


@pytest.mark.parametrize(
    ("name", "stated"),
    [
        ("ch1/portA_30M-1G_H.dat", {"mode": "ch1", "port": "A", "polarisation": "h"}),
        ("端子2_垂直_3m.csv", {"port": "2", "polarisation": "v", "distance": "3 m"}),
        ("RBW100kHz_rms.csv", {"rbw": "100 kHz", "detector": "rms"}),
        ("report1_v2_3.3V_1m-1g.csv", {}),
    ],
)
def test_the_labels_that_a_name_gives(name, stated):
    hints = parse_file_name(name, ())
    assert hints.labels | hints.settings == stated


def test_sweeps_named_by_their_ranges(capsys):
    put("30M-1G.DAT")
    put("1G-7.25G.DAT", sweep(1000, 7250, 10, -95))
    put("7.25G-10.25G.DAT", anchor_rows())
    draft = drafted("uwb-indoor")
    assert files(draft, "unwanted_emissions") == ["1G-7.25G.DAT", "30M-1G.DAT"]
    assert files(draft, "in_band_emissions") == ["7.25G-10.25G.DAT"]
    assert not draft.keys() & {"channels", "power", "antennas"}
    assert "taken as measured while transmitting" in capsys.readouterr().err
    assert not compliance.check("draft.json").declarations[0].errors


@pytest.mark.parametrize(
    ("others", "rows"), [(["tx.dat"], LOW), (["b.dat"], LOW), ([], sweep(50000, 70000, 20, -70))], ids=range(3)
)
def test_what_may_be_a_receiver_sweep_is_not_placed(others, rows, capsys):
    put("a.dat", rows)
    for name in others:
        put(name)
    assert "a.dat" not in files(drafted(), "unwanted_emissions")
    assert "may be a receiver sweep" in capsys.readouterr().err


def test_a_channel_needs_a_name_that_the_trace_bears_out():
    put("60480-spectrum.dat", CHANNEL)
    put("60GHz-obw.dat", CHANNEL)
    put("60480B-0.dat")
    put("rx.dat")
    draft = drafted()
    assert draft["channels"] == [{"frequency": "60.48 GHz", "spectrum": {"file": "lab/60480-spectrum.dat"}}]
    assert draft["unwanted_emissions"] == [{"file": "lab/60480B-0.dat", "channel": "60.48 GHz", "port": "B"}]
    assert draft["receiver_emissions"] == [{"file": "lab/rx.dat"}]
    assert draft["metadata"]["draft"]["spectra"] == [{"file": "lab/60GHz-obw.dat"}]


def test_a_loss_is_attached_and_a_gain_is_not():
    put("tx.dat")
    put("cable.csv", [(10, 1), (2000, 2)], "Frequency (MHz),Loss (dB)")
    put("amp.csv", [(10, 30), (2000, 30)], "Frequency (MHz),Amplifier gain (dB)")
    draft = drafted()
    assert draft["unwanted_emissions"] == [{"file": "lab/tx.dat", "correction": ["lab/cable.csv"]}]
    assert list(draft["metadata"]["draft"]["unplaced"]) == ["lab/amp.csv"]


def test_no_pass_while_a_file_is_unread():
    put("3m/h.dat", LEAKAGE, unit="dBuV/m")
    put("3m/v.dat", sweep(2224, 3224, 1, 11), unit="dBuV/m")
    drafted("satellite-if")
    assert compliance.check("draft.json").status == "pass"
    Path("draft.json").unlink()
    Path("lab/loud.dat").write_text("Type;FSW")
    assert files(drafted("satellite-if")["metadata"]["draft"]["held_back"], "leakage") == ["3m/h.dat", "3m/v.dat"]
    assert compliance.check("draft.json").status == "incomplete"


def test_a_sweep_that_lacks_a_key_keeps_no_other_from_being_checked():
    put("tx.dat")
    put("rx.csv", header="Frequency (Hz),Level (dBm)")
    assert drafted()["metadata"]["draft"]["waiting"] == {"receiver_emissions": [{"file": "lab/rx.csv"}]}
    assert compliance.check("draft.json").status == "incomplete"


def test_a_file_is_never_replaced():
    put("tx.dat")
    Path("draft.json").write_text("{}")
    with pytest.raises(SetupError, match="--force"):
        drafted()
    assert Path("draft.json").read_text() == "{}"


def test_the_command_names_files_from_its_output():
    put("受信/低域.dat")
    Path("lab/photo.png").write_bytes(b"\x89PNG")
    Path("out").mkdir()
    done = cli("draft", "lab", "--category", "60ghz-data", "--lang", "ja", "-o", "out/a.json")
    assert (done.returncode, "photo.png" in done.stderr, "power" in done.stderr) == (0, True, True)
    assert json.loads(Path("out/a.json").read_bytes())["receiver_emissions"] == [{"file": "../lab/受信/低域.dat"}]
    assert "60ghz-data" in cli("draft", "lab", "--category", "60ghz-date").stderr


def test_a_loss_named_for_one_state_stays_off_the_other():
    put("tx.dat")
    put("rx.dat")
    put("tx_attenuator.csv", [(10, 20), (2000, 20)], "Frequency (MHz),Loss (dB)")
    draft = drafted()
    assert draft["unwanted_emissions"] == [{"file": "lab/tx.dat", "correction": ["lab/tx_attenuator.csv"]}]
    assert draft["receiver_emissions"] == [{"file": "lab/rx.dat"}]


def onto_a_design(**changes):
    bare = {"unwanted_emissions": None, "receiver_emissions": None, "example": None}
    bare["channels"] = [{"frequency": "60480 MHz", "measured_frequency": "60.48027 GHz"}]
    design = save("design.json", template("60ghz-data", **bare | changes))
    run_draft(Path("lab"), None, Path("draft.json"), Options(), Path(design))
    return json.loads(Path("draft.json").read_bytes())


@pytest.fixture
def _laboratory(here):
    shutil.copytree(FIXTURES / "laboratory", "lab")


@pytest.mark.usefixtures("_laboratory")
class TestWithADesign:
    def test_it_keeps_its_keys_and_gains_the_files(self):
        draft = onto_a_design(metadata={"job": 7})
        (channel,) = draft["channels"]
        assert (channel["frequency"], channel["spectrum"]["file"]) == ("60480 MHz", "lab/tx_obw.csv")
        assert (draft["metadata"], draft["power"]["rated"]) == ({"job": 7}, "100 mW")
        assert compliance.check("draft.json", strict=True).status == "pass"

    def test_its_failing_reading_is_kept(self):
        onto_a_design(unwanted_emissions=[{"band": ["30 GHz", "31 GHz"], "level": "-20 dBm/MHz"}])
        assert compliance.check("draft.json").status == "fail"

    def test_no_pass_while_a_sweep_lacks_the_loss_that_others_have(self, capsys):
        Path("lab/cable-loss.csv").write_text("Frequency (MHz),Loss (dB)\n10,1\n70000,2\n")
        assert "held_back" in onto_a_design()["metadata"]["draft"]
        assert "no correction was chosen" in capsys.readouterr().err
        assert compliance.check("draft.json").status == "incomplete"

    def test_no_pass_while_a_typed_bandwidth_keeps_a_spectrum_out(self):
        typed = {"frequency": "60.48 GHz", "measured_frequency": "60.4801 GHz", "occupied_bandwidth": "2 GHz"}
        assert list(onto_a_design(channels=[typed])["metadata"]["draft"]["unplaced"]) == ["lab/tx_obw.csv"]
        assert compliance.check("draft.json").status == "incomplete"

    def test_a_bad_design_is_refused(self):
        with pytest.raises(SetupError, match=r"design\.json:\d"):
            onto_a_design(power__rated="200")

    def test_its_paths_and_category_must_hold(self):
        design = FIXTURES / "pass" / "60ghz-lab-evidence.json"
        with pytest.raises(SetupError, match="write the draft to that folder"):
            run_draft(Path("lab"), None, None, Options(), design)
        with pytest.raises(SetupError, match="is of category 60ghz-data"):
            run_draft(Path("lab"), "uwb-indoor", None, Options(), FIXTURES / "templates" / "60ghz-data.json")


def onto(name):
    Path("design.json").write_text(cli("init", name, "--design").stdout, "utf-8")
    run_draft(Path("lab"), None, Path("draft.json"), Options(), Path("design.json"))
    assert compliance.check("draft.json").status == "incomplete"
    return json.loads(Path("draft.json").read_bytes())


def put_table(name, text):
    Path("lab", name).parent.mkdir(parents=True, exist_ok=True)
    Path("lab", name).write_text(text, "utf-8")


def channels_of(keys):
    return {entry["file"].removeprefix("lab/"): entry.get("channel") for entry in keys.get("unwanted_emissions", ())}


def test_traces_go_to_the_mode_and_channel_that_their_paths_name():
    placed = ["11B/tx_ch13.dat", "11B/tx_low_voltage.dat", "802.11g_Low_tx.dat", "11g-2472_tx.dat", "11n_ht40/tx.dat"]
    unplaced = ["11B/11g_tx.dat", "11n_ht40/tx_ch13.dat", "11g_ch1_2472_tx.dat", "tx.dat"]
    for number, name in enumerate([*placed, *unplaced, "rx_low.dat"]):
        put(name, sweep(30, 1000, 1, -70 - number))
    draft = onto("wifi-module")
    assert [channels_of(mode) for mode in draft["modes"]] == [
        {"11B/tx_ch13.dat": "2.472 GHz", "11B/tx_low_voltage.dat": None},
        {"802.11g_Low_tx.dat": "2.412 GHz", "11g-2472_tx.dat": "2.472 GHz"},
        {"11n_ht40/tx.dat": None},
    ]
    assert set(draft["metadata"]["draft"]["unplaced"]) == {f"lab/{name}" for name in unplaced}
    assert [mode["receiver_emissions"] for mode in draft["modes"]] == [[{"file": "lab/rx_low.dat"}]] * 3


def test_a_spectrum_joins_a_channel_plan_and_a_receiver_is_not_shared_between_radios():
    put("60 GHz/tx_obw.dat", CHANNEL)
    put("rx.dat")
    draft = onto("product")
    spectrum = {"frequency": "60.48 GHz", "spectrum": {"file": "lab/60 GHz/tx_obw.dat"}}
    assert draft["modes"][0]["channels"] == ["60.48-62.64 GHz step 2.16 GHz", spectrum]
    assert list(draft["metadata"]["draft"]["unplaced"]) == ["lab/rx.dat"]


def test_tables_go_to_results():
    levels = "Start (MHz),Stop (MHz),RBW (MHz),Level (dBm)\n30,1000,1,-70\n"
    put_table("11g/power.csv", "Mode,Channel,Power (mW/MHz)\n11b,2412,7.4\n")
    put_table("11g/spurious.csv", levels)
    put_table("11g/levels.csv", levels)
    put_table("rx.csv", levels)
    put_table("spurious.csv", levels)
    draft = onto("wifi-module")
    assert draft["results"] == [
        "lab/11g/power.csv",
        {"file": "lab/11g/spurious.csv", "section": "unwanted_emissions", "mode": "11g"},
        {"file": "lab/rx.csv", "section": "receiver_emissions"},
    ]
    assert list(draft["metadata"]["draft"]["unplaced"]) == ["lab/11g/levels.csv", "lab/spurious.csv"]


def test_no_pass_for_a_product_while_a_file_has_no_mode(capsys):
    shutil.copytree(FIXTURES / "workbook", "lab")
    put("tx.dat")
    assert onto("product")["metadata"]["draft"]["held_back"]["results"] == ["lab/results.xlsx"]
    assert "must name just one mode" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["RBW100k_30M-1G", "rbw_100kHz_30M-1G", "RBW100k-30M-1G", "tx_VBW300k_RBW100k_1G-6G"])
def test_an_rbw_before_a_range(name):
    hints = parse_file_name(f"{name}.csv", ())
    assert hints.settings == {"rbw": "100 kHz"}


@pytest.mark.parametrize(
    ("text", "is_attached"),
    [
        ("Frequency (GHz),Return loss (dB)\n50,20\n70,20\n", False),
        ("Frequency (GHz),Loss,Gain (dB)\n50,2,20\n70,2,20\n", False),
        ("Frequency (GHz),S21 (dB)\n50,20\n70,20\n", False),
        ("Frequency (GHz),Loss,Uncertainty (dB)\n50,2,0.2\n70,2,0.2\n", True),
        (znb("re:Trc1_S11;im:Trc1_S11", "0.1;0.2"), False),
        (znb("db:Trc1_S21;ang:Trc1_S21", "-2;45"), True),
        (pna("S21(DB),S21(DEG)", "-2,45"), True),
        (fieldfox("S11", -20), False),
        (fieldfox("S11", -20) + fieldfox("S21", -3), False),
        ("Frequency (GHz),Magnitude (dB),Phase (deg)\n50,-2,20\n70,-2,20\n", False),
        (ena("1.2, 0"), False),
    ],
)
def test_only_a_known_loss_is_attached_and_no_network_is_a_sweep(text, is_attached):
    put("tx.dat", sweep(55000, 57000, 1, -70))
    Path("lab/path.csv").write_text(text)
    draft = drafted()
    (entry,) = draft["unwanted_emissions"]
    assert entry.get("correction") == (["lab/path.csv"] if is_attached else None)
    assert is_attached or "lab/path.csv" in draft["metadata"]["draft"]["unplaced"]
