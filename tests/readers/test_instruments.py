import csv
import io
import re
import zipfile
from contextlib import suppress

import openpyxl
import pytest

from compliance.errors import InputError
from compliance.evidence.traces import ResolvedTrace
from compliance.readers import instruments
from compliance.readers.instruments import read_traces
from compliance.readers.read_tracker import ReadTracker
from compliance.readers.sheet import read_sheets
from compliance.readers.trace import Trace, detector_name
from tests.support import ROOT
from tests.support.instrument_files import CONDITIONS, FILES, LEVELS, LISTS, POINTS, Sample, laid_out, read, rows
from tests.support.strategies import damaged, fuzz

pytestmark = pytest.mark.usefixtures("here")

PLAIN = FILES["plain"].text
PEAK = re.compile(r"-41\.50*|-4\.150*[eE]\+?0*1")


def points(trace):
    return list(zip(trace.hertz(trace.frequency_unit).tolist(), trace.levels.tolist(), strict=True))


def cells(text):
    delimiter = next((mark for mark in ";\t|" if mark in text), ",")
    return list(csv.reader(io.StringIO(text.replace("\0", "")), delimiter=delimiter))


def through_excel(text, delimiter=",", decimal=".", quoting=csv.QUOTE_MINIMAL):
    table = [[re.sub(r"(?<=\d)\.(?=\d)", decimal, cell) for cell in row] for row in cells(text)]
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, quoting=quoting).writerows(row + [""] * (7 - len(row)) for row in table)
    return out.getvalue()


def workbook(*texts, state="visible"):
    book = openpyxl.Workbook()
    for text in texts:
        sheet = book.create_sheet()
        for row in cells(text):
            sheet.append([float(cell) if re.fullmatch(r" ?-?[\d.]+", cell) else cell for cell in row])
    sheet.sheet_state = state
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


SAVED = {
    "as it is": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "latin-1": lambda text: text.encode("latin-1" if max(text) <= "ÿ" else "utf-8"),
    "shift_jis": lambda text: text.replace("µ", "μ").encode("cp932"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "blank rows": lambda text: text.replace("\n", "\n\n"),
    "padded": through_excel,
    "quoted": lambda text: through_excel(text, quoting=csv.QUOTE_ALL),
    "tabs": lambda text: through_excel(text, "\t"),
    "decimal commas": lambda text: through_excel(text, ";", ","),
    "xlsx": workbook,
}


@pytest.mark.parametrize("form", SAVED)
@pytest.mark.parametrize("family", FILES)
def test_every_family_in_every_saved_form(family, form):
    assert_read_as_expected(FILES[family], form)


def assert_read_as_expected(sample, form):
    trace = read(SAVED[form](sample.text))
    expected = vars(Trace(None, None, **sample.expected))
    unchecked = {"frequencies", "levels", "frequency_unit", "vbw", "mode", "power_averaged", "stray_settings"}
    keys = expected.keys() - unchecked | sample.expected.keys()
    assert points(trace) == POINTS
    assert {key: getattr(trace, key) for key in keys} == {key: expected[key] for key in keys}


def test_every_reader_has_a_sample_that_reaches_it():
    """If not, add one to `FILES`, or list the reader above the one that takes its sample."""
    sheets = [read_sheets(sample.text.encode())[0] for sample in FILES.values()]
    reached = {next(r for r in instruments.READERS if r(sheet, ReadTracker(sheet)) is not None) for sheet in sheets}
    assert reached == set(instruments.READERS)


def test_the_reader_in_the_manual_works(monkeypatch):
    recipe = (ROOT / "docs" / "architecture.md").read_text("utf-8").partition("## Adding a reader")[2]
    names = {"FILES": {}, "Sample": Sample, "rows": rows}
    for code in re.findall(r"^```py\n(.*?)^```", recipe, re.MULTILINE | re.DOTALL)[:2]:
        exec(code, names)
    monkeypatch.setattr(instruments, "READERS", (names["read_acme"], *instruments.READERS))
    monkeypatch.setitem(FILES, "acme", names["FILES"]["acme"])
    for form in SAVED:
        assert_read_as_expected(FILES["acme"], form)
    test_an_unreadable_level_is_refused_with_its_line("acme", "9.91e37")
    test_a_file_cut_short_is_refused_if_it_states_its_length("acme")


@pytest.mark.parametrize("form", SAVED)
@pytest.mark.parametrize(("family", "before", "lines", "stated"), CONDITIONS, ids=range(len(CONDITIONS)))
def test_how_the_instrument_was_set_up(family, before, lines, stated, form):
    trace = read(SAVED[form](FILES[family].text.replace(before, lines + before, 1)))
    assert {key: getattr(trace, key) for key in stated} == pytest.approx(stated)


@pytest.mark.parametrize("family", FILES)
@pytest.mark.parametrize("bad", ["-1.#J", "NaN", "9.91e37", ""])
def test_an_unreadable_level_is_refused_with_its_line(family, bad):
    text = FILES[family].text
    level = PEAK.search(text)
    with pytest.raises(InputError) as refusal:
        read(text.replace(level[0], bad))
    assert refusal.value.line == text[: level.start()].count("\n") + 1


@pytest.mark.parametrize("family", FILES)
def test_a_file_cut_short_is_refused_if_it_states_its_length(family):
    text = FILES[family].text
    cut = text[: text.index("\n", PEAK.search(text).start()) + 1]
    if FILES[family].states_length:
        with pytest.raises(InputError, match=r"rows|ends"):
            read(cut)
    else:
        assert points(read(cut))[:3] == POINTS[:3]


@pytest.mark.parametrize(
    "text",
    [
        laid_out("周波数［ＭＨｚ］,レベル（ｄＢｍ）", "{mhz},{level}", "スプリアス測定\n2026/12/01,晴れ\n\n").encode(
            "cp932"
        ),
        laid_out("Freq_GHz\tPower_dBm", "{ghz}\t{level}"),
        laid_out("# Frequency (MHz) Level (dBm)", "{mhz} {level}"),
        laid_out("f/MHz  P/dBm", "  {mhz}   {level}"),
        laid_out("Level [dBm],Frequency [MHz]", "{level},{mhz}"),
        laid_out("Frequency,Level\nMHz,dBm", "{mhz},{level}"),
        laid_out("No.,Frequency (MHz),Level (dBm),Limit (dBm),Margin (dB),Remark", "{n},{mhz},{level},-30,9,ok"),
        laid_out(",,Frequency (MHz),Level (dBm)", ",,{mhz},{level}", "2026,12\nLab 2\n"),
        laid_out("Frequency (Hz),Level (dBm)", '"{hz:,}",{level}'),
        laid_out("Frequency (Hz),Level (dBm)", "{hz:.4E},{level}").replace("-", "−"),
        laid_out("Frequency (GHz);Level (dBm)", "{ghz:.3f};{level}").replace(".", ","),
        "\n".join([PLAIN.split("\n")[0], *reversed(PLAIN.split("\n")[1:]), "102000000,-99"]),
        workbook("About this file", PLAIN),
    ],
    ids=range(13),
)
def test_tables_as_people_lay_them_out(text):
    trace = read(text)
    assert (points(trace), trace.unit) == (POINTS, "dBm")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("hello\nworld\n", "save a plain CSV"),
        (b"PK\x03\x04 cut off", "not a readable .xlsx"),
        (PLAIN.replace(".", ","), "3 values, not 2"),
        (PLAIN.replace("100000000,-70.25", "100000000,n/a"), '"n/a" is not a number'),
        (laid_out("Frequency (Hz),Level (dBm)", "{hz:.0E},{level}"), "Excel dropped digits"),
        (laid_out("Frequency (MHz)\tLevel (dBm)", "1,00{n}\t-70"), "decimals or thousands"),
        (laid_out("Time (s),Level (dBm)", "{n},{level}"), "no spectrum"),
        (laid_out("Frequency (Hz),Level (W)", "{hz},0.1"), 'levels are in "W"'),
        (laid_out("Frequency (Hz),Level (dBmV)", "{hz},{level}"), 'levels are in "dBmV"'),
        (laid_out("Frequency (Hz),S11 (dB)", "{hz},{level}"), "no spectrum"),
        (laid_out("Frequency (Hz),Level (dBm/Hz)", "{hz},{level}", "RBW,1 MHz\n"), "another bandwidth"),
        (laid_out("", "{n},{hz},{level}"), "cannot tell the columns apart"),
        (FILES["x-series"].text.replace("Swept SA", "ACP"), "no spectrum"),
        (FILES["x-series"].text.replace("Units,Hz", "Units,s"), "no spectrum"),
        (FILES["fieldfox"].text.replace("SA Max Hold", "S11"), "no spectrum"),
        (FILES["rsa"].text.replace("Spectrum,", "Phase Noise,"), "no spectrum"),
        (FILES["r&s"].text.replace("dBµV", "dBc/Hz"), "no spectrum"),
    ],
    ids=range(17),
)
def test_what_cannot_be_read_safely_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_receiver_scan_keeps_the_rbw_of_each_range():
    scans = "".join(
        f"Scan {n}:\nStart;{a}e6;Hz\nStop;{b}e6;Hz\nRBW;{rbw};Hz\n"
        for n, a, b, rbw in ((1, 100, 102, 9000), (2, 102, 104, 120000))
    )
    traces = read_traces(FILES["r&s"].text.replace("Trace;1;\n", scans + "Trace;1;\n").encode())
    assert [(trace.rbw, tuple(trace.levels)) for trace in traces] == [(9e3, LEVELS[:3]), (1.2e5, LEVELS[2:])]


@pytest.mark.parametrize(
    ("words", "name"),
    [
        *((words, "peak") for words in ("MAX PEAK", "Pos Peak", "AUTOPEAK", "CISPRPk", "+Peak")),
        *((words, words) for words in ("QUASI PEAK", "MIN PEAK", "Negative Peak", "-Peak", "Normal", "CISPR AVERAGE")),
        ("AVERAGE", "average"),
    ],
)
def test_detector_names(words, name):
    assert detector_name(words) == name


@pytest.mark.parametrize(
    ("header", "row", "peaks"),
    [
        ("Reading (dBm),Cable loss (dB),Level incl. loss (dBm)", "-70,15,-55", [-70, -55]),
        ("読み値(dBm),補正値(dB),補正レベル(dBm),基準値(dBm)", "-70,15,-55,-30", [-70, -55]),
        ("Reading (dBm),Cable loss (dB),Level (dBm)", "-70,15,-55", [-70, -55]),
        ("Corrected level (dBm),Correction (dB)", "-55,15", [-55]),
        ("Trace 1,Max Hold", "-70,-55", [-70, -55]),
        ("Reading (dBm),Factor (dB),Total", "-70,15,-55", [-70, -55]),
        ("Timestamp,Level (dBm),Spec (dBm),Preamp,Result", "1700000000,-70,-30,20,PASS", [-70]),
    ],
)
def test_every_column_that_may_be_a_level_is_read(header, row, peaks):
    traces = read_traces(laid_out(f"Frequency (MHz),{header}", "{mhz}," + row).encode())
    assert [trace.levels.max() for trace in traces] == peaks


@pytest.mark.parametrize(
    ("titles", "name", "stated"),
    [
        ("", "psd_dbm_per_hz", {"unit": "dBm", "rbw": 1}),
        ("", "Level (dBm)/100kHz", {"unit": "dBm", "rbw": 1e5}),
        ("", "field_dbuv_m", {"unit": "dBuV/m"}),
        ("", "Quasi-Peak (dBuV)", {"detector": "Quasi-Peak"}),
        ("", "Terminal level (dBm)", {"holds_minimum": False, "detector": None}),
        ("Unit,dBm/Hz", "Level", {"unit": "dBm", "rbw": 1}),
        ("Trace Mode,Min Hold", "Level", {"holds_minimum": True}),
        ("検波：RMS、RBW：100kHz", "Level", {"detector": "rms", "rbw": 1e5}),
        ("Detector: Max Peak  Res BW: 100k", "Level", {"detector": "peak", "rbw": 1e5}),
        ("RBW/VBW,100 kHz/300 kHz\nDetector Type,RMS (Auto)", "Level", {"detector": "rms", "rbw": 1e5}),
        ("RBW,VBW,Detector\n100 kHz,30 kHz,Sample", "Level", {"detector": "sample", "rbw": 1e5, "vbw": 3e4}),
        ("検波モード：ピーク\nトレースモード：ミニマムホールド", "Level", {"detector": "peak", "holds_minimum": True}),
        ("RBW 1 MHz Offset: -3.5 dB Sweeps: 1", "dBm", {"level_offset": -3.5, "sweeps": 1}),
        ("Ext Gain,20 dB\nRef Level: 97 dBuV", "dBm", {"level_offset": -20, "reference_level": pytest.approx(-9.99)}),
        ("Sweep Count,Offset (dB)\n10,6", "dBm", {"sweeps": 10, "level_offset": 6}),
        ("Max Hold and Min Hold", "dBm", {"holds_minimum": True}),
        ("レベルオフセット：１０ｄＢ、基準レベル：－２０ｄＢｍ", "dBm", {"level_offset": 10, "reference_level": -20}),
        ("Offset,On,10 dB\n平均回数,16", "dBm", {"level_offset": 10, "sweeps": 16}),
        ("Offset,10,dB,Off\nTransducer,none", "dBm", {"level_offset": 0, "transducer": None}),
        ("Offset: Off,10 dB", "dBm", {"level_offset": 0}),
        ("Freq Offset,100\nLimit offset,3 dB", "dBm", {"level_offset": 0}),
        ("Offset,10 MHz\nSweep count,many", "dBm", {"level_offset": 0, "sweeps": None}),
        ("Trace Mode,Clear Write\nAveraging,On", "dBm", {"mode": "Average"}),
        ("Trace Mode,Clear Write\nAveraging,Off", "dBm", {"mode": "Clear Write"}),
        ("Trace Mode,Min Hold\nAveraging,On", "dBm", {"holds_minimum": True}),
        ("Trace: Max Hold\nMin Hold: Off", "dBm", {"mode": "Max Hold"}),
        ("Peak List", "dBm", {"peak_list": True}),
        ("Final Results", "dBm", {"peak_list": True}),
        ("マーカー一覧", "dBm", {"peak_list": True}),
        ("Marker Table,Off\nMarker 1,102 MHz", "dBm", {"peak_list": False}),
    ],
)
def test_what_titles_and_column_names_state(titles, name, stated):
    trace = read(laid_out(f"freq_mhz,{name}", "{mhz},{level}", titles + "\n"))
    found = vars(trace) | {"holds_minimum": ResolvedTrace(trace, "", "", 1).holds_minimum}
    assert {key: found[key] for key in stated} == stated


@pytest.mark.parametrize(
    "header",
    [
        "Reading (dBm),Cable loss (dB)",
        "Level (dBm),Corr. (dB)",
        "Uncorrected (dBm),Correction (dB)",
        "Level (dBuV),Antenna factor (dB/m)",
        "読み値 (dBm),補正値 (dB)",
        "補正前 (dBm),損失 (dB)",
    ],
)
def test_a_loss_that_may_not_be_in_the_level_is_not_dropped(header):
    with pytest.raises(InputError, match="does not say whether the levels include it"):
        read(laid_out(f"Frequency (MHz),{header}", "{mhz},-70,15"))


def test_a_column_of_settings_must_hold_one():
    assert read(laid_out("MHz,dBm,RBW (kHz)", "{mhz},{level},100")).rbw == 1e5
    with pytest.raises(InputError, match="several settings"):
        read(laid_out("MHz,dBm,RBW (kHz)", "{mhz},{level},10{n}"))


def test_a_second_fsh_trace_has_its_own_settings():
    first = FILES["fsh"].text.partition("\n\nTimestamp")[0]
    second = first.replace("RBW,300000", "RBW,100000").replace("RMS", "Sample")
    text = "\n".join(a and f"{a},{b}" for a, b in zip(first.split("\n"), second.split("\n"), strict=True))
    assert [(t.rbw, t.detector, points(t)) for t in read_traces(text.encode())] == [
        (3e5, "rms", POINTS),
        (1e5, "sample", POINTS),
    ]


def test_an_older_analyser_states_its_trace_mode_above_the_trace():
    text = "Type;FSU-26;\nTrace Mode;AVERAGE;\nDetector;RMS;\nTrace 1:;;\nValues;2;\n1e8;-70;\n2e8;-60;\n"
    traces = read_traces((text + "Trace 2:;;\nValues;2;\n1e8;-70;\n2e8;-60;\n").encode())
    assert [(trace.mode, trace.detector) for trace in traces] == [("AVERAGE", "rms"), ("", None)]


@pytest.mark.parametrize(
    ("text", "listed"),
    [
        (laid_out("Marker,Frequency (MHz),Level (dBm)", "{n},{mhz},{level}"), True),
        (laid_out("Peak No.,Frequency (MHz),Level (dBm)", "{n},{mhz},{level}"), True),
        (laid_out("マーカー,周波数 (MHz),レベル (dBm)", "M{n},{mhz},{level}"), True),
        (laid_out("Marker Frequency (MHz),Level (dBm)", "{mhz},{level}"), True),
        (laid_out("Frequency (MHz),Level (dBm),Marker", "{mhz},{level}").replace("-41.5", "-41.5,M1"), False),
        (laid_out("No.,Frequency (MHz),Peak (dBm)", "{n},{mhz},{level}"), False),
    ],
    ids=range(6),
)
def test_a_header_tells_markers_from_a_sweep(text, listed):
    trace = read(text)
    assert (points(trace), trace.peak_list) == (POINTS, listed)


FORMULAS = laid_out("Frequency (MHz),Level (dBm)", "=Sheet1!A{n}1,=Sheet1!B{n}1+40")
SIDEWAYS = "Frequency,100,101,102\nLevel,-70,-20,-70"
UNSTORED = 'formulas without stored values, from cell {} of the sheet "Sheet2"'


@pytest.mark.parametrize(
    ("second", "unread"),
    [
        (FORMULAS, [UNSTORED.format("A2")]),
        (laid_out("MHz,Level (dBm),Total", "{mhz},{level},=B2+40"), [UNSTORED.format("C2")]),
        (PLAIN + "=A6+1,=B6+40\n", [UNSTORED.format("A7")]),
        (laid_out("MHz,Level (dBm),Margin (dB)", "{mhz},{level},=-30-B2"), []),
        ("Worst,=MAX(Sheet1!B:B)", []),
        (SIDEWAYS, ['the numbers on the sheet "Sheet2"']),
        (laid_out("周波数 (MHz),基準点レベル (dBm)", "{mhz},{level}"), []),
        (laid_out("周波数 (MHz),基準値 (dBm)", "{mhz},-30"), []),
        (laid_out("Frequency (MHz),Limit (dBm)", "{mhz},-30"), []),
        ("Serial,12345\nTemperature,23\nHumidity,40\nVoltage,100\nYear,2026", []),
        (
            laid_out("MHz,Level (dBm),Ref antenna (dBm),Spec (dBm)", "{mhz},{level},-20,-30"),
            ['the column "Ref antenna (dBm)" (row 1 of the sheet "Sheet2"), which may hold levels'],
        ),
    ],
    ids=range(11),
)
def test_what_may_be_levels_and_was_not_read_is_named_on_every_trace(second, unread):
    for trace in read_traces(workbook(PLAIN, second)):
        assert list(map(str, trace.unread)) == unread


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_read_or_else_named(state):
    assert [trace.unread for trace in read_traces(workbook(PLAIN, PLAIN, state=state))] == [(), ()]
    (part,) = read(workbook(PLAIN, SIDEWAYS, state=state)).unread
    assert str(part) == 'the numbers on the hidden sheet "Sheet2"'


@pytest.mark.parametrize(
    ("stored", "peaks"), [(rb"\1>\2<v>-20</v>", [-41.5, -20]), (rb'\1 t="str">\2<v></v>', [-41.5])]
)
def test_formulas_with_stored_values_leave_nothing_unread(stored, peaks):
    out = io.BytesIO()
    written = workbook(laid_out("MHz,Level (dBm),Total", "{mhz},{level},=B2+40"))
    with zipfile.ZipFile(io.BytesIO(written)) as source, zipfile.ZipFile(out, "w") as saved:
        for name in source.namelist():
            saved.writestr(name, re.sub(rb'(<c r="C\d")>(<f>[^<]*</f>)<v ?(?:/>|></v>)', stored, source.read(name)))
    assert [(trace.levels.max(), trace.unread) for trace in read_traces(out.getvalue())] == [(p, ()) for p in peaks]


def test_a_workbook_of_nothing_but_unstored_formulas_says_so():
    with pytest.raises(InputError, match=r"formulas without stored values.*save it again"):
        read(workbook(FORMULAS))


@pytest.mark.parametrize("form", SAVED)
@pytest.mark.parametrize("kind", LISTS)
def test_lists_of_peaks_in_every_saved_form(kind, form):
    trace = read(SAVED[form](LISTS[kind]))
    assert (points(trace), trace.rbw, trace.detector, trace.unit) == (POINTS, 1.2e5, "peak", "dBm")
    assert (trace.peak_list, trace.unread) == (True, ())


def test_final_results_and_signal_lists_keep_each_detector_and_rbw():
    final = LISTS["final results"].replace("y-Unit", "TRACE 2 FINAL:\nFinal Detector;AVERAGE;\ny-Unit")
    traces = read_traces(final.replace("1;102", "2;102").encode())
    assert [(t.detector, t.levels.max()) for t in traces] == [("peak", -68.5), ("average", -41.5)]
    traces = read_traces(LISTS["signal list"].replace("-41.5,---,20,0,120000", "-41.5,-44,20,6.5,1000000").encode())
    assert [(t.detector, t.rbw, t.levels.max(), t.transducer) for t in traces] == [
        ("peak", 1.2e5, -68.5, "AMPCOR"),
        ("peak", 1e6, -41.5, "AMPCOR"),
        ("QPD", 1e6, -44, "AMPCOR"),
    ]


def test_scan_ranges_keep_their_own_settings():
    ranges = "100000000,102000000,9000,3\n102000000,104000000,120000,3\n"
    traces = read_traces(FILES["emi-scan"].text.replace("100000000,104000000,1000000,5\n", ranges).encode())
    assert [(trace.rbw, tuple(trace.levels)) for trace in traces] == [(9e3, LEVELS[:3]), (1.2e5, LEVELS[2:])]
    ranges = "".join(
        f"Range {n};\nStart;{a}e6;Hz\nStop;{b}e6;Hz\nRBW;1e6;Hz\nDetector;{detector};\n"
        for n, a, b, detector in ((1, 100, 102, "MINPEAK"), (2, 102, 104, "RMS"))
    )
    traces = read_traces(FILES["r&s-old"].text.replace("Detector;MAXPEAK;\n", ranges).encode())
    assert [trace.detector for trace in traces] == ["MINPEAK", "rms"]


def spectrogram(frames, promised):
    head = FILES["r&s-spectrogram"].text.partition("Frames")[0] + f"Frames;{promised};\n"
    return (head + "".join(laid_out(f"Frame;{-n};", f"{{hz}};{n - 90}") + "\n" for n in range(frames))).encode()


def test_every_frame_of_a_spectrogram_counts():
    assert [(t.levels.max(), t.detector) for t in read_traces(spectrogram(64, 64))] == [
        (n, "rms") for n in range(-90, -26)
    ]
    many = read(spectrogram(65, 65))
    assert (many.levels.tolist(), many.sweeps) == ([-26] * 5, 65)
    with pytest.raises(InputError, match="after 2 of 3 frames"):
        read(spectrogram(2, 3))


def test_rf_explorer_files_old_wide_and_cut_short():
    text = FILES["rf-explorer"].text
    head = text.partition("Sweep,")[0].replace("Data points", "Steps")
    assert points(read(head + "\t".join(map(str, (0, *LEVELS))))) == POINTS
    wide = read(head.replace("entry: 5", "entry: 5000") + "0" + ",-100.5" * 4999 + ",-20\n")
    assert points(wide)[-1] == (5099e6, -20)
    for cut in (text.replace("entries: 1", "entries: 2"), text.replace(",-71.5", "")):
        with pytest.raises(InputError, match=r"expected|promises"):
            read(cut)


def test_a_block_length_is_no_part_of_the_file():
    assert read("#3412" + FILES["x-series"].text).detector == "peak"


@pytest.mark.parametrize(("row", "unit"), [("{mhz},-90", None), ("{mhz},17", "dBuV")])
def test_an_aim_tti_that_shows_dbuv_may_have_saved_dbm(row, unit):
    assert read(laid_out("Model Type: PSA3605,\nStart Frequency: 100 MHz,\nReference Level: 87dBuV,", row)).unit == unit


STRAY = "200000000,-20.5\n201000000,-21.5\n"
SPOTS = "[Results]\n,Range,Freq Abs,,Spot Detector 1 Ampl,,Spot Detector 1 Delta\n1,C,102000000,Hz,{},dBuV,30\n[Traces]"


@pytest.mark.parametrize(
    ("family", "old", "new", "named"),
    [
        ("fieldfox", "END\n", "END\n" + STRAY, "the numbers from line 13"),
        ("siglent", "Type,Blank\n", "Type,Blank\nMemory\n" + STRAY, "the numbers from line 18"),
        ("r&s", "Trace;1;\n", "Window;2;\n" + STRAY.replace(",", ";") + "Trace;1;\n", "the numbers from line 7"),
        ("r&s", "Trace;1;\n", "Window;Marker Table;\n" + STRAY.replace(",", ";") + "Trace;1;\n", None),
        ("anritsu", "# Data Done\n", "# Data Done\nP_0=-20.5 , 200 MHz\n", "the numbers from line 17"),
        ("rigol", "Trace1,\n", "200,MHz,-20,dBm\nTrace1,\n", "the numbers from line 1"),
        ("plain", "Frequency", "Spur,200,-20\nFrequency", "the numbers from line 1"),
        ("plain", "Frequency", "Limit,200,-20\n2026,12\nFrequency", None),
        ("fsh", "-50.5,-50.5", "-50.5,-38.4", "rise above the trace to -38.40 dBm"),
        ("fsh", "-50.5,-50.5", "-50.5,-38.6", None),
        ("fsh", "-77.5,-77.5", "-58.4,-77.5", "rise above the trace to -58.40 dBm"),
        ("fsh", "-77.5,-77.5", "-58.6,-77.5", None),
        ("fsh", "-77.5,-77.5", "-77.5,NaN", "the numbers from line 18"),
        ("rsa-emc", "[Traces]", SPOTS.format(-30), "rise above the trace to -30.00 dBuV"),
        ("rsa-emc", "[Traces]", SPOTS.format(-41), None),
        ("r&s", "RBW", "Freq Offset;60e9;Hz\nRBW", "frequency offset"),
        ("r&s", "RBW", "Freq Offset;50e6;Hz\nStart;150e6;Hz\nRBW", "frequency offset"),
        ("r&s", "RBW", "Freq Offset;50e6;Hz\nStart;100e6;Hz\nRBW", None),
        ("anritsu", "UNITS", "FREQUENCY_OFFSET=50\nOFFSET_START_FREQ=150\nUNITS", "frequency offset"),
        ("anritsu", "UNITS", "FREQUENCY_OFFSET=50\nOFFSET_START_FREQ=100\nUNITS", None),
        ("emi-scan", "Y Axis", "Input Z Correction,75 ohm\nY Axis", "75 Ω"),
        ("siglent", "Y Axis", "Impedance,75\nY Axis", None),
        ("siglent", "Y Axis", "PSD Mode,ON\nY Axis", "PSD mode"),
        ("fieldfox", "BEGIN", "! Smoothing On\nBEGIN", "smoothing"),
        ("plain", "Frequency", "Tracking generator: on\nFrequency", "tracking generator"),
        ("plain", "Frequency", "Smoothing: off\nFrequency", None),
    ],
    ids=range(26),
)
def test_no_block_or_setting_vanishes_in_silence(family, old, new, named):
    assert old in FILES[family].text
    text = FILES[family].text.replace(old, new, 1)
    unread = [str(part) for part in read(text).unread]
    assert [named in part for part in unread] == [True] if named else unread == []


def test_a_column_that_a_vendor_reader_passes_over_is_named():
    head = FILES["fsh"].text.partition("Frequency [Hz]")[0]
    trace = read(laid_out("Frequency [Hz],Magnitude [dBm],Minimum [dBm],Memory", "{hz},{level},-99,-20", head))
    assert list(map(str, trace.unread)) == ["column 4, from line 10"]


@pytest.mark.parametrize(
    ("family", "before", "lines", "relative"),
    [
        ("x-series", "RBW", "Trace Math,Off,Power Diff,Off\n", True),
        ("x-series", "RBW", "Trace Math,Log Diff,Power Sum,Off\n", False),
        ("fsh", "RBW", "Trace Math,Trace - Memory,,\n", True),
        ("siglent", "RBW", "Trace Math,X-Y+Offset->Z\nTrace Variable Z,Trace A\n", True),
        ("siglent", "RBW", "Trace Math,X-Y+Offset->Z\nTrace Variable Z,Trace C\n", False),
        ("siglent", "RBW", "PSD Mode,ON\n", True),
        ("plain", "Frequency", "Normalize: On\n", True),
        ("plain", "Frequency", "Normalize: Off\nTrace math: none\n", False),
    ],
)
def test_derived_traces_are_no_levels(family, before, lines, relative):
    assert read(FILES[family].text.replace(before, lines + before, 1)).relative == relative


@pytest.mark.parametrize(("name", "relative"), [("A", False), ("C", True)])
def test_an_anritsu_difference_is_in_trace_c(name, relative):
    text = FILES["anritsu"].text.replace("UNITS", "TRACE_STATUS=0x0000002700000007\nUNITS")
    assert read(text.replace("TRACE A", f"TRACE {name}")).relative == relative


@pytest.mark.parametrize(
    ("header", "row", "named"),
    [
        ("Sample,MHz,Level (dBm)", "{n},{mhz},{level}", None),
        ("Sample,MHz,Level", "{n:.6e},{mhz},{level}", None),
        ("Seq,MHz,Level", "10{n},{mhz},{level}", None),
        (",MHz,Level (dBm)", "{n},{mhz},{level}", None),
        ("MHz,Level (dBm),Azimuth,Height,Att (dB)", "{mhz},{level},-90,1.5,10", None),
        ("MHz,Corrected level (dBm),Correction", "{mhz},{level},12", None),
        ("MHz,Corrected level (dBm),Cable loss (dBm)", "{mhz},{level},12", None),
        ("MHz,基準点レベル (dBm),基準値 (dBm)", "{mhz},{level},-30", None),
        ("MHz,Level (dBm),Correction", "{mhz},{level},12", "a correction"),
        ("MHz,Level,CF", "{mhz},{level},12", "a correction"),
        ("MHz,Level (dBm),Horn (dB)", "{mhz},{level},12", "a correction"),
        ("MHz,Level (dBm),DUT B", "{mhz},{level},-20", "may hold levels"),
        ("MHz,Level,Ch 2", "{mhz},{level},-20", "may hold levels"),
        ("MHz,,Level (dBm)", "{mhz},-20,{level}", "may hold levels"),
    ],
)
def test_counters_and_corrections_are_no_traces(header, row, named):
    trace = read(laid_out(header, row))
    assert points(trace) == POINTS
    assert [named in str(part) for part in trace.unread] == [True] if named else trace.unread == ()


@fuzz(damaged([text.encode() for text, *_ in FILES.values()] + [workbook(FILES["plain"].text)]), examples=1500)
def test_fuzz_traces(data):
    with suppress(InputError):
        for found in read_traces(data):
            assert (found.frequencies[1:] > found.frequencies[:-1]).all()
            assert abs(found.levels).max() <= 300
